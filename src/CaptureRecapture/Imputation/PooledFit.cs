using System.Collections;

namespace CaptureRecapture;

/// <summary>
/// Fits to several plausible versions of the data, from imputation or linkage, pooled by Rubin's rules on the scale of
/// log f₀; or, if they are Bayesian, by mixing their draws. If any of them has no estimate, neither has this: leaving
/// it out would hide the uncertainty.
/// </summary>
public sealed class PooledFit : PopulationFit
{
    private readonly ModelTraits traits;
    private readonly PoolingSource source;
    private readonly PooledVersion[] versions;

    // Threads that race make equal ones.
    private FitParts? parts;

    internal PooledFit(
        IPopulationModel model,
        CaptureData data,
        ModelTraits traits,
        PooledVersion[] versions,
        PoolingSource source,
        double known = double.PositiveInfinity
    )
        : base(
            model,
            data,
            Pool(versions, source.Noun, known),
            [.. source.Warnings, .. Gather(data, versions, source.Noun)]
        )
    {
        Fits = new FitList(versions);
        this.versions = versions;
        this.traits = traits;
        this.source = source;
        FractionOfMissingInformation =
            Status == FitStatus.Estimated ? Rubin.Pool(EstimatesOf(versions)).MissingInformation : double.NaN;
    }

    /// <summary>
    /// The fit to each version of the data. One whose result came from a long job's state is made when it is asked for.
    /// </summary>
    public IReadOnlyList<IPopulationFit> Fits { get; }

    /// <summary>
    /// The share of the variance of log f₀ that is due to what is not known about the data. NaN if there is no
    /// estimate.
    /// </summary>
    public double FractionOfMissingInformation { get; }

    /// <summary>
    /// The coefficients, pooled by Rubin's rules. Empty unless there is an estimate, and every fit has the same
    /// coefficients, as those of a search may not.
    /// </summary>
    public IReadOnlyList<Coefficient> Coefficients => (Table?.Rows ?? []).AsReadOnly();

    internal IReadOnlyDictionary<double, IPopulationFit>? ByThreshold => source.ByThreshold;

    private CoefficientTable? Table => Status == FitStatus.Estimated ? Describe().Coefficients : null;

    /// <summary>A new covariance matrix of the <see cref="Coefficients"/>, within and between the fits.</summary>
    public double[,] Covariance() => Table?.Covariance() ?? new double[0, 0];

    /// <summary>For Huggins fits: their predictions, pooled on the logit scale.</summary>
    /// <param name="covariates">A row for each individual, with the columns that the model reads.</param>
    /// <param name="level">The confidence level.</param>
    /// <exception cref="InvalidOperationException">There is no estimate.</exception>
    /// <exception cref="NotSupportedException">The fits are of another model.</exception>
    public IReadOnlyList<CapturePrediction> Predict(RecordTable covariates, double level = 0.95) =>
        Describe().Predictions(Data, covariates, level);

    /// <summary>The interval by Rubin's rules or, if there was nothing to impute, the one fit's own.</summary>
    /// <inheritdoc/>
    public override ConfidenceInterval Interval(double level = 0.95, IntervalMethod? method = null)
    {
        if (Fits is [IPopulationFit only])
            return only.Interval(level, method);

        // With few in common the interval is an exact one, which has no variance to pool. So it spans those of all.
        bool mostAreExact = 2 * versions.Count(version => version.Parts.HasExactInterval) >= versions.Length;
        bool isExact = method is null ? mostAreExact : method == IntervalMethod.Exact;
        if (Status != FitStatus.Estimated || !isExact)
            return base.Interval(level, method);

        // In some versions a stratum may have nobody.
        IPopulationFit[] fits = [.. Fits.Where(fit => fit.Estimate.Observed > 0)];
        ConfidenceInterval[] each = Array.ConvertAll(fits, fit => fit.Interval(level, IntervalMethod.Exact));
        double lower = fits.Length < Fits.Count ? 0 : each.Min(one => one.Lower);
        return new ConfidenceInterval(lower, each.Max(one => one.Upper), level, IntervalMethod.Exact);
    }

    /// <summary>
    /// The traits of a model whose fits are pooled: its own, but for what pooling assumes and rules out.
    /// </summary>
    internal static ModelTraits Around(ModelTraits inner, string assumption) =>
        inner with
        {
            Assumptions = [.. inner.Assumptions, assumption],
            WhyNoSimulation = "A pooled fit has no model of which values go missing, and cannot generate data",
        };

    internal override FitParts Describe() => parts ??= CreateParts();

    /// <summary>Each version's estimate of each target.</summary>
    internal PopulationEstimate[][] TotalsOfEach(Targets targets) =>
        Array.ConvertAll(versions, version => version.Totals(targets));

    private FitParts CreateParts()
    {
        if (Fits is [IPopulationFit fit])
        {
            FitParts only = FitParts.Of(fit);
            return only with { Notes = () => [.. Notes(), .. only.Notes()], Evaluate = Evaluate };
        }

        VersionParts[] each = Array.ConvertAll(versions, version => version.Parts);
        return new FitParts(Verdict, traits)
        {
            Modelled = [.. each[0].Modelled.Where(name => each.All(other => other.Modelled.Contains(name)))],
            Coefficients = traits.Chooses ? null : PooledCoefficients.Of(each),
            Strata = each.All(one => one.StrataBy is not null) ? PoolStrata(each) : null,
            Predict = each.All(one => one.Predict is not null) ? covariates => PoolPredictions(each, covariates) : null,
            Chains = ChainRun.WorstOf(each.Select(one => one.Chains)),
            Notes = Notes,
            Evaluate = Evaluate,
            CreateRefitter = (targets, token) =>
                source.CreateRefitter?.Invoke(this, targets, token) ?? new ModelRefitter(this, targets, token),
            HasNoisyReplicates = source.CreateRefitter is not null,
        };
    }

    private static PopulationEstimate[] EstimatesOf(PooledVersion[] versions) =>
        Array.ConvertAll(versions, version => version.Verdict.Estimate!);

    private static Verdict Pool(PooledVersion[] versions, string noun, double known)
    {
        // An unbounded fit speaks for the others, so that a bootstrap counts the replicate as infinite. One whose
        // unobserved vanish does so only if nothing else failed.
        Verdict[] failed =
        [
            .. versions
                .Select(version => version.Verdict)
                .Where(verdict => verdict.Status != FitStatus.Estimated)
                .OrderByDescending(verdict => verdict.IsUnbounded)
                .ThenBy(verdict => verdict.Vanishes),
        ];
        if (failed.Length == 0)
            return Verdict.Of(Rubin.Pool(EstimatesOf(versions), known).Estimate);
        int count = versions.Length;
        string howMany = count == 1 ? "" : $"{failed.Length} of the {count} {noun} have no estimate. ";
        return failed[0] with { Reason = howMany + failed[0].Reason };
    }

    private static IEnumerable<AnalysisWarning> Gather(CaptureData data, PooledVersion[] versions, string noun)
    {
        // The pooled total is itself checked against the number known.
        List<string> passedOver = [Plausibility.BelowKnown, .. data.Warnings.Select(warning => warning.Code)];

        // A test of fit takes drawn values for data, so it rejects too often. A real lack of fit shows in most
        // versions.
        int misfits = versions.Count(version => version.Warnings.Any(one => one.Code == DevianceTest.PoorFitCode));
        if (2 * misfits < versions.Length)
            passedOver.Add(DevianceTest.PoorFitCode);
        return GatheredWarnings.Of(Array.ConvertAll(versions, version => version.Warnings), passedOver, warned =>
            warned.Length == versions.Length ? "" : $"In {warned.Length} of the {versions.Length} {noun}: "
        );
    }

    private static Coefficient[][] PoolPredictions(VersionParts[] each, RecordTable covariates)
    {
        Coefficient[][][] logits = Array.ConvertAll(each, one => one.Predict!(covariates));
        return Vectors.Generate(covariates.RowCount, row =>
            PooledCoefficients.Pool(Array.ConvertAll(logits, fit => fit[row]))
        );
    }

    // A stratum's members can differ between the versions of the data, and in some it may have none.
    private StrataFits PoolStrata(VersionParts[] each)
    {
        string by = each[0].StrataBy!;
        Targets strata = Targets.Of(Data, by, []);
        IReadOnlyDictionary<string, double> known = strata.ByGroup(strata.KnownParts());
        IPopulationFit PoolOne(string name)
        {
            IPopulationFit any = each.First(one => one.Strata.ContainsKey(name)).Strata[name].Fit;
            PooledVersion Nobody() => new(new PopulationFit(any.Model, any.Data, new PopulationEstimate(0, 0, 0)));
            PooledVersion[] own = Array.ConvertAll(each, one => one.Strata.GetValueOrDefault(name) ?? Nobody());
            return new PooledFit(
                any.Model,
                any.Data,
                ModelTraits.Of(any.Model, any.Data),
                own,
                source with
                {
                    CreateRefitter = null,
                },
                known.GetValueOrDefault(name)
            );
        }

        HashSet<string> found = [.. each.SelectMany(one => one.Strata.Keys)];
        string[] names = [.. strata.Groups!.LevelNames.Where(found.Contains).Union(found)];
        return new StrataFits(by, Named.Dictionary(names, names.Select(PoolOne)), AreSeparate: false);
    }

    private string[] Notes()
    {
        string? pooling = null;
        if (Status == FitStatus.Estimated && Fits.Count > 1)
        {
            pooling =
                $"Pooled over {Fits.Count} {source.Noun}; "
                + $"fraction of missing information {Show.Number(FractionOfMissingInformation, "0.00")}";
        }
        return [Show.Lines(source.Note, pooling)];
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        source.CheckTargets?.Invoke(targets);
        PopulationEstimate[][] each = TotalsOfEach(targets);
        double[] known = targets.KnownParts();
        PopulationEstimate PoolOne(int target) =>
            Rubin.Pool(Array.ConvertAll(each, estimates => estimates[target]), known[target]).Estimate;

        return Vectors.Generate(targets.Count, PoolOne);
    }

    private sealed class FitList(PooledVersion[] versions) : IReadOnlyList<IPopulationFit>
    {
        public int Count => versions.Length;

        public IPopulationFit this[int index] => versions[index].Fit;

        public IEnumerator<IPopulationFit> GetEnumerator() => versions.Select(version => version.Fit).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>Where the versions of the data came from: what to call them, and a line for the summary.</summary>
internal sealed record PoolingSource(string Noun, string Note)
{
    public AnalysisWarning[] Warnings { get; init; } = [];

    /// <summary>
    /// For linked data, the model's fit at each of some thresholds, to be shown beside the pooled one.
    /// </summary>
    public IReadOnlyDictionary<double, IPopulationFit>? ByThreshold { get; init; }

    /// <summary>Refuses subgroups and sums that the versions cannot give; or null.</summary>
    public Action<Targets>? CheckTargets { get; init; }

    /// <summary>Makes a workspace for the pooled fit's replicates; or null, to fit its model afresh to each.</summary>
    public Func<PooledFit, Targets, CancellationToken, Refitter>? CreateRefitter { get; init; }
}
