using System.Text.Json;

namespace CaptureRecapture.Samples;

/// <summary>A real table of counts by history, whose true total is known.</summary>
/// <param name="Kind">How the total is known: "known", "one list" or "enumerated".</param>
/// <param name="Source">The study that it comes from. Tables from one source share individuals.</param>
/// <param name="Truth">The true total.</param>
/// <param name="Data">The counts.</param>
internal sealed record RealTable(string Kind, string Source, double Truth, CaptureData Data)
{
    /// <summary>The tables of a file, with all their lists or with only the first two.</summary>
    public static RealTable[] Read(string path, bool firstTwo)
    {
        using var file = JsonDocument.Parse(File.ReadAllText(path));
        RealTable Of(JsonElement table)
        {
            IGrouping<string, int>[] cells =
            [
                .. table
                    .GetProperty("counts")
                    .EnumerateObject()
                    .GroupBy(cell => firstTwo ? cell.Name[..2] : cell.Name, cell => cell.Value.GetInt32())
                    .Where(cell => cell.Key.Contains('1', StringComparison.Ordinal)),
            ];
            return new RealTable(
                table.GetProperty("kind").GetString()!,
                table.GetProperty("source").GetString()!,
                table.GetProperty("truth").GetDouble(),
                CaptureData.FromHistories(cells.Select(cell => cell.Key), cells.Select(cell => cell.Sum()))
            );
        }

        return [.. file.RootElement.EnumerateArray().Select(Of)];
    }
}

/// <summary>How an interval did on one table. Its limits are rounded to whole individuals.</summary>
/// <param name="Holds">Whether it holds the truth.</param>
/// <param name="Ratio">Its upper limit over its lower.</param>
/// <param name="Score">The interval score on the log scale: the width, plus 40 times the distance of a miss.</param>
internal sealed record IntervalGrade(bool Holds, double Ratio, double Score)
{
    // 2/α, for a 95% interval.
    private const double MissPenalty = 40;

    public static IntervalGrade Of(ConfidenceInterval interval, double truth)
    {
        double lower = Math.Log(Math.Round(interval.Lower) / truth);
        double upper = Math.Log(Math.Round(interval.Upper) / truth);
        double miss = Math.Max(lower, 0) + Math.Max(-upper, 0);
        return new IntervalGrade(miss == 0, Math.Exp(upper - lower), upper - lower + (MissPenalty * miss));
    }

    public static double MedianRatio(IEnumerable<IntervalGrade> grades)
    {
        double[] sorted = [.. grades.Select(grade => grade.Ratio).Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
