using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CaptureRecapture.Linkage;

/// <summary>
/// The stored format in which a person decides the doubtful pairs. Its <c>check</c> column holds the format's version
/// and a digest of the two records, so that decisions are never applied to rows that have moved.
/// </summary>
internal static class ReviewTable
{
    public const string Decision = "decision";

    private const string Check = "check";
    private const string Version = "v1-";
    private const int DigestBytes = 4;

    /// <summary>The columns that name a pair's records, with rows counted from 1.</summary>
    public static Covariate[] PairColumns(StackedLists lists, Edge[] edges) =>
        [
            Covariate.FromText("list1", edges.Select(edge => lists.Names[lists.ListOf[edge.A]])),
            Covariate.FromNumbers("row1", edges.Select(edge => lists.Row(edge.A) + 1.0)),
            Covariate.FromText("list2", edges.Select(edge => lists.Names[lists.ListOf[edge.B]])),
            Covariate.FromNumbers("row2", edges.Select(edge => lists.Row(edge.B) + 1.0)),
            Covariate.FromNumbers("probability", edges.Select(edge => edge.Probability)),
        ];

    /// <param name="lists">The records.</param>
    /// <param name="scores">The pairs, or null if there are none.</param>
    /// <param name="individuals">Each record's individual, in the linkage as it stands.</param>
    /// <param name="doubt">The least chance of being wrong at which a pair is shown.</param>
    public static RecordTable Of(StackedLists lists, ScoredPairs? scores, int[] individuals, double doubt)
    {
        bool IsLinked(Edge edge) => individuals[edge.A] == individuals[edge.B];
        bool IsDoubtful(Edge edge) => (IsLinked(edge) ? 1 - edge.Probability : edge.Probability) >= doubt;
        bool? Decided(Edge edge) => scores!.Decisions.Of(edge.A, edge.B);
        bool IsOpen(Edge edge) =>
            Decided(edge) is null && edge.Probability >= ScoredPairs.Negligible && IsDoubtful(edge);

        // Earlier decisions are kept, so that this table can replace theirs.
        Edge[] edges = scores is null ? [] : [.. scores.Edges.Where(IsOpen), .. scores.Decisions.Edges];
        double[][] bits = Array.ConvertAll(edges, edge => scores!.Weights.Bits(scores.Compare(edge.A, edge.B)));
        IEnumerable<Covariate> SideBySide(Field field, int f) =>
            [
                Covariate.FromText($"{field.Name}.1", edges.Select(edge => field.Written[edge.A])),
                Covariate.FromText($"{field.Name}.2", edges.Select(edge => field.Written[edge.B])),
                Covariate.FromNumbers($"{field.Name}.weight", bits.Select(row => Math.Round(row[f], 1))),
            ];

        Covariate[] columns =
        [
            .. PairColumns(lists, edges),
            Covariate.FromText("linked", edges.Select(edge => Word(IsLinked(edge)))),
            Covariate.FromText(Decision, edges.Select(edge => Word(Decided(edge)))),
            .. (scores?.Weights.Fields ?? []).SelectMany(SideBySide),
            Covariate.FromText(Check, edges.Select(edge => Digest(lists, edge.A, edge.B))),
        ];
        return new RecordTable("review", columns, lists.Origin, [], []);
    }

    public static void RequireKnownFormat(RecordTable table)
    {
        if (table.Find(Check) is not { } checks)
            return;

        int row = checks.FirstRow(row => checks.TextAt(row)?.StartsWith(Version, StringComparison.Ordinal) == false);
        if (row >= 0)
        {
            throw Decisions.Error(
                table,
                row,
                $"has a {Check} that is not of this version's format, which starts with {Version}"
            );
        }
    }

    /// <summary>The two records that a row names, the earlier first.</summary>
    public static (int A, int B) Pair(StackedLists lists, RecordTable table, int row)
    {
        int first = Record(lists, table, row, "list1", "row1");
        int second = Record(lists, table, row, "list2", "row2");
        if (!lists.MayLink(first, second))
        {
            throw Decisions.Error(
                table,
                row,
                "is on two records of one list, or on one record twice. "
                    + $"For the first, name that list in {OptionNames.Of("Linker.Deduplicate")}"
            );
        }

        if (table.Find(Check)?.TextAt(row) is { } check && check != Digest(lists, first, second))
        {
            throw Decisions.Error(
                table,
                row,
                "was made on records that have since moved or changed. "
                    + $"If its rows are still the ones meant, clear its {Check}; otherwise review the pairs afresh"
            );
        }
        return (Math.Min(first, second), Math.Max(first, second));
    }

    private static string? Word(bool? truth) =>
        truth switch
        {
            true => "yes",
            false => "no",
            null => null,
        };

    private static int Record(StackedLists lists, RecordTable table, int row, string listColumn, string rowColumn)
    {
        // A name that could start a formula is written with an apostrophe before it.
        string name = table.Column(listColumn).TextAt(row) ?? "";
        int list = Array.FindIndex(lists.Names, known => known == name || "'" + known == name);
        if (list < 0)
            throw Decisions.Error(table, row, $"has a {listColumn} that is none of {Show.List(lists.Names)}");

        Covariate rows = table.Column(rowColumn);
        bool isNumber = int.TryParse(
            rows.IsNumeric ? Show.Exact(rows.NumberAt(row)) : rows.TextAt(row),
            CultureInfo.InvariantCulture,
            out int number
        );
        if (!isNumber || number < 1 || number > lists.Size(list))
            throw Decisions.Error(table, row, $"needs a {rowColumn} from 1 to {Show.Count(lists.Size(list))}");
        return lists.Start(list) + number - 1;
    }

    // Of every value in both records, as its text, each followed by a line feed.
    private static string Digest(StackedLists lists, int a, int b)
    {
        IEnumerable<string?> Values(int record) =>
            lists.Tables[lists.ListOf[record]].Columns.Select(column => column.TextAt(lists.Row(record)));

        byte[] text = Encoding.UTF8.GetBytes(string.Concat(Values(a).Concat(Values(b)).Select(value => value + "\n")));
        return Version + Convert.ToHexStringLower(SHA256.HashData(text), 0, DigestBytes);
    }
}
