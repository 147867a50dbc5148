namespace CaptureRecapture.Linkage;

/// <summary>A column to compare records on.</summary>
/// <param name="column">The column's name, which every list must have.</param>
/// <param name="kind">How to compare it.</param>
public sealed class FieldComparison(string column, FieldKind kind)
{
    /// <summary>The column's name.</summary>
    public string Column { get; } = column ?? throw new ArgumentNullException(nameof(column));

    /// <summary>How it is compared.</summary>
    public FieldKind Kind => kind;

    /// <summary>
    /// Columns that hold other values of this field for the same record, such as a maiden name. The best agreement
    /// counts. A list may lack them.
    /// </summary>
    public IReadOnlyList<string> AliasColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Values that mean the same as another, such as Bill for William.</summary>
    public IReadOnlyDictionary<string, string> Synonyms
    {
        get;
        init => field = value.ToDictionary().AsReadOnly();
    } = new Dictionary<string, string>().AsReadOnly();

    /// <summary>For numbers, the largest difference that is close; 1 by default.</summary>
    public double Tolerance
    {
        get;
        init => field = Require.That(value >= 0, value, "FieldComparison.Tolerance", "0 or more");
    } = 1;

    /// <summary>
    /// For dates such as 01/02/1990, whether the day comes first. By default the other dates decide, and it is an error
    /// if they cannot.
    /// </summary>
    public bool? DayFirst { get; init; }
}
