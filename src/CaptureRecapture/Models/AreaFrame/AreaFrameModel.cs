namespace CaptureRecapture;

/// <summary>
/// Dual-system estimation from a census and an area survey, such as the June Area Survey (JAS) of Abernethy et al.
/// The census probability is logistic in a formula. A setting that the method does not use is an error when fitting.
/// </summary>
public sealed class AreaFrameModel : PopulationModel
{
    /// <summary>Creates a model.</summary>
    /// <param name="method">How to handle the survey's probabilities.</param>
    /// <param name="formula">The census probability's covariates, in R's notation.</param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public AreaFrameModel(AreaFrameMethod method, string formula)
    {
        Method = Enum.IsDefined(method)
            ? method
            : throw new ArgumentException($"There is no area-frame method numbered {method}.");
        CensusFormula = Formula.Parse(formula);
    }

    /// <summary>How the survey's probabilities are handled.</summary>
    public AreaFrameMethod Method { get; }

    /// <summary>The name of the list that is the area survey (the JAS).</summary>
    public required string Survey { get; init; }

    /// <summary>The name of the list that is the census.</summary>
    public required string Census { get; init; }

    /// <summary>The column of survey strata. It is a factor even where it holds numbers.</summary>
    public string? Stratum { get; init; }

    /// <summary>The column of each unit's area.</summary>
    public string? Area { get; init; }

    /// <summary>The column of the area of each unit's stratum.</summary>
    public string? StratumArea { get; init; }

    /// <summary>The area of one segment, in the units of <see cref="Area"/>: 640 acres, say.</summary>
    public double? SegmentArea
    {
        get;
        init =>
            field = value is null or (> 0 and < double.PositiveInfinity)
                ? value
                : throw new ArgumentException($"The segment area must be positive, but is {Show.Exact(value.Value)}.");
    }

    /// <summary>The column of known survey inclusion probabilities.</summary>
    public string? Probability { get; init; }

    /// <summary>
    /// A yes-or-no column of must cases: units followed up with certainty, which count once and stay out of the fit and
    /// the resampling.
    /// </summary>
    public string? Must { get; init; }

    /// <summary>
    /// For the conditional method, the column of survey weights. It may be blank on records that the survey did not
    /// see.
    /// </summary>
    public string? SurveyWeight { get; init; }

    /// <summary>
    /// The column of the share of each unit's area that lies in the sampled segment (the tract-to-farm ratio). The
    /// conditional method multiplies the record's weight by it; the known method divides the probability by it, up to
    /// 1.
    /// </summary>
    public string? TractRatio { get; init; }

    /// <inheritdoc cref="HugginsModel.PriorSd"/>
    public double? PriorSd
    {
        get;
        init => field = SlopePrior.Check(value);
    }

    internal Formula CensusFormula { get; }

    internal override IEnumerable<string> MeaningfulBlanks =>
        new[] { Must, SurveyWeight, TractRatio, Probability, StratumArea }.OfType<string>();

    private (string Name, string Flag, string? Value, bool Used, bool Needed)[] Settings =>
        [
            (
                nameof(Stratum),
                "stratum",
                Stratum,
                Method is AreaFrameMethod.StratumArea or AreaFrameMethod.Geometric,
                Method == AreaFrameMethod.StratumArea
            ),
            (nameof(Area), "area", Area, Method is AreaFrameMethod.StratumArea or AreaFrameMethod.Geometric, true),
            (nameof(StratumArea), "stratum-area", StratumArea, Method == AreaFrameMethod.StratumArea, true),
            (
                nameof(SegmentArea),
                "segment-area",
                SegmentArea is { } area ? Show.Exact(area) : null,
                Method == AreaFrameMethod.Geometric,
                true
            ),
            (nameof(Probability), "probability", Probability, Method == AreaFrameMethod.Known, true),
            (nameof(SurveyWeight), "survey-weight", SurveyWeight, Method == AreaFrameMethod.Conditional, false),
            (
                nameof(TractRatio),
                "tract-ratio",
                TractRatio,
                Method is AreaFrameMethod.Known or AreaFrameMethod.Conditional,
                false
            ),
            (nameof(Must), "must", Must, true, false),
        ];

    /// <inheritdoc/>
    public override AreaFrameFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        foreach ((string name, string flag, string? value, bool used, bool needed) in Settings)
        {
            if (value is null ? used && needed : !used)
            {
                throw new ArgumentException(
                    $"The {Show.Kebab(Method)} method {(used ? "needs" : "does not use")} {name} (--{flag})."
                );
            }
        }

        if (data.ListIndex(Survey) == data.ListIndex(Census) || data.ListNames.Length != 2)
        {
            throw new CaptureDataException(
                "An area-frame model needs exactly two lists, one the survey and the other the census, but the "
                    + $"lists are {Show.List(data.ListNames)}."
            );
        }
        var cases = new MustCases(data, Must);
        var design = new AreaFrameBuilder(this, cases.Others);
        var fit = new AreaFrameFit(
            this,
            cases,
            new LogitSolution(design.Likelihood(), PriorSd, design.Warnings, Threads, cancellationToken)
        );
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"Area frame, {Show.Kebab(Method)}, survey = {Survey}, {Census} ~ {CensusFormula.RightSide}"
        + string.Concat(
            Settings
                .Where(setting => setting.Value is not null)
                .Select(setting => $", {setting.Flag} = {setting.Value}")
        )
        + SlopePrior.Describe(PriorSd);

    internal override IEnumerable<string> Reads(CaptureData data) =>
        CensusFormula
            .Names.Select(name => name.Name)
            .Concat(new[] { Stratum, Area }.OfType<string>())
            .Concat(MeaningfulBlanks);
}
