namespace CaptureRecapture;

/// <summary>
/// A table's column of intervals. It names their method: in its heading if they share one, or else in each cell.
/// </summary>
internal sealed class IntervalColumn
{
    private readonly bool isMixed;

    public IntervalColumn(IEnumerable<ConfidenceInterval?> intervals)
    {
        ConfidenceInterval[] kinds = [.. intervals.OfType<ConfidenceInterval>().DistinctBy(one => one.Method)];
        isMixed = kinds.Length > 1;
        Heading = kinds switch
        {
            [] => "Interval",
            [ConfidenceInterval only] => only.Name,
            _ => $"{Show.Percent(kinds[0].Level)} interval",
        };
    }

    public string Heading { get; }

    public string Cell(ConfidenceInterval? interval)
    {
        if (interval is null)
            return "";
        return isMixed ? $"{interval.Limits} ({Show.Kebab(interval.Method)})" : interval.Limits;
    }
}
