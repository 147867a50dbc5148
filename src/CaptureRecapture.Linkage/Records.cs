namespace CaptureRecapture.Linkage;

/// <summary>The records of all the lists, numbered one after another.</summary>
internal sealed class Records
{
    private readonly int[] starts;

    public Records(IEnumerable<RecordTable> lists, IEnumerable<string> deduplicate)
    {
        Lists = [.. lists];
        Names = Array.ConvertAll(Lists, list => list.Name);
        if (Lists.Length is < 2 or > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Linkage needs from 2 to {CaptureData.MostLists} lists, but got {Lists.Length}."
            );
        }
        if (CaptureRecapture.Names.Repeated(Names) is { } repeated)
            throw new CaptureDataException($"Two lists are named {Show.Quote(repeated)}. Rename one.");
        if (Array.Find(Lists, list => list.RowCount == 0) is { } empty)
            throw new CaptureDataException($"The list {Show.Quote(empty.Name)} has no records.");
        starts = new int[Lists.Length + 1];
        for (int list = 0; list < Lists.Length; list++)
            starts[list + 1] = starts[list] + Lists[list].RowCount;
        ListOf = [.. Lists.SelectMany((list, index) => Enumerable.Repeat(index, list.RowCount))];
        HashSet<int> repeating =
        [
            .. deduplicate.Select(name =>
                CaptureRecapture.Names.Require(Names, name, "list", "the lists to be linked")
            ),
        ];
        MayRepeat = [.. Lists.Select((_, list) => repeating.Contains(list))];
    }

    public RecordTable[] Lists { get; }

    public string[] Names { get; }

    public int[] ListOf { get; }

    /// <summary>Whether one individual may have several records on a list.</summary>
    public bool[] MayRepeat { get; }

    public int Count => ListOf.Length;

    /// <summary>The pairs of lists whose records may be linked, and how many pairs of records each has.</summary>
    public IEnumerable<(int First, int Second, double Pairs)> ListPairs =>
        from first in Enumerable.Range(0, Lists.Length)
        from second in Enumerable.Range(first, Lists.Length - first)
        where first != second || (MayRepeat[first] && Size(first) > 1)
        select (
            first,
            second,
            first == second ? Size(first) * (Size(first) - 1.0) / 2 : (double)Size(first) * Size(second)
        );

    public int Size(int list) => Lists[list].RowCount;

    public int Start(int list) => starts[list];

    public int Row(int record) => record - starts[ListOf[record]];

    public bool MayLink(int a, int b) => ListOf[a] != ListOf[b] || (a != b && MayRepeat[ListOf[a]]);

    public string Where(int record) => Lists[ListOf[record]].Origin.Where(Row(record));

    /// <summary>A column's text for every record. Unless it is optional, every list must have it.</summary>
    public string?[] Text(string column, bool optional = false)
    {
        Covariate?[] found = Array.ConvertAll(Lists, list => list.Find(column));
        if (Array.IndexOf(found, null) is >= 0 and var lacking && (!optional || found.All(values => values is null)))
        {
            // A file with no header has a person's values for column names, so only a near miss is quoted.
            string? near = Lists[lacking]
                .Columns.Select(other => other.Name)
                .FirstOrDefault(name =>
                    CaptureRecapture.Names.Distance(name, column) <= Math.Min(2, column.Length / 2)
                );
            throw new CaptureDataException(
                $"There is no column {Show.Quote(column)} in {Lists[lacking].Origin.Source}. "
                    + $"{(near is null ? "Check its header." : $"The nearest name is {Show.Quote(near)}.")}"
            );
        }

        return [.. Enumerable.Range(0, Count).Select(record => found[ListOf[record]]?.TextAt(Row(record)))];
    }

    /// <summary>A number for each distinct value, or −1 for null.</summary>
    public static int[] Encode<T>(IEnumerable<T?> values, Dictionary<T, int>? codes = null)
        where T : class
    {
        codes ??= [];
        return
        [
            .. values.Select(value =>
                value is null ? -1
                : codes.TryAdd(value, codes.Count) ? codes.Count - 1
                : codes[value]
            ),
        ];
    }

    /// <summary>A column's normalised values as codes.</summary>
    public int[] Codes(string column, bool optional = false) =>
        Encode(Text(column, optional).Select(text => Normaliser.Plain(text, FieldKind.Exact)));

    /// <summary>A number for each distinct combination of codes, or −1 where any is missing.</summary>
    public static int[] Combine(IEnumerable<int[]> columns) =>
        columns.Aggregate(
            (first, second) =>
            {
                var codes = new Dictionary<(int, int), int>();
                return
                [
                    .. first
                        .Zip(second)
                        .Select(pair =>
                            pair.First < 0 || pair.Second < 0 ? -1
                            : codes.TryAdd(pair, codes.Count) ? codes.Count - 1
                            : codes[pair]
                        ),
                ];
            }
        );

    /// <summary>The records that share each code, in order, for the codes that several have.</summary>
    public static int[][] Blocks(int[] codes) =>
        [
            .. Enumerable
                .Range(0, codes.Length)
                .Where(record => codes[record] >= 0)
                .GroupBy(record => codes[record])
                .Where(block => block.Count() > 1)
                .Select(block => block.ToArray()),
        ];

    /// <summary>How many pairs that may be linked share a code.</summary>
    public double PairsSharing(int[] codes)
    {
        int[] seen = new int[codes.Max() + 1];
        int[] seenHere = new int[seen.Length];
        double pairs = 0;
        for (int list = 0; list < Lists.Length; list++)
        {
            Array.Clear(seenHere);
            foreach (int code in codes.AsSpan(starts[list], Size(list)))
                pairs += code < 0 ? 0 : seen[code]++ - (MayRepeat[list] ? 0 : seenHere[code]++);
        }

        return pairs;
    }
}
