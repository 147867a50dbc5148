namespace CaptureRecapture;

/// <summary>Works out each stratum's own result, with its bootstrap if the analysis has one.</summary>
/// <param name="strata">The strata's fits.</param>
/// <param name="requests">What is wanted of the whole.</param>
internal sealed class StrataRun(StrataFits strata, Requests requests)
{
    /// <summary>Each stratum's result with no bootstrap.</summary>
    public IReadOnlyDictionary<string, AnalysisResult> Plain() =>
        Results((_, _) => null, null, null, CancellationToken.None);

    /// <summary>Bootstraps each stratum on its own, whether or not the others have an estimate.</summary>
    public IReadOnlyDictionary<string, AnalysisResult> Separately(
        IBootstrap bootstrap,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var builtIn = bootstrap as Bootstrap;
        IBootstrap ofTotal = builtIn?.With(builtIn.Settings with { By = null, Sums = [] }) ?? bootstrap;
        BootstrapResult? Run(string name, IPopulationFit fit)
        {
            try
            {
                return ofTotal.Run(fit, null, cancellationToken);
            }
            catch (CaptureDataException)
            {
                // It has only one cluster, say, and keeps its own interval.
                return null;
            }
        }

        return Results(Run, builtIn?.Threads, progress, cancellationToken);
    }

    /// <summary>Takes each stratum's replicates from a bootstrap of the whole whose subgroups are the strata.</summary>
    public IReadOnlyDictionary<string, AnalysisResult> From(BootstrapResult whole) =>
        Results((name, fit) => whole.OfGroup(name, fit), null, null, CancellationToken.None);

    private IReadOnlyDictionary<string, AnalysisResult> Results(
        Func<string, IPopulationFit, BootstrapResult?> bootstrap,
        int? threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        string[] names = [.. strata.Fits.Keys];
        var results = new AnalysisResult[names.Length];
        void RunOne(int h)
        {
            IPopulationFit fit = strata.Fits[names[h]];
            BootstrapResult? replicates = fit.Status == FitStatus.Estimated ? bootstrap(names[h], fit) : null;
            IntervalMethod? method =
                replicates is null && Bootstrap.Gives(requests.Interval) ? null : requests.Interval;
            results[h] = new AnalysisResult(
                fit,
                replicates,
                new Requests(requests.Level, method, null, []) { KnowsListSizes = strata.AreSeparate }
            );
        }

        Workers.For(names.Length, threads ?? requests.Threads, _ => RunOne, progress, cancellationToken);
        return Named.Dictionary(names, results);
    }
}
