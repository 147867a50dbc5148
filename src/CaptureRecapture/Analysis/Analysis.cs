using System.Collections.ObjectModel;

namespace CaptureRecapture;

/// <summary>
/// A model, and what is wanted of it: an interval, subgroups and sums. It is immutable, and can be run on any data. The
/// command builds one of these and prints its result.
/// </summary>
/// <param name="model">Any model, your own too.</param>
public sealed class Analysis(IPopulationModel model)
{
    // Rough guesses at how long each stage takes, for reporting progress.
    private const double FitWork = 1;
    private const double BootstrapWork = 20;
    private const double CheckWork = 5;
    private const double AlternativesWork = 1;

    /// <summary>The model.</summary>
    public IPopulationModel Model { get; private set; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = Require.Level(value, "Analysis.Level");
    } = 0.95;

    /// <summary>
    /// The interval; by default that of the bootstrap, or else the fit's own. One that needs a bootstrap brings an
    /// <see cref="AutomaticBootstrap"/>, unless <see cref="Bootstrap"/> gives another.
    /// </summary>
    public IntervalMethod? Interval
    {
        get;
        init =>
            field = Require.That(value is null || Enum.IsDefined(value.Value), value, "Analysis.Interval", "a method");
    }

    /// <summary>
    /// A bootstrap to take the intervals from. A built-in one is run for this analysis's interval, subgroups and sums,
    /// so they need not be set on it too.
    /// </summary>
    public IBootstrap? Bootstrap { get; init; }

    /// <summary>
    /// A covariate whose subgroups to estimate, or several with commas between them; by default the bootstrap's.
    /// </summary>
    public string? By { get; init; }

    /// <summary>Numeric covariates whose totals to estimate, besides any that the bootstrap names.</summary>
    public IReadOnlyList<string> Sums
    {
        get;
        init => field = Require.Names(value, "Analysis.Sums");
    } = [];

    /// <summary>
    /// Whether to cross-validate the imputation too. The model must be a <see cref="MultipleImputation"/>.
    /// </summary>
    public bool CheckImputation { get; init; }

    /// <summary>
    /// The refits behind a Huggins fit's <see cref="GoodnessOfFit"/>, or 0 to use the chi-squared distribution. By
    /// default 199, unless the data is large.
    /// </summary>
    public int? FitReplicates
    {
        get;
        init => field = GoodnessOfFit.CheckReplicates(value, "Analysis.FitReplicates");
    }

    /// <summary>
    /// Covariates to predict the chances of capture for, a row for each individual. The model must be a Huggins model.
    /// </summary>
    public RecordTable? PredictFor { get; init; }

    /// <summary>
    /// Whether to fit other reasonable models too, and say if they agree: independence, quasi-symmetry, pairwise and
    /// stepwise, where those suit the data. They share any strata and imputation, and a
    /// <see cref="RecommendedModel"/>'s covariates. The average over graphs and the latent classes join them where they
    /// are quick. A later version may add more.
    /// </summary>
    public bool Alternatives { get; init; }

    /// <summary>Whether the output shows each coefficient's interval, and its odds ratio.</summary>
    public bool OddsRatios { get; init; }

    /// <summary>Whether the output shows the coefficients' covariance matrix.</summary>
    public bool Covariance { get; init; }

    /// <summary>
    /// Fits the model, runs any bootstrap, and works out the intervals. Data that cannot answer gives a result whose
    /// fit has a reason, not an exception.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The requests contradict each other, or do not go with the data; the message says why.
    /// </exception>
    /// <exception cref="NotSupportedException">
    /// The model has no such interval or bootstrap; the message says what to use.
    /// </exception>
    public AnalysisResult Run(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);

        // A mistake in the requests should fail now, and not after a long fit.
        (IBootstrap? bootstrap, Requests requests) = Plan(data);
        Targets targets = Targets.Of(data, requests.By, requests.Sums);
        (bootstrap as Bootstrap)?.Settings.RequireRoom(targets);
        IPopulationModel toFit = ModelFor(targets);
        MultipleImputation? imputation = ImputationToCheck(toFit);

        double resampling = bootstrap is null ? 0 : BootstrapWork;
        double comparing = Alternatives ? AlternativesWork : 0;
        double all = FitWork + resampling + (imputation is null ? 0 : CheckWork) + comparing;
        double fitted = FitWork / all;
        double resampled = (FitWork + resampling) / all;
        double validated = 1 - (comparing / all);

        IPopulationFit fit = DelegatedFit.Of(toFit, data, Workers.Stage(progress, 0, fitted), cancellationToken);
        FitParts parts = FitParts.Of(fit);
        bool hasEstimate = fit.Status == FitStatus.Estimated;
        if (hasEstimate)
            RefuseIdleRequests(parts);
        IReadOnlyList<CapturePrediction> predictions =
            hasEstimate && PredictFor is not null ? parts.Predictions(data, PredictFor, Level) : [];
        int seed = (bootstrap as Bootstrap)?.Seed ?? 1;
        GoodnessOfFit? check = hasEstimate ? parts.Check?.Invoke(FitReplicates, seed, cancellationToken) : null;

        (BootstrapResult? replicates, var strata) = bootstrap is null
            ? default
            : StrataRun.Resample(
                fit,
                bootstrap,
                requests,
                Workers.Stage(progress, fitted, resampled),
                cancellationToken
            );
        IReadOnlyList<ImputationCheck>? checks = imputation?.CrossValidate(
            data,
            progress: Workers.Stage(progress, resampled, validated),
            cancellationToken: cancellationToken
        );

        IReadOnlyDictionary<string, AnalysisResult> others =
            Alternatives && hasEstimate
                ? OtherModels.Run(fit, Level, Workers.Stage(progress, validated, 1), cancellationToken)
                : ReadOnlyDictionary<string, AnalysisResult>.Empty;

        var result = new AnalysisResult(fit, replicates, requests, strata)
        {
            ImputationChecks = checks ?? [],
            Alternatives = others,
            GoodnessOfFit = check,
            Predictions = predictions,
        };
        result = result.WithSensitivity(other => OfTotal(other, data, bootstrap, cancellationToken));
        progress?.Report(1);
        return result;
    }

    /// <summary>The model and the requests, in words.</summary>
    public override string ToString()
    {
        string method = Interval is { } named ? $" {Show.Kebab(named)}" : "";
        return Show.Lines(
            $"Model: {Model}",
            $"Interval: {Show.Percent(Level)}{method}",
            Bootstrap?.ToString(),
            By is null ? null : $"By: {By}",
            Sums.Count == 0 ? null : $"Sums: {string.Join(", ", Sums)}"
        );
    }

    /// <summary>The same requests, of another model.</summary>
    internal Analysis Of(IPopulationModel other)
    {
        var copy = (Analysis)MemberwiseClone();
        copy.Model = other;
        return copy;
    }

    /// <summary>The model as it is fitted: an imputation fills in the columns of the subgroups and sums too.</summary>
    internal IPopulationModel ModelFor(Targets targets) => (Model as MultipleImputation)?.For(targets) ?? Model;

    // Another model's total, with the same kind of interval.
    private AnalysisResult OfTotal(
        IPopulationModel other,
        CaptureData data,
        IBootstrap? bootstrap,
        CancellationToken cancellationToken
    ) =>
        new Analysis(other)
        {
            Level = Level,
            Interval = Interval,
            Bootstrap = bootstrap,
        }.Run(data, null, cancellationToken);

    private void RefuseIdleRequests(FitParts parts)
    {
        if ((OddsRatios || Covariance) && parts.Coefficients is null)
        {
            throw new NotSupportedException(
                $"{OptionNames.Of(OddsRatios ? "Analysis.OddsRatios" : "Analysis.Covariance")} needs one set of "
                    + "coefficients, which a closed form, a posterior, an average, strata and an imputed search do "
                    + "not have."
            );
        }
        if (FitReplicates is not null && parts.Check is null)
        {
            throw new NotSupportedException(
                $"{OptionNames.Of("Analysis.FitReplicates")} applies only to one Huggins fit of three lists or more, "
                    + "with no losses."
            );
        }
    }

    // Settles what the analysis and its bootstrap ask for between them.
    private (IBootstrap? Bootstrap, Requests Requests) Plan(CaptureData data)
    {
        IBootstrap? bootstrap = Bootstrap;
        if (bootstrap is null && CaptureRecapture.Bootstrap.Gives(Interval))
            bootstrap = new AutomaticBootstrap();
        if (bootstrap is not null && Interval is { } method)
            CaptureRecapture.Bootstrap.CheckMethod(method);

        var requests = new Requests(Level, Interval, By, Sums)
        {
            OddsRatios = OddsRatios,
            Covariance = Covariance,
            Resamples = bootstrap is not null,
            Threads = PopulationModel.ThreadsOf(Model),
        };
        if (bootstrap is Bootstrap builtIn)
        {
            BootstrapSettings merged = Merge(builtIn.Settings, data);
            bootstrap = builtIn.With(merged);
            requests = requests with { By = merged.By, Sums = merged.Sums };
        }
        else if (bootstrap is not null && Interval is not (null or IntervalMethod.Percentile))
        {
            throw new NotSupportedException("A bootstrap of your own gives only the percentile interval.");
        }

        return (bootstrap, requests);
    }

    private BootstrapSettings Merge(BootstrapSettings own, CaptureData data)
    {
        if (
            By is not null
            && own.By is not null
            && !Subgroups.ColumnsOf(data, By).SequenceEqual(Subgroups.ColumnsOf(data, own.By))
        )
        {
            throw Contradiction("Analysis.By", By, "Bootstrap.By", own.By);
        }

        // Every bootstrap gives the percentile interval, so that one contradicts nothing.
        IntervalMethod method = own.Method;
        if (Interval is { } wanted && wanted != IntervalMethod.Percentile)
        {
            if (method != IntervalMethod.Percentile && method != wanted)
                throw Contradiction("Analysis.Interval", wanted, "Bootstrap.Method", method);
            method = wanted;
        }

        return own with
        {
            Method = method,
            By = By ?? own.By,
            Sums = [.. Sums.Union(own.Sums)],
        };
    }

    private static ArgumentException Contradiction(string option, object value, string other, object otherValue) =>
        new(
            $"{OptionNames.Setting(option, value)} contradicts {OptionNames.Setting(other, otherValue)}. "
                + "Set only one of them."
        );

    private MultipleImputation? ImputationToCheck(IPopulationModel toFit)
    {
        if (!CheckImputation)
            return null;
        return toFit as MultipleImputation
            ?? throw new ArgumentException(
                $"{OptionNames.Of("Analysis.CheckImputation")} needs {OptionNames.Of("MultipleImputation")} around "
                    + "the model."
            );
    }
}
