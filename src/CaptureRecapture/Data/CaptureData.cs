using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Who was seen on which lists, with covariates: immutable, and stored by column. Each row has a capture history and
/// stands for one or more individuals. Rows on none of the lists, or with a count of zero, are left out when it is
/// built.
/// </summary>
public sealed partial class CaptureData
{
    /// <summary>A history is the bits of one word.</summary>
    internal const int MostLists = 64;

    private CaptureData(string[] lists, ulong[] histories, double[]? counts, Covariate[] columns, RowOrigin origin)
    {
        ListNames = lists;
        Histories = histories;
        Counts = counts;
        Columns = columns;
        Origin = origin;
        Observed = counts is null ? histories.Length : (long)Vectors.Sum(counts);
    }

    /// <summary>The names of the lists or occasions, in order.</summary>
    public IReadOnlyList<string> Lists => ListNames.AsReadOnly();

    /// <summary>The number of rows.</summary>
    public int RowCount => Histories.Length;

    /// <summary>The number of individuals seen on at least one list.</summary>
    public long Observed { get; private set; }

    /// <summary>The covariates, each with a value for every row.</summary>
    public IReadOnlyList<Covariate> Covariates => Columns.AsReadOnly();

    /// <summary>What was doubtful, or left out, in building the data. Every fit repeats these.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; private set; } = [];

    internal string[] ListNames { get; private set; }

    /// <summary>Bit k is set for a row on list k.</summary>
    internal ulong[] Histories { get; private set; }

    /// <summary>Whether nobody is on more than one list.</summary>
    internal bool HasNoOverlap => Histories.All(ulong.IsPow2);

    /// <summary>Null when every row is one individual.</summary>
    internal double[]? Counts { get; private set; }

    internal Covariate[] Columns { get; private set; }

    internal ListCovariate[] ListCovariates { get; private set; } = [];

    internal RowOrigin Origin { get; private set; }

    /// <summary>Sentences for the summary on how the data was read.</summary>
    internal string[] Notes { get; private set; } = [];

    /// <summary>Whether the lists were merely sorted by name, so that their order says nothing about time.</summary>
    internal bool ListOrderIsUnknown { get; private set; }

    internal LeftOutRows LeftOut { get; private set; } = new();

    internal string[] ColumnNames => Array.ConvertAll(Columns, column => column.Name);

    /// <summary>Whether a row is on a list.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <param name="list">The list's position in <see cref="Lists"/>.</param>
    public bool IsOnList(int row, int list) => (Histories[row] & Bit(list)) != 0;

    /// <summary>How many individuals a row stands for.</summary>
    /// <param name="row">The row, from 0.</param>
    public long CountAt(int row)
    {
        if ((uint)row >= RowCount)
            throw new ArgumentOutOfRangeException(nameof(row));
        return (long)(Counts?[row] ?? 1);
    }

    /// <summary>
    /// Where a row came from, counting from 1: its line in a file, or its position among the rows given.
    /// </summary>
    /// <param name="row">The row, from 0.</param>
    public int SourceRowAt(int row) => Origin.Number(row);

    /// <summary>The number of individuals on a list.</summary>
    /// <param name="list">The list's position in <see cref="Lists"/>.</param>
    public long ListSize(int list)
    {
        ulong bit = Bit(list);
        double size = 0;
        for (int row = 0; row < RowCount; row++)
        {
            if ((Histories[row] & bit) != 0)
                size += Counts?[row] ?? 1;
        }

        return (long)size;
    }

    /// <summary>The covariate with a name.</summary>
    /// <param name="name">The name, in any case where that is unambiguous.</param>
    /// <exception cref="CaptureDataException">There is none.</exception>
    public Covariate GetCovariate(string name) => Columns[Names.Require(ColumnNames, name, "covariate", Origin.Source)];

    /// <summary>
    /// Adds a covariate that varies by list or occasion and is the same for everyone, such as effort or weather.
    /// </summary>
    /// <param name="values">One value for each list, in order.</param>
    /// <exception cref="CaptureDataException">
    /// A value is missing or not finite, their number is wrong, or the name is taken.
    /// </exception>
    public CaptureData WithListCovariate(Covariate values)
    {
        CheckListCovariate(values.Name, values.Length);
        if (values.MissingCount > 0 || values.HasInfinity)
        {
            throw new CaptureDataException(
                $"The list covariate {Show.Quote(values.Name)} needs a finite value for every list."
            );
        }
        return With(new ListCovariate(values.Name, values, []));
    }

    /// <summary>
    /// Adds a covariate that varies by both individual and occasion, such as the distance to that day's traps.
    /// </summary>
    /// <param name="name">The name that formulas use.</param>
    /// <param name="columns">One numeric covariate for each list, in order.</param>
    /// <exception cref="CaptureDataException">
    /// A column is unknown, their number is wrong, or the name is taken.
    /// </exception>
    public CaptureData WithListCovariate(string name, IEnumerable<string> columns)
    {
        string[] names = [.. columns.Select(column => GetCovariate(column).Name)];
        CheckListCovariate(name, names.Length);
        return With(new ListCovariate(name, null, names));
    }

    /// <summary>
    /// Makes several lists into one, which has everyone who was on any of them and takes the place of the first.
    /// </summary>
    /// <param name="name">The new list's name.</param>
    /// <param name="lists">The lists to merge.</param>
    /// <exception cref="CaptureDataException">A list is unknown, or fewer than two would remain.</exception>
    public CaptureData MergeLists(string name, params IEnumerable<string> lists)
    {
        ulong merged = Mask(lists);
        if (BitOperations.PopCount(merged) < 2)
            throw new CaptureDataException($"Name at least two lists to merge into {Show.Quote(name)}.");
        int first = BitOperations.TrailingZeroCount(merged);
        List<(string Name, ulong From)> kept = [];
        for (int k = 0; k < ListNames.Length; k++)
        {
            if (k == first)
                kept.Add((name, merged));
            else if (!Subsets.Has(merged, k))
                kept.Add((ListNames[k], Bit(k)));
        }

        return Relist([.. kept]);
    }

    /// <summary>Removes lists. Those who were on no other list are left out, with a warning that counts them.</summary>
    /// <param name="lists">The lists to remove.</param>
    /// <exception cref="CaptureDataException">A list is unknown, or fewer than two would remain.</exception>
    public CaptureData DropLists(params IEnumerable<string> lists)
    {
        ulong dropped = Mask(lists);
        return KeepLists(ListNames.Where((_, k) => !Subsets.Has(dropped, k)));
    }

    /// <summary>What was read: the rows, the lists and their sizes, and what was left out.</summary>
    public override string ToString()
    {
        string source = Origin.Source == RowOrigin.Memory.Source ? "" : $" of {Show.Plain(Origin.Source)}";
        string size = $"Data: {Show.Count(Observed, "individual")} in {Show.Count(RowCount, "row")}{source}";
        return string.Join('\n', [size, .. DescribeLists(), .. Notes]);
    }

    internal int ListIndex(string name)
    {
        int index = Labels.IndexOf(ListNames, name);
        return index >= 0 ? index : throw Names.Unknown(ListNames, name, "list", Origin.Source);
    }

    internal ulong Mask(IEnumerable<string> lists) => lists.Aggregate(0UL, (mask, name) => mask | Bit(ListIndex(name)));

    /// <summary>The names of some lists, given as bits.</summary>
    internal string[] ListsIn(ulong mask) => [.. ListNames.Where((_, list) => Subsets.Has(mask, list))];

    /// <summary>A history as text such as 0110, with the first list on the left.</summary>
    internal string HistoryText(ulong history) =>
        string.Concat(ListNames.Select((_, k) => Subsets.Has(history, k) ? '1' : '0'));

    /// <summary>
    /// The covariates that <see cref="GetCovariate"/> gives for some names, passing over those that it would refuse.
    /// </summary>
    internal Covariate[] FindCovariates(params IEnumerable<string?> names)
    {
        string[] offered = ColumnNames;
        IEnumerable<int> positions = names.OfType<string>().Select(name => Names.IndexOf(offered, name));
        return [.. positions.Where(position => position >= 0).Select(position => Columns[position])];
    }

    /// <inheritdoc cref="Complete(Covariate)"/>
    internal Covariate Complete(string name) => Complete(GetCovariate(name));

    /// <summary>A covariate that a model is about to use: every value must be there, and finite.</summary>
    internal Covariate Complete(Covariate column)
    {
        if (column.Flaws.NumberProblem is { } problem)
            throw new CaptureDataException(problem);
        return CompleteLabels(column);
    }

    /// <summary>The same for one whose values serve as labels, so that it matters not what numbers they mean.</summary>
    internal Covariate CompleteLabels(Covariate column)
    {
        if (column.Usable().HasInfinity)
        {
            throw Origin.BadValue(
                column,
                Array.FindIndex(column.Numbers!, double.IsInfinity),
                "a covariate must be finite"
            );
        }
        if (column.MissingCount > 0)
        {
            NotedCell? marker = column.Flaws.FirstError ?? column.Flaws.FirstMarker;
            string how = column.Flaws.FirstError is null
                ? "empty, NA or NaN"
                : $"empty, or an error such as {marker!.Text}";
            string code =
                marker?.Text == "NA" && !column.IsNumeric
                    ? $" If NA is a value, say so with {OptionNames.Of("ReadOptions.NotMissing")}."
                    : "";
            throw new CaptureDataException(
                $"Column {Show.Quote(column.Name)} is missing ({how}) in "
                    + $"{Show.Count(column.MissingCount, "row")}; the first is "
                    + $"{Origin.Where(column.FirstMissing(), column)}. Fill in the values, leave the column out, or "
                    + $"impute them with {OptionNames.Of("MultipleImputation")}.{code}"
            );
        }

        return column;
    }

    /// <summary>For a model in which the order of the lists is the order of time.</summary>
    internal void RequireListOrder()
    {
        if (ListOrderIsUnknown)
        {
            throw new CaptureDataException(
                "This model depends on the order of the occasions, which their names do not show "
                    + $"({Show.List(ListNames)}). Give them in order with {OptionNames.Of("CaptureLayout.Lists")}."
            );
        }
    }

    internal CaptureData KeepLists(IEnumerable<string> lists) =>
        Relist([.. lists.Select(ListIndex).Select(k => (ListNames[k], Bit(k)))]);

    private ulong Bit(int list) =>
        (uint)list < ListNames.Length ? 1UL << list : throw new ArgumentOutOfRangeException(nameof(list));

    private CaptureData With(ListCovariate covariate) =>
        Copy(copy =>
        {
            copy.ListCovariates = [.. ListCovariates, covariate];
            copy.Captures = null;
        });

    // Each new list has everyone who is on any of the old lists in its mask.
    private CaptureData Relist((string Name, ulong From)[] lists)
    {
        if (ListCovariates.Length > 0)
        {
            throw new CaptureDataException(
                $"The list covariate {Show.Quote(ListCovariates[0].Name)} has a value for each of the present lists. "
                    + "Merge, drop or choose lists before adding it."
            );
        }
        RowDetails details = Details.Relisted(Array.ConvertAll(lists, list => list.From), this);
        ulong[] histories = new ulong[RowCount];
        for (int k = 0; k < lists.Length; k++)
        {
            for (int row = 0; row < RowCount; row++)
                histories[row] |= (Histories[row] & lists[k].From) == 0 ? 0 : 1UL << k;
        }

        string[] names = Array.ConvertAll(lists, list => list.Name);
        CaptureData relisted = Create(
            names,
            histories,
            Counts,
            Columns,
            Origin,
            Warnings,
            Notes,
            ListOrderIsUnknown,
            details
        );
        relisted.LeftOut = LeftOut.And(relisted.LeftOut);
        relisted.Definitions = Definitions;
        return relisted;
    }

    private void CheckListCovariate(string name, int length)
    {
        if (length != ListNames.Length)
        {
            throw new CaptureDataException(
                $"The list covariate {Show.Quote(name)} has {Show.Count(length, "value")}, but there are "
                    + $"{ListNames.Length} lists."
            );
        }
        if (Columns.Any(column => column.Name == name) || ListCovariates.Any(other => other.Name == name))
        {
            throw new CaptureDataException(
                $"There is already a covariate named {Show.Quote(name)}. Choose another name."
            );
        }
    }
}

/// <summary>A covariate that varies by list: one value for each, or one column for each.</summary>
internal sealed record ListCovariate(string Name, Covariate? Values, string[] Columns);
