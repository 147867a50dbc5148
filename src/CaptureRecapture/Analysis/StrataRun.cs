namespace CaptureRecapture;

/// <summary>Works out each stratum's own result, with its bootstrap if the analysis has one.</summary>
/// <param name="strata">The strata's fits.</param>
/// <param name="requests">What is wanted of the whole.</param>
internal sealed class StrataRun(StrataFits strata, Requests requests)
{
    /// <summary>Bootstraps any fit: the whole, if it has an estimate, and any strata.</summary>
    public static (BootstrapResult?, IReadOnlyDictionary<string, AnalysisResult>?) Resample(
        IPopulationFit fit,
        IBootstrap bootstrap,
        Requests requests,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        StrataFits? strata = FitParts.Of(fit).Strata;
        double share = strata is { AreSeparate: true } ? 0.5 : 1;
        BootstrapResult? Run(IBootstrap one) =>
            fit.Status == FitStatus.Estimated
                ? one.Run(fit, Workers.Stage(progress, 0, share), cancellationToken)
                : null;
        if (strata is null)
            return (Run(bootstrap), null);

        // With the strata for subgroups, each is drawn from a population of its own size.
        Bootstrap? byStrata = bootstrap is Bootstrap { By: null } builtIn
            ? builtIn.With(builtIn.Settings with { By = strata.By })
            : null;
        BootstrapResult? whole = Run(byStrata ?? bootstrap);
        var run = new StrataRun(strata, requests);
        IReadOnlyDictionary<string, AnalysisResult>? each = null;
        if (strata.AreSeparate)
            each = run.Separately(bootstrap, Workers.Stage(progress, share, 1), cancellationToken);
        else if (byStrata is not null && whole is not null)
            each = run.From(whole);
        return (byStrata is null ? whole : whole?.WithoutGroups(), each);
    }

    /// <summary>Each stratum's result with no bootstrap.</summary>
    public IReadOnlyDictionary<string, AnalysisResult> Plain() =>
        Results((_, _, _) => null, null, null, CancellationToken.None);

    // Each stratum on its own, whether or not the others have an estimate.
    private IReadOnlyDictionary<string, AnalysisResult> Separately(
        IBootstrap bootstrap,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var builtIn = bootstrap as Bootstrap;
        IBootstrap ofTotal = builtIn?.With(builtIn.Settings with { By = null, Sums = [] }) ?? bootstrap;
        BootstrapResult? Run(string name, IPopulationFit fit, IProgress<double>? own)
        {
            try
            {
                return ofTotal.Run(fit, own, cancellationToken);
            }
            catch (CaptureDataException)
            {
                // It has only one cluster, say, and keeps its own interval.
                return null;
            }
        }

        return Results(Run, builtIn?.Threads, progress, cancellationToken);
    }

    // Takes each stratum's replicates from a bootstrap of the whole whose subgroups are the strata.
    private IReadOnlyDictionary<string, AnalysisResult> From(BootstrapResult whole) =>
        Results((name, fit, _) => whole.OfGroup(name, fit), null, null, CancellationToken.None);

    private IReadOnlyDictionary<string, AnalysisResult> Results(
        Func<string, IPopulationFit, IProgress<double>?, BootstrapResult?> bootstrap,
        int? threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        string[] names = [.. strata.Fits.Keys];
        var results = new AnalysisResult[names.Length];
        void RunOne(int h, IProgress<double>? own)
        {
            IPopulationFit fit = strata.Fits[names[h]];
            BootstrapResult? replicates = fit.Status == FitStatus.Estimated ? bootstrap(names[h], fit, own) : null;
            IntervalMethod? method =
                replicates is null && Bootstrap.Gives(requests.Interval) ? null : requests.Interval;
            results[h] = new AnalysisResult(
                fit,
                replicates,
                new Requests(requests.Level, method, null, [])
                {
                    Allowance = requests.Allowance,
                    KnowsListSizes = strata.AreSeparate,
                }
            );
        }

        LongJob.Share(names.Length, threads ?? requests.Threads, RunOne, progress, cancellationToken);
        return Named.Dictionary(names, results);
    }
}
