using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The rows that imputation cannot tell apart. A chain works on one row of counts for each such group, so it costs the
/// same, and draws the same, whether the file has counts or individuals.
/// </summary>
internal sealed class AlikeRows
{
    // Dealing takes a ticket for each individual, so a row with more than this is a group of its own.
    private const int MostTickets = 10_000;

    private readonly CodedData coded;
    private readonly Partition groups;

    public AlikeRows(CodedData coded)
    {
        this.coded = coded;
        CaptureData data = coded.Data;
        IEnumerable<int[]> levels = coded.CompleteSources.Concat(coded.Incomplete).Select(coded.LevelsOf);
        int[] apart = Vectors.Generate(data.RowCount, row => data.CountAt(row) > MostTickets ? row : -1);
        groups = new Partition(data.RowCount, [.. levels, apart]);

        double[] counts = new double[groups.Count];
        for (int row = 0; row < data.RowCount; row++)
            counts[groups.ClassOfRow[row]] += data.CountAt(row);
        int[] firstRows = Vectors.Generate(groups.Count, index => groups[index][0]);
        int[]? LevelsOf(ImputedColumn column) => column.IsIncomplete ? Vectors.Pick(column.Levels, firstRows) : null;
        Table = new ImputationTable(firstRows, counts, Array.ConvertAll(coded.Columns, LevelsOf));
    }

    /// <summary>A row for each group, with −1 for each missing level. Its origin is the group's first row.</summary>
    public ImputationTable Table { get; }

    /// <summary>
    /// Deals each group's imputed individuals to its rows at random. The result has all the data's rows in order, and
    /// gives every value by its donor's row. A known value is its own donor.
    /// </summary>
    /// <param name="imputed">The groups that have missing values, with a donor for each of those.</param>
    /// <param name="random">The random numbers.</param>
    [MethodImpl(Jit.Hot)]
    public ImputationTable Deal(ImputationTable imputed, RandomStream random)
    {
        CaptureData data = coded.Data;
        var hands = new List<(int Piece, double Count)>?[data.RowCount];
        var byGroup = new Partition(imputed.Length, [imputed.Origins]);
        for (int index = 0; index < byGroup.Count; index++)
        {
            ReadOnlySpan<int> pieces = byGroup[index];
            ReadOnlySpan<int> members = groups[groups.ClassOfRow[imputed.Origins[pieces[0]]]];
            if (members.Length == 1)
                hands[members[0]] = [.. pieces.ToArray().Select(piece => (piece, imputed.Counts[piece]))];
            else
                DealTickets(Tickets(pieces, imputed.Counts, random), members, hands);
        }

        List<int> rows = new(data.RowCount);
        List<int> dealt = new(data.RowCount);
        List<double> counts = new(data.RowCount);
        void Add(int row, int piece, double count)
        {
            rows.Add(row);
            dealt.Add(piece);
            counts.Add(count);
        }

        for (int row = 0; row < hands.Length; row++)
        {
            if (hands[row] is not { } hand)
            {
                Add(row, -1, data.CountAt(row));
                continue;
            }
            foreach ((int piece, double count) in hand)
                Add(row, piece, count);
        }

        int[]? Donors(ImputedColumn column, int position)
        {
            if (imputed.Drawn[position] is not { } donors)
                return null;
            return Vectors.Generate(rows.Count, i => column.Levels[rows[i]] < 0 ? donors[dealt[i]] : rows[i]);
        }

        return new ImputationTable([.. rows], [.. counts], [.. coded.Columns.Select(Donors)]);
    }

    // Each individual's piece, shuffled.
    private static int[] Tickets(ReadOnlySpan<int> pieces, double[] counts, RandomStream random)
    {
        int[] tickets = [.. pieces.ToArray().SelectMany(piece => Enumerable.Repeat(piece, (int)counts[piece]))];
        random.Shuffle(tickets);
        return tickets;
    }

    [MethodImpl(Jit.Hot)]
    private void DealTickets(Span<int> tickets, ReadOnlySpan<int> rows, List<(int Piece, double Count)>?[] hands)
    {
        foreach (int row in rows)
        {
            Span<int> own = tickets[..(int)coded.Data.CountAt(row)];
            tickets = tickets[own.Length..];
            own.Sort();
            List<(int Piece, double Count)> hand = [];
            foreach (int piece in own)
            {
                if (hand.Count > 0 && hand[^1].Piece == piece)
                    hand[^1] = (piece, hand[^1].Count + 1);
                else
                    hand.Add((piece, 1));
            }
            hands[row] = hand;
        }
    }
}
