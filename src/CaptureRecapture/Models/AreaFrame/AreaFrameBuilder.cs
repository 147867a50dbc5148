namespace CaptureRecapture;

/// <summary>Checks the survey's design columns, and builds the likelihood that a method calls for.</summary>
internal sealed class AreaFrameBuilder
{
    // A logit at which the probability is 1 to the last bit.
    private const double Certain = 40;

    private readonly AreaFrameModel model;
    private readonly CaptureData data;
    private readonly Scope frame;
    private readonly int survey;
    private readonly int census;

    public AreaFrameBuilder(AreaFrameModel model, CaptureData data)
    {
        this.model = model;
        this.data = data;
        survey = data.ListIndex(model.Survey);
        census = data.ListIndex(model.Census);
        frame = new Scope(data.RowCount, model.Method == AreaFrameMethod.Conditional ? 1 : 2, data.Origin.Where);
        frame.AddCovariates(data);
    }

    public List<AnalysisWarning> Warnings => frame.Warnings;

    /// <summary>
    /// The mean number of unit squares that a disc of this area touches, when it is dropped at random on a grid.
    /// </summary>
    public static double SegmentsTouched(double area) => 1 + (4 * Math.Sqrt(area / Math.PI)) + area;

    public LogitLikelihood Likelihood()
    {
        var builder = new DesignBuilder(frame);
        if (model.Method == AreaFrameMethod.Conditional)
        {
            return new ConditionalLikelihood(
                data,
                new Design(data.RowCount, 1, builder.Build(model.CensusFormula, prefix: data.ListNames[census] + ":")),
                survey,
                RegressionWeights()
            );
        }

        List<DesignBlock> Build(Formula formula, int list) =>
            builder.Build(formula, Loading(list), data.ListNames[list] + ":");
        List<DesignBlock> surveyBlocks = model.Method switch
        {
            AreaFrameMethod.AllVariables => Build(model.CensusFormula, survey),
            AreaFrameMethod.Known => [new DesignBlock([], [new DesignPart(Loading(survey), KnownLogits())])],
            _ => [.. Build(StratumFormula(), survey), SizeBlock()],
        };
        return new HugginsLikelihood(
            data,
            new Design(data.RowCount, 2, [.. surveyBlocks, .. Build(model.CensusFormula, census)])
        );
    }

    private static double[] Loading(int list) => list == 0 ? [1, 0] : [0, 1];

    private Formula StratumFormula() =>
        Formula.Parse(
            model.Stratum is not null
            && data.Complete(model.Stratum) is var column
            && column.AsFactor().LevelNames.Length > 1
                ? $"factor({Formula.Quote(column.Name)})"
                : "1"
        );

    private DesignBlock SizeBlock()
    {
        double[] areas = Numbers(data.Complete(model.Area!), _ => true, double.MaxValue, "an area must be positive");
        (string name, double[] values) =
            model.Method == AreaFrameMethod.Geometric
                ? (
                    "log(segments touched)",
                    Array.ConvertAll(areas, area => Math.Log(SegmentsTouched(area / model.SegmentArea!.Value)))
                )
                : ("share of stratum area", [.. areas.Zip(StratumAreas(), (area, whole) => area / whole)]);
        return new DesignBlock([$"{data.ListNames[survey]}:{name}"], [new DesignPart(Loading(survey), values)]);
    }

    private double[] StratumAreas()
    {
        Covariate column = data.GetCovariate(model.StratumArea!);
        Covariate strata = data.Complete(model.Stratum!).AsFactor();
        double[] areas = Numbers(column, _ => true, double.MaxValue, "a stratum's area must be positive");
        var firstRows = new Dictionary<int, int>();
        for (int row = 0; row < areas.Length; row++)
        {
            if (
                !firstRows.TryAdd(strata.Codes![row], row)
                && firstRows[strata.Codes[row]] is var first
                && areas[first] != areas[row]
            )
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
        double[] probabilities = Numbers(column, _ => true, 1, "a probability must be above 0 and at most 1");
        double[] ratios = Ratios();
        if (model.TractRatio is not null && data.GetCovariate(model.TractRatio).MissingCount is > 0 and var blank)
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

        return
        [
            .. probabilities.Select(
                (probability, row) =>
                    (probability / ratios[row]) switch
                    {
                        < 1 and var adjusted => Math.Log(adjusted / (1 - adjusted)),
                        _ => data.IsOnList(row, survey)
                            ? Certain
                            : throw data.Origin.BadValue(
                                column,
                                row,
                                "that makes the record certain to be in the survey, and it is not"
                            ),
                    }
            ),
        ];
    }

    // Scaled to a mean of 1 over the survey, so that a prior has the same strength whatever the weights' units.
    private double[]? RegressionWeights()
    {
        if (model.SurveyWeight is null && model.TractRatio is null)
            return null;
        double[] weights = Ratios();
        double[]? given = model.SurveyWeight is null
            ? null
            : Numbers(
                data.GetCovariate(model.SurveyWeight),
                InSurvey,
                double.MaxValue,
                "a survey weight must be positive, and every survey record needs one"
            );
        double sum = 0;
        for (int row = 0; row < weights.Length; row++)
            sum += data.CountAt(row) * (weights[row] = InSurvey(row) ? weights[row] * (given?[row] ?? 1) : 0);
        double scale = sum > 0 ? data.ListSize(survey) / sum : 1;
        return Array.ConvertAll(weights, weight => weight * scale);
    }

    private bool InSurvey(int row) => data.IsOnList(row, survey);

    private double[] Ratios() =>
        model.TractRatio is null
            ? [.. Enumerable.Repeat(1.0, data.RowCount)]
            : Array.ConvertAll(
                Numbers(
                    data.GetCovariate(model.TractRatio),
                    InSurvey,
                    1,
                    "a tract ratio must be above 0 and at most 1, and every survey record needs one"
                ),
                ratio => double.IsNaN(ratio) ? 1 : ratio
            );

    private double[] Numbers(Covariate column, Func<int, bool> required, double largest, string rule)
    {
        double[] values = data.Origin.RequireNumbers(column);
        return
            column.FirstRow(row =>
                double.IsNaN(values[row]) ? required(row) : !(values[row] > 0 && values[row] <= largest)
            )
                is >= 0
                    and var bad
            ? throw data.Origin.BadValue(column, bad, rule)
            : values;
    }
}
