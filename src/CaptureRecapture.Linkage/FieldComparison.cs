namespace CaptureRecapture.Linkage;

/// <summary>A column to compare records on.</summary>
/// <param name="column">The column's name, which every list must have, unless it has the parts or an age.</param>
/// <param name="kind">How to compare it.</param>
public sealed class FieldComparison(string column, FieldKind kind)
{
    /// <summary>The column's name.</summary>
    public string Column { get; } = column ?? throw new ArgumentNullException(nameof(column));

    /// <summary>How it is compared.</summary>
    public FieldKind Kind => kind;

    /// <summary>
    /// Columns that hold other values of this field for the same record, such as a maiden name. The best agreement
    /// counts. A list may lack them. To name another compared column says that the two may have changed places.
    /// </summary>
    public IReadOnlyList<string> AliasColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Columns to join where a record has no value in <see cref="Column"/>: a first and a last name for a full one, or
    /// the year, month and day of a date.
    /// </summary>
    public IReadOnlyList<string> PartColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// For a date of birth: a column of ages in years, for records that have no date. It needs <see cref="AgeOn"/>.
    /// </summary>
    public string? AgeColumn { get; init; }

    /// <summary>
    /// When the ages were taken: a column of dates, or one date such as <c>2019</c> or <c>2019-06-30</c>.
    /// </summary>
    public string? AgeOn { get; init; }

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

    /// <summary>Refuses settings that do not go together.</summary>
    internal void Check()
    {
        if ((AgeColumn is null) != (AgeOn is null) || (AgeColumn is not null && Kind != FieldKind.Date))
        {
            throw new ArgumentException(
                "An age stands in for a field that is compared as a date, and needs the date on which it was taken. "
                    + $"Check {OptionNames.Of("FieldComparison.AgeColumn")} for {Show.Quote(Column)}."
            );
        }

        if (Kind == FieldKind.Date && PartColumns.Count is 1 or > 3)
        {
            throw new ArgumentException(
                $"{OptionNames.Of("FieldComparison.PartColumns")} of the date {Show.Quote(Column)} must be its year, "
                    + "month and perhaps day, in that order."
            );
        }
    }
}
