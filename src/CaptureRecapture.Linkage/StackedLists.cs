using System.Buffers;
using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>The records of all the lists, numbered one after another.</summary>
internal sealed class StackedLists
{
    // List k has the records from starts[k] up to starts[k + 1].
    private readonly int[] starts;

    public StackedLists(IEnumerable<RecordTable> lists, IEnumerable<string> deduplicate)
    {
        Tables = [.. lists];
        Names = Array.ConvertAll(Tables, list => list.Name);
        if (Tables.Length is < 2 or > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Linkage needs from 2 to {CaptureData.MostLists} lists, but got {Tables.Length}."
            );
        }
        if (CaptureRecapture.Names.Repeated(Names) is { } repeated)
            throw new CaptureDataException($"Two lists are named {Show.Quote(repeated)}. Rename one.");
        if (Array.Find(Tables, list => list.RowCount == 0) is { } empty)
            throw new CaptureDataException($"The list {Show.Quote(empty.Name)} has no records.");
        starts = new int[Tables.Length + 1];
        for (int list = 0; list < Tables.Length; list++)
            starts[list + 1] = starts[list] + Tables[list].RowCount;
        ListOf = [.. Tables.SelectMany((list, index) => Enumerable.Repeat(index, list.RowCount))];
        HashSet<int> repeating =
        [
            .. deduplicate.Select(name =>
                CaptureRecapture.Names.Require(Names, name, "list", "the lists to be linked")
            ),
        ];
        MayRepeat = [.. Tables.Select((_, list) => repeating.Contains(list))];
    }

    public RecordTable[] Tables { get; }

    public string[] Names { get; }

    /// <summary>Each record's list.</summary>
    public int[] ListOf { get; }

    /// <summary>Whether one individual may have several records on a list.</summary>
    public bool[] MayRepeat { get; }

    public int Count => ListOf.Length;

    /// <summary>The source of anything made from the lists, which must not be written over them.</summary>
    public RowOrigin Origin => new("the linked lists") { Inputs = [.. Tables.SelectMany(list => list.Origin.Inputs)] };

    /// <summary>The pairs of lists whose records may be linked, and how many pairs of records each has.</summary>
    public IEnumerable<(int First, int Second, double Pairs)> ListPairs
    {
        get
        {
            for (int first = 0; first < Tables.Length; first++)
            {
                if (MayRepeat[first] && Size(first) > 1)
                    yield return (first, first, Size(first) * (Size(first) - 1.0) / 2);
                for (int second = first + 1; second < Tables.Length; second++)
                    yield return (first, second, (double)Size(first) * Size(second));
            }
        }
    }

    public int Size(int list) => Tables[list].RowCount;

    public int Start(int list) => starts[list];

    public int Row(int record) => record - starts[ListOf[record]];

    public bool MayLink(int a, int b) => ListOf[a] != ListOf[b] || (a != b && MayRepeat[ListOf[a]]);

    public string Where(int record) => Tables[ListOf[record]].Origin.Where(Row(record));

    /// <summary>
    /// A column's text for every record. Unless it is optional, every list must have it. As numbers, it loses the
    /// spelling that it was read with.
    /// </summary>
    public string?[] Text(string column, bool optional = false, bool asNumbers = false)
    {
        Covariate?[] found = Array.ConvertAll(Tables, list => list.Find(column));
        int lacking = Array.IndexOf(found, null);
        if (lacking >= 0 && (!optional || found.All(values => values is null)))
            throw NoColumn(Tables[lacking], column);
        if (Array.Find(found, values => values?.Flaws.Problem is not null) is { } unusable)
            throw new CaptureDataException(unusable.Problem!);

        // pandas writes a column of whole numbers as 1.0 and 2.0 if some are missing. Where no other list spells any
        // so, that is all it means.
        static bool HasZeroFraction(string level) => level.EndsWith(".0", StringComparison.Ordinal);
        Covariate?[] factors = Array.ConvertAll(found, values => values?.AsFactor());
        string[][] levels = Array.ConvertAll(factors, values => values?.LevelNames ?? []);
        bool IsFromPandas(int list) => found[list] is { IsNumeric: true } && levels[list].All(HasZeroFraction);
        bool[] areWhole = Vectors.Generate(found.Length, IsFromPandas);
        bool spellingMatters = levels.Where((_, list) => !areWhole[list]).Any(others => others.Any(HasZeroFraction));

        string? TextOf(int list, int row)
        {
            Covariate? values = found[list];
            bool isNumber =
                (asNumbers || (areWhole[list] && !spellingMatters))
                && values is { IsNumeric: true, IsDate: false }
                && !values.IsMissing(row);
            return isNumber ? Show.Exact(values!.Numbers![row]) : factors[list]?.TextAt(row);
        }

        return Vectors.Generate(Count, record => TextOf(ListOf[record], Row(record)));
    }

    /// <summary>A column's normalised values as codes.</summary>
    public int[] Codes(string column, bool optional = false) =>
        Linkage.Codes.Of(Text(column, optional).Select(text => Normaliser.Plain(text, FieldKind.Exact)));

    /// <summary>A warning if a spreadsheet has rounded the long numbers in a column that is compared exactly.</summary>
    public AnalysisWarning? Rounded(string column) =>
        Tables
            .Select(list => list.Find(column) is { } values ? Labels.Rounded(values.AsFactor()) : null)
            .FirstOrDefault(warning => warning is not null);

    /// <summary>How many pairs that may be linked share a code.</summary>
    public double PairsSharing(int[] codes) => CountPairs(codes).Linkable;

    /// <summary>How many pairs within the lists that have no repeats share a code.</summary>
    public double PairsWithinLists(int[] codes) => CountPairs(codes).Within;

    // Each record pairs with those before it that have its code.
    [MethodImpl(Jit.Hot)]
    private (double Linkable, double Within) CountPairs(int[] codes)
    {
        int size = codes.Max() + 1;
        int[] memory = ArrayPool<int>.Shared.Rent(2 * size);
        Span<int> seen = memory.AsSpan(0, size);
        Span<int> seenHere = memory.AsSpan(size, size);
        seen.Clear();
        long all = 0;
        long within = 0;
        for (int list = 0; list < Tables.Length; list++)
        {
            seenHere.Clear();
            foreach (int code in codes.AsSpan(starts[list], Size(list)))
            {
                if (code < 0)
                    continue;
                all += seen[code]++;
                within += MayRepeat[list] ? 0 : seenHere[code]++;
            }
        }

        ArrayPool<int>.Shared.Return(memory);
        return (all - within, within);
    }

    /// <summary>A file with no header has a person's values for column names, so only a near miss is quoted.</summary>
    public static CaptureDataException NoColumn(RecordTable list, string column)
    {
        if (list.Columns.Count(other => CaptureRecapture.Names.Match(HeaderNames.Original(other.Name), column)) > 1)
        {
            return new CaptureDataException(
                $"Several columns of {list.Origin.Source} have the same name, {Show.Quote(column)}. Rename all but one."
            );
        }

        int mostEdits = Math.Min(2, column.Length / 2);
        string? near = list
            .Columns.Select(other => other.Name)
            .FirstOrDefault(name => CaptureRecapture.Names.Distance(name, column) <= mostEdits);
        bool hasRepeats =
            CaptureRecapture.Names.Repeated(list.Columns.Select(other => HeaderNames.Original(other.Name))) is not null;
        string header = hasRepeats ? "Check its header, in which two columns have the same name." : "Check its header.";
        string advice = near is null ? header : $"The nearest name is {Show.Quote(near)}.";
        advice += $" If it has another name there, say so with {OptionNames.Of("Linker.Renames")}.";
        return new CaptureDataException($"There is no column {Show.Quote(column)} in {list.Origin.Source}. {advice}");
    }
}
