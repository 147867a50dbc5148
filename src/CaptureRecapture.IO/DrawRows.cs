namespace CaptureRecapture.IO;

/// <summary>The draws of an analysis's posteriors, as the rows of a file.</summary>
internal static class DrawRows
{
    private const string Format = "draws-1";

    public static (int Rows, CsvColumn[] Columns) Of(AnalysisResult result)
    {
        Total[] totals =
        [
            new("population", null, Chains(result)),
            .. result.Strata.Select(stratum => new Total("stratum", stratum.Key, Chains(stratum.Value))),
            .. result.Groups.Select(group => new Total("subgroup", group.Key, Shuffled(group.Value.Estimate))),
            .. result.Sums.Select(sum => new Total("sum", sum.Key, Shuffled(sum.Value.Estimate))),
        ];
        Row[] rows = [.. totals.SelectMany(RowsOf)];
        if (rows.Length == 0 && result.Fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException(result.Fit.Reason);
        if (rows.Length == 0)
        {
            throw new NotSupportedException(
                $"Only a Bayesian model has draws. Use {OptionNames.Of("RecommendedModel")}, for one."
            );
        }

        CsvColumn[] columns =
        [
            new("format", _ => Format),
            new("of", i => rows[i].Total.Kind),
            new("name", i => rows[i].Total.Name),
            new("chain", i => rows[i].Chain + 1),
            new("draw", i => rows[i].Draw + 1),
            new("total", i => rows[i].Total.Chains[rows[i].Chain][rows[i].Draw]),
        ];
        return (rows.Length, columns);
    }

    private static IEnumerable<Row> RowsOf(Total total) =>
        total.Chains.SelectMany((draws, chain) => draws.Select((_, draw) => new Row(total, chain, draw)));

    private static double[][] Chains(AnalysisResult result)
    {
        if (result.Parts.Chains is { Fits: 1 } chains && result.Strata.Count == 0)
            return chains.Totals;
        return result.Fit.Status == FitStatus.Estimated ? Shuffled(result.Fit.Estimate) : [];
    }

    // The values are kept in increasing order, in which those of different totals would seem to move together.
    private static double[][] Shuffled(PopulationEstimate estimate)
    {
        if (estimate.Posterior is not { } posterior)
            return [];

        var random = new RandomStream(BitConverter.DoubleToInt64Bits(estimate.StandardError), 0);
        double[][] batches = Vectors.Generate(PosteriorDraws.Batches, posterior.Values);
        Array.ForEach(batches, random.Shuffle);
        return batches;
    }

    private sealed record Total(string Kind, string? Name, double[][] Chains);

    private readonly record struct Row(Total Total, int Chain, int Draw);
}
