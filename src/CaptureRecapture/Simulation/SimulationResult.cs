namespace CaptureRecapture;

/// <summary>What a <see cref="SimulationStudy"/> found.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(MethodSummary[] methods) => Methods = methods.AsReadOnly();

    /// <summary>A summary for each method, in the order given.</summary>
    public IReadOnlyList<MethodSummary> Methods { get; }

    /// <summary>A table, with Monte Carlo errors in brackets.</summary>
    public override string ToString()
    {
        string[] header =
        [
            Show.Count(Methods[0].Totals.Count, "run"),
            "Bias",
            "Median bias",
            "MSE",
            "Coverage %",
            "Mean width",
            "Median width",
            "No limit",
            "Unbounded",
            "Failed",
        ];
        return Show.Table([header, .. Methods.Select(Row)]);
    }

    private static string[] Row(MethodSummary m) =>
        [
            m.Name,
            m.Bias.ToString(),
            Show.Size(m.MedianBias),
            m.MeanSquaredError.ToString(),
            $"{Show.Number(100 * m.Coverage.Value, "0.0")} ({Show.Number(100 * m.Coverage.StandardError, "0.0")})",
            m.MeanWidth.ToString(),
            Show.Size(m.MedianWidth),
            Show.Count(m.InfiniteIntervals),
            Show.Count(m.Unbounded),
            Show.Count(m.Failed),
        ];
}
