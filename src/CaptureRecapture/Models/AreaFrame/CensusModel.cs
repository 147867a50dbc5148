namespace CaptureRecapture;

/// <summary>
/// Weights a census up for coverage, response and both misclassifications, from its match to an area survey. A record
/// that the census counts weighs p₄/(p₁p₂p₃), each chance from a weighted logistic regression on the survey's records:
/// an eligible unit is listed, a listed one responds, a responding one is counted, and a counted record is eligible.
/// The standard error is from a grouped jackknife of the survey.
/// </summary>
/// <remarks>
/// The data has two lists, <see cref="Survey"/> and <see cref="Counted"/>. A stage whose column is not named is left
/// out.
/// </remarks>
/// <param name="formula">The covariates of each chance that has no formula of its own, in R's notation.</param>
/// <exception cref="FormulaException">A formula is malformed.</exception>
public sealed class CensusModel(string formula) : PopulationModel
{
    private readonly Formula shared = Formula.Parse(formula);

    /// <summary>The name of the list that is the area survey.</summary>
    public required string Survey { get; init; }

    /// <summary>The name of the list of records that the census counts as eligible.</summary>
    public required string Counted { get; init; }

    /// <summary>
    /// A yes-or-no column: whether a survey record is truly eligible, once disagreements are resolved.
    /// </summary>
    public string? Eligible { get; init; }

    /// <summary>A yes-or-no column: whether it is on the census's mailing list.</summary>
    public string? Listed { get; init; }

    /// <summary>A yes-or-no column: whether it responded to the census.</summary>
    public string? Responded { get; init; }

    /// <summary>The covariates of p₁, the chance that an eligible unit is listed.</summary>
    public string? CoverageFormula { get; init; }

    /// <summary>The covariates of p₂, the chance that a listed one responds.</summary>
    public string? ResponseFormula { get; init; }

    /// <summary>The covariates of p₃, the chance that a responding one is counted.</summary>
    public string? UndercountFormula { get; init; }

    /// <summary>The covariates of p₄, the chance that a counted record is eligible.</summary>
    public string? OvercountFormula { get; init; }

    /// <summary>The column of survey weights. It may be blank on records that the survey did not see.</summary>
    public string? SurveyWeight { get; init; }

    /// <summary>The column of the share of each unit inside its sampled segment, which multiplies its weight.</summary>
    public string? TractRatio { get; init; }

    /// <summary>A yes-or-no column of must cases, which weigh 1 if they are counted and stay out of the fit.</summary>
    public string? Must { get; init; }

    /// <summary>The column that says which of the jackknife's groups each survey record is in.</summary>
    public string? ReplicateGroup { get; init; }

    /// <summary>In its place, the column of the survey's segments, which are dealt into ten groups.</summary>
    public string? Segment { get; init; }

    /// <summary>The column of the strata within which the segments are dealt.</summary>
    public string? Stratum { get; init; }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new CensusModel WithThreads(int? threads) => (CensusModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override CensusFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        Check();
        SurveyColumns.RequireTwoLists(data, Survey, Counted);
        if (Must is not null)
            data.GetCovariate(Must);

        ModelTraits traits = Describe(data);
        var records = new CensusRecords(this, data, traits.CertainRows);
        CaptureData fitted = records.Cases.Others;
        CensusStage[] stages = Stages(data);
        var scope = new Scope(fitted, fitted.RowCount, stages.Length, fitted.Origin.Where);
        scope.AddCovariates();
        var builder = new DesignBuilder(scope);
        IEnumerable<DesignBlock> Blocks(CensusStage stage, int k) =>
            builder.Build(
                stage.Formula,
                Vectors.Generate(stages.Length, other => other == k ? 1.0 : 0),
                $"{stage.Name}:"
            );

        var design = new Design(fitted.RowCount, stages.Length, [.. stages.SelectMany(Blocks)]);
        var likelihood = new CensusLikelihood(fitted, design, stages, records.Statuses, records.Weights);
        var groups = new ReplicateGroups(this, fitted);
        AnalysisWarning[] warnings = [.. scope.Warnings, .. groups.Warnings];
        var solution = new LogitSolution(likelihood, null, warnings, Threads, cancellationToken);
        var fit = new CensusFit(this, traits, records, new CensusJackknife(solution, groups), cancellationToken);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        (string Label, string? Value)[] settings =
        [
            ("survey", Survey),
            ("counted", Counted),
            ("eligible", Eligible),
            ("listed", Listed),
            ("responded", Responded),
            ("survey-weight", SurveyWeight),
            ("tract-ratio", TractRatio),
            ("must", Must),
            ("replicate-group", ReplicateGroup),
            ("segment", Segment),
            ("stratum", Stratum),
        ];
        IEnumerable<string> given = settings
            .Where(one => one.Value is not null)
            .Select(one => $"{one.Label} = {one.Value}");
        IEnumerable<string> equations = Stages().Select(stage => $"{stage.Name} ~ {stage.Formula.RightSide}");
        return $"Census weight, {string.Join("; ", equations)}, {string.Join(", ", given)}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        Formula[] formulas = [.. Stages(data).Select(stage => stage.Formula)];
        IEnumerable<int> read = formulas.SelectMany(one => one.Resolve(data.ColumnNames));
        Covariate? must = data.FindCovariates(Must).FirstOrDefault();
        return new ModelTraits(data, [.. read.Select(position => data.Columns[position]), .. DesignColumns(data)])
        {
            Categorical = [.. formulas.SelectMany(one => one.Categorical(data))],
            Terms = () => FormulaTerms.Of(data, formulas),
            MeaningfulBlanks = DesignColumns(data),
            CertainRows = must is null ? null : FlagColumn.Read(must, data.Origin),
            WeighsRecords = true,
            CountsIneligible = true,
            WhyNoSimulation = "The census weight has no model of the survey, and cannot generate data",
            Assumptions =
            [
                "Given the covariates, being in the survey says nothing about being listed, responding or being "
                    + "classified rightly, and each of those chances is logistic in its formula.",
                "Every kind of eligible unit has some chance of being counted.",
                "The survey's records are rightly classified, once disagreements are resolved.",
            ],
        };
    }

    private Covariate[] DesignColumns(CaptureData data) =>
        data.FindCovariates(
            Eligible,
            Listed,
            Responded,
            SurveyWeight,
            TractRatio,
            Must,
            ReplicateGroup,
            Segment,
            Stratum
        );

    // A formula's full stop leaves out the columns that describe the survey and the match.
    private CensusStage[] Stages(CaptureData data)
    {
        string[] offered = [.. data.Columns.Except(DesignColumns(data)).Select(column => column.Name)];
        return [.. Stages().Select(stage => stage with { Formula = stage.Formula.Over(offered) })];
    }

    private IEnumerable<CensusStage> Stages()
    {
        Formula Or(string? own) => own is null ? shared : Formula.Parse(own);

        // A stage that is left out is passed by everyone, so the next takes up its losses.
        const CensusStatus Listing = CensusStatus.Eligible | CensusStatus.Listed;
        if (Listed is not null)
            yield return new("coverage", Or(CoverageFormula), CensusStatus.Eligible, CensusStatus.Listed);
        if (Responded is not null)
            yield return new("response", Or(ResponseFormula), Listing, CensusStatus.Responded);
        yield return new("undercount", Or(UndercountFormula), Listing | CensusStatus.Responded, CensusStatus.Counted);
        if (Eligible is not null)
            yield return new("overcount", Or(OvercountFormula), CensusStatus.Counted, CensusStatus.Eligible);
    }

    private void Check()
    {
        static void Needs(string? given, string option, string? needed, string other)
        {
            if (given is not null && needed is null)
                throw new ArgumentException($"{OptionNames.Of(option)} needs {OptionNames.Of(other)}.");
        }

        Needs(CoverageFormula, "CensusModel.CoverageFormula", Listed, "CensusModel.Listed");
        Needs(ResponseFormula, "CensusModel.ResponseFormula", Responded, "CensusModel.Responded");
        Needs(OvercountFormula, "CensusModel.OvercountFormula", Eligible, "CensusModel.Eligible");
        Needs(Stratum, "CensusModel.Stratum", Segment, "CensusModel.Segment");
        if (Segment is not null && ReplicateGroup is not null)
        {
            throw new ArgumentException(
                $"Give either {OptionNames.Of("CensusModel.ReplicateGroup")} or "
                    + $"{OptionNames.Of("CensusModel.Segment")}, not both."
            );
        }
    }
}
