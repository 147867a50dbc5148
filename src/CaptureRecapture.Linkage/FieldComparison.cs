namespace CaptureRecapture.Linkage;

/// <summary>
/// How two values of a field are compared. Case, accents and spacing never count, and a missing value is no evidence
/// either way.
/// </summary>
public enum FieldKind
{
    /// <summary>The same or different.</summary>
    Exact,

    /// <summary>
    /// The same; one slip, or the words in another order; close; similar; or different. Punctuation does not count.
    /// </summary>
    Name,

    /// <summary>The same; within the tolerance; one slip in the digits; or different.</summary>
    Number,

    /// <summary>
    /// The same; one slip, or day and month swapped; two of day, month and year the same; or different.
    /// </summary>
    Date,
}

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
        init => field = value >= 0 ? value : throw new ArgumentException($"A tolerance cannot be {Show.Exact(value)}.");
    } = 1;

    /// <summary>
    /// For dates such as 01/02/1990, whether the day comes first. By default the other dates decide, and it is an error
    /// if they cannot.
    /// </summary>
    public bool? DayFirst { get; init; }
}
