namespace CaptureRecapture;

/// <summary>
/// Says which columns of a table hold the captures: a column for each list, a history string, or a row for each
/// capture. The other columns become covariates. Names match whatever their case, where that is unambiguous.
/// </summary>
public sealed class CaptureLayout
{
    /// <summary>
    /// The list columns, in order of time if that matters. They may hold 1/0, TRUE/FALSE, yes/no, Y/N or x/blank.
    /// With <see cref="ListColumn"/> or <see cref="History"/>, the lists to keep; by default, all. With
    /// <see cref="ListColumn"/>, they may include occasions on which nobody was caught.
    /// </summary>
    public IReadOnlyList<string> Lists
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The column that says how many individuals each row stands for. By default each row is one.</summary>
    public string? Count { get; init; }

    /// <summary>Confirms that each row is one individual, although a column has a name such as <c>count</c>.</summary>
    public bool NoCount { get; init; }

    /// <summary>
    /// A column of strings such as <c>0110</c>, whose lists are named 1, 2, 3…. A column named <c>ch</c>, as in RMark,
    /// is taken for it when no lists are named.
    /// </summary>
    public string? History { get; init; }

    /// <summary>
    /// The length of a history. By default, that of the longest; shorter ones get back their leading zeros.
    /// </summary>
    public int? Occasions { get; init; }

    /// <summary>For one row for each capture: the column that identifies the individual.</summary>
    public string? Id { get; init; }

    /// <summary>For one row for each capture: the column that names the list or occasion.</summary>
    public string? ListColumn { get; init; }

    /// <summary>
    /// For one row for each individual and occasion: the yes-or-no column that says whether it was caught then. Without
    /// it, every row is a capture.
    /// </summary>
    public string? Caught { get; init; }

    /// <summary>
    /// Whether a cell of a list, or of <see cref="Caught"/>, is a capture if it holds anything at all, such as the
    /// person's id on that list.
    /// </summary>
    public bool NonBlank { get; init; }

    /// <summary>
    /// Whether to guess the layout, with a warning that gives it, if no column is named. It is for a first look.
    /// </summary>
    public bool GuessIfEmpty { get; init; }

    /// <summary>The names that a header should have, which help to find it.</summary>
    internal string[] ColumnNames
    {
        get
        {
            bool listsAreColumns = ListColumn is null && History is null;
            string?[] names = [.. listsAreColumns ? Lists : [], Count, History, Id, ListColumn, Caught];
            return [.. names.OfType<string>()];
        }
    }

    /// <summary>Whether a column must be read as it is spelled, because 007 is not 7 there.</summary>
    internal bool NeedsText(string column)
    {
        // A single list can only be a column of histories.
        string?[] names = [Id, History, Lists.Count == 1 ? Lists[0] : null, "ch"];
        return names.Any(name => name is not null && Names.Match(column, name));
    }

    internal bool IsCount(string column) => Count is not null && Names.Match(column, Count);
}
