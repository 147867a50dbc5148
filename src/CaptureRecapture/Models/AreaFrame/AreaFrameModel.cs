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
        if (!Enum.IsDefined(method))
            throw new ArgumentException($"There is no area-frame method numbered {method}.");
        Method = method;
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
            field = Require.That(
                value is null or (> 0 and < double.PositiveInfinity),
                value,
                "AreaFrameModel.SegmentArea",
                "positive"
            );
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
        init => field = SlopePrior.Check(value, "AreaFrameModel.PriorSd");
    }

    internal Formula CensusFormula { get; }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new AreaFrameModel WithThreads(int? threads) => (AreaFrameModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override AreaFrameFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        foreach (Setting setting in Settings())
            setting.Check(Method);
        SurveyColumns.RequireTwoLists(data, Survey, Census);

        ModelTraits traits = Describe(data);
        if (Must is not null && traits.CertainRows is null)
            throw Names.Unknown(data.ColumnNames, Must, "covariate", data.Origin.Source);
        var cases = new MustCases(data, traits.CertainRows, Must);
        var builder = new AreaFrameBuilder(this, cases.Others);
        var solution = new LogitSolution(builder.Likelihood(), PriorSd, builder.Warnings, Threads, cancellationToken);
        progress?.Report(1);
        return new AreaFrameFit(this, traits, cases, solution);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        IEnumerable<string> given = Settings()
            .Where(setting => setting.Value is not null)
            .Select(setting => $", {setting.Label} = {setting.Value}");
        return $"Area frame, {Show.Kebab(Method)}, survey = {Survey}, {Census} ~ {CensusFormula.RightSide}"
            + string.Concat(given)
            + SlopePrior.Describe(PriorSd);
    }

    /// <summary>The formula, in which a full stop leaves out the columns that describe the survey's design.</summary>
    internal Formula FormulaFor(CaptureData data) =>
        CensusFormula.Over(
            data.Columns.Except(data.FindCovariates(StratumArea, Probability, Must, SurveyWeight, TractRatio))
                .Select(column => column.Name)
        );

    internal override ModelTraits Describe(CaptureData data)
    {
        bool isConditional = Method == AreaFrameMethod.Conditional;
        Covariate[] inFormula = Vectors.Pick(data.Columns, [.. FormulaFor(data).Resolve(data.ColumnNames)]);
        Covariate[] surveyDesign = data.FindCovariates(Must, SurveyWeight, TractRatio, Probability, StratumArea);
        Covariate? must = data.FindCovariates(Must).FirstOrDefault();
        return new ModelTraits(data, [.. inFormula, .. data.FindCovariates(Stratum, Area), .. surveyDesign])
        {
            Categorical = [.. FormulaFor(data).Categorical(data), .. data.FindCovariates(Stratum)],
            Terms = () => FormulaTerms.Of(data, FormulaFor(data)),
            MeaningfulBlanks = surveyDesign,
            CertainRows = must is null ? null : FlagColumn.Read(must, data.Origin),
            WeighsRecords = true,
            WhyNoSimulation = isConditional
                ? "The conditional model leaves the survey's probabilities unknown and cannot generate capture "
                    + "histories"
                : null,
            Assumptions =
            [
                "Given the covariates, being in the survey says nothing about being in the census, and the census "
                    + "probability is logistic in the formula.",
                isConditional
                    ? "Every kind of unit has some chance of being in the census."
                    : "The survey's probabilities follow the chosen method, for the unseen as for the seen.",
            ],
        };
    }

    private Setting[] Settings()
    {
        bool byShare = Method == AreaFrameMethod.StratumArea;
        bool geometric = Method == AreaFrameMethod.Geometric;
        bool known = Method == AreaFrameMethod.Known;
        bool conditional = Method == AreaFrameMethod.Conditional;
        string? segmentArea = SegmentArea is { } area ? Show.Exact(area) : null;
        return
        [
            new("AreaFrameModel.Stratum", "stratum", Stratum, Needed: byShare, Optional: geometric),
            new("AreaFrameModel.Area", "area", Area, Needed: byShare || geometric),
            new("AreaFrameModel.StratumArea", "stratum-area", StratumArea, Needed: byShare),
            new("AreaFrameModel.SegmentArea", "segment-area", segmentArea, Needed: geometric),
            new("AreaFrameModel.Probability", "probability", Probability, Needed: known),
            new("AreaFrameModel.SurveyWeight", "survey-weight", SurveyWeight, Optional: conditional),
            new("AreaFrameModel.TractRatio", "tract-ratio", TractRatio, Optional: known || conditional),
            new("AreaFrameModel.Must", "must", Must, Optional: true),
        ];
    }

    /// <summary>A property, its label in the model's description, and whether the method must or may have it.</summary>
    private sealed record Setting(
        string Option,
        string Label,
        string? Value,
        bool Needed = false,
        bool Optional = false
    )
    {
        public void Check(AreaFrameMethod method)
        {
            if (Value is null && Needed)
                throw new ArgumentException($"The {Show.Kebab(method)} method needs {OptionNames.Of(Option)}.");
            if (Value is not null && !Needed && !Optional)
                throw new ArgumentException($"The {Show.Kebab(method)} method does not use {OptionNames.Of(Option)}.");
        }
    }
}
