using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>One field of every record, normalised and coded, and the agreement of any pair of records on it.</summary>
internal sealed class Field
{
    /// <summary>The grade of a pair of which either has no value: the highest that three bits hold.</summary>
    public const int Missing = 7;

    // How many characters make the start, or the end, of a date and of a name.
    private const int DateHalf = 4;
    private const int NameHalf = 3;

    // Two names count as swapped only if both agree at least this well that way round: closely.
    private const int WorstIfSwapped = 2;

    // A field is weak if more than this share of all pairs have it the same.
    private const double WeakShare = 0.2;

    private readonly FieldComparison comparison;
    private readonly ValueGrader grader;

    // The distinct values, by code.
    private readonly string[] values;

    // The main column's codes, then each alias column's.
    private readonly int[][] columns;

    // The codes of the compared field whose value can change places with this one's; or null.
    private readonly int[]? swapped;

    // Each value's share of the records, and the share of the value of a record picked at random.
    private readonly double[] shares;
    private double typicalShare;

    // For a date, the share of its year.
    private double[] yearShares = [];

    /// <param name="lists">The records.</param>
    /// <param name="comparison">How to compare them.</param>
    /// <param name="warnings">Takes what is doubtful in the values.</param>
    /// <param name="swapsWith">Another compared column, with which this one may have changed places.</param>
    public Field(
        StackedLists lists,
        FieldComparison comparison,
        List<AnalysisWarning> warnings,
        string? swapsWith = null
    )
    {
        this.comparison = comparison;
        var reader = new FieldReader(lists, comparison, warnings);
        (string?[] main, Written) = reader.ReadMain();
        if (comparison.Kind == FieldKind.Exact && lists.Rounded(comparison.Column) is { } rounded)
            warnings.Add(rounded);

        string[] aliases =
        [
            .. comparison.AliasColumns.Where(alias => swapsWith is null || !Names.Match(alias, swapsWith)),
        ];
        string[] others = swapsWith is null ? aliases : [.. aliases, swapsWith];
        (int[][] coded, values) = ValueCodes.Of([main, .. others.Select(reader.ReadAlias)]);
        columns = coded[..(1 + aliases.Length)];
        swapped = swapsWith is null ? null : coded[^1];
        grader = ValueGrader.For(comparison, values);

        Codes = Array.ConvertAll(columns[0], code => code >= 0 && grader.IsWhole(code) ? code : -1);
        shares = new double[values.Length];
        MeasureShares();
    }

    public string Name => comparison.Column;

    public FieldKind Kind => comparison.Kind;

    public Grade[] Grades => grader.Grades;

    /// <summary>Each record's value, or −1 if it is not known in full.</summary>
    public int[] Codes { get; }

    /// <summary>Each record's value as it was written.</summary>
    public string?[] Written { get; }

    public bool HasHalves => Kind is FieldKind.Name or FieldKind.Date;

    /// <summary>Whether two records can have the same value although their <see cref="Codes"/> differ.</summary>
    public bool HasAliases => columns.Length > 1 || MaySwap;

    public bool MaySwap => swapped is not null;

    /// <summary>Whether strangers often agree on it, as they do on sex.</summary>
    public bool IsWeak => typicalShare > WeakShare;

    /// <summary>Codes in which a partial value, and the lack of one, are values too.</summary>
    public int[] CodesWithGaps() => Array.ConvertAll(columns[0], code => code + 1);

    /// <summary>Each record's value by another field's code for it, or −1 if that field never has it.</summary>
    public int[] CodesAs(Field other)
    {
        Dictionary<string, int> known = other.values.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int[] theirs = Array.ConvertAll(values, value => known.GetValueOrDefault(value, -1));
        return Array.ConvertAll(Codes, code => code < 0 ? -1 : theirs[code]);
    }

    /// <summary>The share of the records that have a record's value; 1 if that is not known in full.</summary>
    public double ShareOf(int record) => Codes[record] < 0 ? 1 : shares[Codes[record]];

    public bool Has(int record)
    {
        foreach (int[] column in columns)
        {
            if (column[record] >= 0)
                return true;
        }
        return false;
    }

    /// <summary>Takes some records' values as missing. It is called only before any pair is compared.</summary>
    public void Blank(int[] records)
    {
        foreach (int[] column in columns.Append(Codes).Append(swapped).OfType<int[]>())
        {
            foreach (int record in records)
                column[record] = -1;
        }
        MeasureShares();
    }

    /// <summary>
    /// Parts of the value of which a slip leaves at least one alone; for other kinds of field, the whole.
    /// </summary>
    public IEnumerable<(string Name, int[] Codes)> Halves()
    {
        if (!HasHalves)
            return [(Name, Codes)];

        int[] Part(Func<string, string> cut)
        {
            int[] parts = Linkage.Codes.Of(
                values.Select(value => cut(value.Replace(" ", "", StringComparison.Ordinal)))
            );
            return Array.ConvertAll(Codes, code => code < 0 ? -1 : parts[code]);
        }

        int length = Kind == FieldKind.Date ? DateHalf : NameHalf;
        int[] starts = Part(value => value[..Math.Min(length, value.Length)]);
        int[] ends = Part(value => value[^Math.Min(length, value.Length)..]);
        return [($"start of {Name}", starts), ($"end of {Name}", ends)];
    }

    /// <summary>Codes for this value and the one that it can change places with, in either order; or null.</summary>
    public int[]? EitherOrder() =>
        swapped is null
            ? null
            : Linkage.Codes.Combine([
                [.. Codes.Zip(swapped, Math.Min)],
                [.. Codes.Zip(swapped, Math.Max)],
            ]);

    /// <summary>The best agreement of two records, over their aliases too. Grade 0 is the same value.</summary>
    [MethodImpl(Jit.Hot)]
    public int Grade(int a, int b)
    {
        if (swapped is not null && AreSwapped(a, b))
            return Of(columns[0][a], swapped[b]);

        int best = Missing;
        foreach (int[] first in columns)
        {
            foreach (int[] second in columns)
                best = Math.Min(best, Of(first[a], second[b]));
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

        // Otherwise the value was in the other column.
        return typicalShare / (double.IsFinite(share) ? share : Math.Max(shares[columns[0][a]], typicalShare));
    }

    /// <summary>
    /// For a pair whose values are close: a share of the records to which the chance of that, in strangers, is
    /// proportional. For names it is the commoner's, whose misspellings are common too. For dates it is the rarer
    /// year's.
    /// </summary>
    public double ShareIfClose(int a, int b)
    {
        if (Kind == FieldKind.Date)
        {
            // Through an alias, a date is taken as common.
            bool areMain = Codes[a] >= 0 && Codes[b] >= 0;
            return areMain ? Math.Min(yearShares[Codes[a]], yearShares[Codes[b]]) : 1;
        }

        double Share(int code) => code < 0 ? 0 : shares[code];
        double share = 1.0 / Codes.Length;
        foreach (int[] column in columns)
            share = Math.Max(share, Math.Max(Share(column[a]), Share(column[b])));
        return share;
    }

    [MethodImpl(Jit.Inline)]
    private int Of(int first, int second) => first < 0 || second < 0 ? Missing : grader.GradeOf(first, second);

    // Both fields come to the same decision, so that one shared name is never counted twice.
    private bool AreSwapped(int a, int b)
    {
        int[] own = columns[0];
        int one = Of(own[a], swapped![b]);
        if (one > WorstIfSwapped)
            return false;

        int other = Of(swapped[a], own[b]);
        return other <= WorstIfSwapped && one + other < Of(own[a], own[b]) + Of(swapped[a], swapped[b]);
    }

    private void MeasureShares()
    {
        Array.Clear(shares);
        double present = columns.Sum(column => column.Count(code => code >= 0 && grader.IsWhole(code)));
        foreach (int code in columns.SelectMany(column => column).Where(code => code >= 0 && grader.IsWhole(code)))
            shares[code] += 1 / present;
        typicalShare = Vectors.Dot(shares, shares);
        if (Kind != FieldKind.Date)
            return;

        int[] years = Linkage.Codes.Of(values.Select(value => value[..DateHalf]));
        double[] ofYear = new double[years.Length];
        for (int code = 0; code < years.Length; code++)
            ofYear[years[code]] += shares[code];
        yearShares = Vectors.Pick(ofYear, years);
    }
}
