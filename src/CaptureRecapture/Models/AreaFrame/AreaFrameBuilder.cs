namespace CaptureRecapture;

/// <summary>Checks the survey's design columns, and builds the likelihood that a method calls for.</summary>
internal sealed class AreaFrameBuilder
{
    // A logit at which the probability is 1 to the last bit.
    private const double Certain = 40;

    private readonly AreaFrameModel model;
    private readonly CaptureData data;
    private readonly Scope scope;
    private readonly DesignBuilder builder;
    private readonly SurveyColumns columns;
    private readonly int survey;
    private readonly int census;

    public AreaFrameBuilder(AreaFrameModel model, CaptureData data)
    {
        this.model = model;
        this.data = data;
        survey = data.ListIndex(model.Survey);
        census = data.ListIndex(model.Census);
        columns = new SurveyColumns(data, survey);
        int layers = model.Method == AreaFrameMethod.Conditional ? 1 : 2;
        scope = new Scope(data, data.RowCount, layers, data.Origin.Where);
        scope.AddCovariates();
        builder = new DesignBuilder(scope);
    }

    public List<AnalysisWarning> Warnings => scope.Warnings;

    /// <summary>
    /// The mean number of unit squares that a disc of this area touches, when it is dropped at random on a grid.
    /// </summary>
    public static double SegmentsTouched(double area) => 1 + (4 * Math.Sqrt(area / Math.PI)) + area;

    public LogitLikelihood Likelihood()
    {
        if (model.Method == AreaFrameMethod.Conditional)
        {
            List<DesignBlock> blocks = builder.Build(model.FormulaFor(data), prefix: data.ListNames[census] + ":");
            return new ConditionalLikelihood(
                data,
                new Design(data.RowCount, 1, blocks),
                survey,
                columns.Weights(model.SurveyWeight, model.TractRatio)
            );
        }

        List<DesignBlock> surveyBlocks = model.Method switch
        {
            AreaFrameMethod.AllVariables => Build(model.FormulaFor(data), survey),
            AreaFrameMethod.Known => [new DesignBlock([], [new DesignPart(Loading(survey), KnownLogits())])],
            _ => [.. Build(StratumFormula(), survey), SizeBlock()],
        };
        return new HugginsLikelihood(
            data,
            new Design(data.RowCount, 2, [.. surveyBlocks, .. Build(model.FormulaFor(data), census)])
        );
    }

    // What applies to one of the two lists alone.
    private static double[] Loading(int list) => list == 0 ? [1, 0] : [0, 1];

    private List<DesignBlock> Build(Formula formula, int list) =>
        builder.Build(formula, Loading(list), data.ListNames[list] + ":");

    private Formula StratumFormula()
    {
        Covariate? strata = model.Stratum is null ? null : data.CompleteLabels(data.GetCovariate(model.Stratum));
        bool varies = strata is not null && strata.AsFactor().LevelNames.Length > 1;
        return Formula.Parse(varies ? Formula.AsFactor(strata!) : "1");
    }

    // How a unit's size enters the survey's logit.
    private DesignBlock SizeBlock()
    {
        double[] areas = columns.Positive(data.Complete(model.Area!), "an area must be positive");
        if (model.Method == AreaFrameMethod.Geometric)
        {
            double[] touched = Array.ConvertAll(areas, area => SegmentsTouched(area / model.SegmentArea!.Value));
            return SurveyColumn("log(segments touched)", Array.ConvertAll(touched, Math.Log));
        }

        return SurveyColumn("share of stratum area", [.. areas.Zip(StratumAreas(), (area, whole) => area / whole)]);
    }

    private DesignBlock SurveyColumn(string name, double[] values) =>
        new([$"{data.ListNames[survey]}:{name}"], [new DesignPart(Loading(survey), values)]);

    private double[] StratumAreas()
    {
        Covariate column = data.GetCovariate(model.StratumArea!);
        Covariate strata = data.CompleteLabels(data.GetCovariate(model.Stratum!)).AsFactor();
        double[] areas = columns.Positive(column, "a stratum's area must be positive");
        var firstRows = new Dictionary<int, int>();
        for (int row = 0; row < areas.Length; row++)
        {
            firstRows.TryAdd(strata.Codes![row], row);
            int first = firstRows[strata.Codes[row]];
            if (areas[first] != areas[row])
            {
                throw data.Origin.BadValue(
                    column,
                    row,
                    $"stratum {Show.Quote(strata.TextAt(row)!)} has the area {Show.Exact(areas[first])} in "
                        + $"{data.Origin.Where(first)}, and can have only one"
                );
            }
        }

        return areas;
    }

    private double[] KnownLogits()
    {
        Covariate column = data.GetCovariate(model.Probability!);
        double[] probabilities = columns.Positive(column, "a probability must be above 0 and at most 1", largest: 1);
        double[] ratios = columns.Ratios(model.TractRatio);
        int blank = model.TractRatio is null ? 0 : data.GetCovariate(model.TractRatio).MissingCount;
        if (blank > 0)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "tract-ratio-missing",
                    $"The tract ratio is blank in {Show.Count(blank, "row")} that the survey did not see, whose "
                        + "probabilities are used as they stand.",
                    "If those units also cross segments, their probabilities are too low. "
                        + "Give a ratio for every record, or use the geometric method."
                )
            );
        }

        var logits = new double[data.RowCount];
        for (int row = 0; row < logits.Length; row++)
        {
            double adjusted = probabilities[row] / ratios[row];
            if (adjusted >= 1 && !columns.InSurvey(row))
            {
                throw data.Origin.BadValue(
                    column,
                    row,
                    "that makes the record certain to be in the survey, and it is not"
                );
            }
            logits[row] = adjusted < 1 ? Math.Log(adjusted / (1 - adjusted)) : Certain;
        }

        return logits;
    }
}
