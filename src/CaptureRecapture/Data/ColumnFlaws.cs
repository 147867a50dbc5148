namespace CaptureRecapture;

/// <summary>
/// What is known of a column beyond its values, mostly what was amiss in it as it was read. None of it matters until
/// something uses the column.
/// </summary>
internal sealed record ColumnFlaws
{
    public static readonly ColumnFlaws None = new();

    /// <summary>Why the column cannot be used at all.</summary>
    public string? Problem { get; init; }

    /// <summary>Why it cannot be used as numbers. As labels, which keep their spelling, it can.</summary>
    public string? NumberProblem { get; init; }

    /// <summary>Whether it has served as labels, so that no spelling may be tidied on the way out.</summary>
    public bool IsLabels { get; init; }

    /// <summary>The first missing value that was written out, as NA say, and not left blank.</summary>
    public NotedCell? FirstMarker { get; init; }

    /// <summary>The first spreadsheet error, other than those that mean "no value". It counts as missing.</summary>
    public NotedCell? FirstError { get; init; }
}
