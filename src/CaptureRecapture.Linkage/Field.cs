namespace CaptureRecapture.Linkage;

/// <summary>One field of every record, normalised and coded, and the agreement of any pair of records on it.</summary>
internal sealed class Field
{
    /// <summary>The grade of a pair of which either has no value: the highest that three bits hold.</summary>
    public const int Missing = 7;

    // How many characters make the start, or the end, of a date and of a name.
    private const int DateHalf = 4;
    private const int NameHalf = 3;

    private readonly FieldComparison comparison;
    private readonly ValueGrader grader;

    // The distinct values, by code.
    private readonly string[] values;

    // The main column's codes, then each alias column's.
    private readonly int[][] columns;

    // Each value's share of the records, and the share of the value of a record picked at random.
    private readonly double[] shares;
    private readonly double typicalShare;

    public Field(StackedLists lists, FieldComparison comparison, List<AnalysisWarning> warnings)
    {
        this.comparison = comparison;
        string?[][] texts =
        [
            .. comparison
                .AliasColumns.Prepend(comparison.Column)
                .Select((column, index) => FieldReader.Read(lists, comparison, column, optional: index > 0, warnings)),
        ];

        if (comparison.Kind == FieldKind.Exact && lists.Rounded(comparison.Column) is { } rounded)
            warnings.Add(rounded);

        // Spaces do not count in a value, but its words are kept for comparing in another order.
        var codes = new Codebook<string>();
        columns = Array.ConvertAll(texts, column =>
            Linkage.Codes.Of(column.Select(text => text?.Replace(" ", "", StringComparison.Ordinal)), codes)
        );
        values = codes.Values;
        grader = new ValueGrader(comparison, values, SortedWords(texts, columns, values.Length));

        shares = new double[values.Length];
        int[] present = [.. columns.SelectMany(column => column).Where(code => code >= 0)];
        foreach (int code in present)
            shares[code] += 1.0 / present.Length;
        typicalShare = shares.Sum(share => share * share);
    }

    public string Name => comparison.Column;

    public string[] GradeNames => grader.Names;

    /// <summary>Each record's value, or −1.</summary>
    public int[] Codes => columns[0];

    public bool HasHalves => comparison.Kind is FieldKind.Name or FieldKind.Date;

    public bool HasAliases => columns.Length > 1;

    /// <summary>
    /// Parts of the value of which a slip leaves at least one alone; for other kinds of field, the whole.
    /// </summary>
    public IEnumerable<(string Name, int[] Codes)> Halves()
    {
        if (!HasHalves)
            return [(Name, Codes)];

        int[] Part(Func<string, string> cut)
        {
            int[] parts = Linkage.Codes.Of(values.Select(cut));
            return Array.ConvertAll(Codes, code => code < 0 ? -1 : parts[code]);
        }

        int length = comparison.Kind == FieldKind.Date ? DateHalf : NameHalf;
        int[] starts = Part(value => value[..Math.Min(length, value.Length)]);
        int[] ends = Part(value => value[^Math.Min(length, value.Length)..]);
        return [($"start of {Name}", starts), ($"end of {Name}", ends)];
    }

    /// <summary>The best agreement of two records, over their aliases too. Grade 0 is the same value.</summary>
    public int Grade(int a, int b)
    {
        int best = Missing;
        foreach (int[] first in columns)
        {
            foreach (int[] second in columns)
            {
                if (first[a] >= 0 && second[b] >= 0)
                    best = Math.Min(best, grader.Grade(first[a], second[b]));
            }
        }

        return best;
    }

    /// <summary>
    /// For a pair with the same value, how much more its agreement says than a typical one: below 1 for a common value.
    /// </summary>
    public double Rarity(int a, int b)
    {
        double share = double.PositiveInfinity;
        foreach (int[] first in columns)
        {
            foreach (int[] second in columns)
            {
                if (first[a] >= 0 && first[a] == second[b])
                    share = Math.Min(share, shares[first[a]]);
            }
        }

        return typicalShare / share;
    }

    // Each value's words in alphabetical order, from a spelling of it that has spaces if there is one.
    private static string[] SortedWords(string?[][] texts, int[][] columns, int count)
    {
        var sorted = new string[count];
        IEnumerable<string?> spellings = texts.SelectMany(column => column);
        IEnumerable<int> codes = columns.SelectMany(column => column);
        foreach ((string? text, int code) in spellings.Zip(codes))
        {
            if (text is null)
                continue;
            if (text.Contains(' ', StringComparison.Ordinal))
                sorted[code] = string.Concat(text.Split(' ').Order(StringComparer.Ordinal));
            else
                sorted[code] ??= text;
        }

        return sorted;
    }
}
