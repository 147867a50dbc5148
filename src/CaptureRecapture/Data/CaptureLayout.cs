namespace CaptureRecapture;

/// <summary>
/// Says which columns of a table hold the captures: a column for each list, a history string, a row for each capture,
/// one list's repeat counts, or each occasion's catch. The other columns become covariates. Names match whatever their
/// case, where that is unambiguous.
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
    /// The length of a history. By default, that of the longest; shorter ones get back their leading zeros. For one
    /// list with repeats, the number of occasions, if there were such.
    /// </summary>
    public int? Occasions { get; init; }

    /// <summary>
    /// For one row for each capture: the column that identifies the individual. With no <see cref="ListColumn"/>, the
    /// rows are events on one list.
    /// </summary>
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
    /// The text that marks an occasion on which an individual had no chance of capture, such as <c>.</c> or <c>NA</c>;
    /// empty for a blank cell. Only a Huggins model can use such data.
    /// </summary>
    public string? NotSurveyed { get; init; }

    /// <summary>
    /// Whether a negative <see cref="Count"/> stands for so many who were not released after their last capture. Only a
    /// Huggins model can use such data.
    /// </summary>
    public bool Losses { get; init; }

    /// <summary>For one list with repeats: the column that says how many times each individual is on it.</summary>
    public string? Times { get; init; }

    /// <summary>
    /// For a row for each occasion, in order of time: the column of the number caught, marked or not. Only a
    /// <see cref="ClassicModel"/> can use such data.
    /// </summary>
    public string? Catches { get; init; }

    /// <summary>With <see cref="Catches"/>: the column of how many were already marked.</summary>
    public string? Recaptures { get; init; }

    /// <summary>With <see cref="Recaptures"/>: the column of how many were released; by default, all.</summary>
    public string? Releases { get; init; }

    /// <summary>
    /// Whether to guess the layout, with a warning that gives it, if no column is named. It is for a first look.
    /// </summary>
    public bool GuessIfEmpty { get; init; }

    /// <summary>The names that a header should have, which help to find it.</summary>
    internal string[] ColumnNames
    {
        get
        {
            string?[] names = [.. ListColumns, Count, History, Id, ListColumn, Caught, Times, Catches, Recaptures];
            return [.. names.OfType<string>()];
        }
    }

    internal bool IsOfCatches => (Catches ?? Recaptures ?? Releases) is not null;

    internal bool IsOfOneList => Times is not null || (Id is not null && ListColumn is null && Caught is null);

    /// <summary>The properties that are set.</summary>
    internal string[] Given
    {
        get
        {
            (string Name, bool IsSet)[] all =
            [
                (nameof(Lists), Lists.Count > 0),
                (nameof(Count), Count is not null),
                (nameof(NoCount), NoCount),
                (nameof(History), History is not null),
                (nameof(Occasions), Occasions is not null),
                (nameof(Id), Id is not null),
                (nameof(ListColumn), ListColumn is not null),
                (nameof(Caught), Caught is not null),
                (nameof(NonBlank), NonBlank),
                (nameof(NotSurveyed), NotSurveyed is not null),
                (nameof(Losses), Losses),
                (nameof(Times), Times is not null),
                (nameof(Catches), Catches is not null),
                (nameof(Recaptures), Recaptures is not null),
                (nameof(Releases), Releases is not null),
            ];
            return [.. all.Where(property => property.IsSet).Select(property => property.Name)];
        }
    }

    private IReadOnlyList<string> ListColumns => ListColumn is null && History is null ? Lists : [];

    /// <summary>Refuses any property that a kind of table has no use for.</summary>
    internal void RefuseAllBut(string kind, params string[] used)
    {
        if (Given.Except(used).FirstOrDefault() is { } idle)
        {
            throw new CaptureDataException(
                $"{OptionNames.Of($"{nameof(CaptureLayout)}.{idle}")} cannot go with {kind}."
            );
        }
    }

    /// <summary>The builder of a column, which keeps the spelling and the marks that this layout needs.</summary>
    internal ColumnBuilder Builder(string column, MissingValues missing, int expectedRows)
    {
        bool IsAmong(params string?[] names) => names.Any(name => name is not null && Names.Match(column, name));

        if (NotSurveyed is not null && IsAmong([.. ListColumns, Caught]))
            return new ColumnBuilder(column, missing.Keeping(NotSurveyed), expectedRows) { MustBeText = true };

        // 007 is not 7 in an id or a history. A single list can only be a column of histories.
        return new ColumnBuilder(column, missing, expectedRows)
        {
            MustBeText = IsAmong(Id, History, Lists.Count == 1 ? Lists[0] : null, "ch"),
        };
    }

    internal bool IsCount(string column) =>
        new[] { Count, Catches, Recaptures, Releases }.Any(name => name is not null && Names.Match(column, name));
}
