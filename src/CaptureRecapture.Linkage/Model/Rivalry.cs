using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>
/// Turns pairs' odds into probabilities, given that a record has at most one partner on a list that has no repeats. Two
/// equal candidates for one record thus get a half each. It is belief propagation, which is exact unless the pairs form
/// loops.
/// </summary>
internal sealed class Rivalry
{
    // Few chains of rivals are longer than this.
    private const int Rounds = 8;

    // Odds this near each other are a tie.
    private const double Tie = 1e-9;

    // Each pair has two ends, at 2i and 2i + 1. The ends that compete, for one record and one other list, share a slot.
    private readonly int[] slots;
    private readonly int slotCount;

    public Rivalry(StackedLists lists, ComparedPair[] pairs)
    {
        var codes = new Codebook<(int, int)>();
        int Slot(int record, int partner, int end)
        {
            int list = lists.ListOf[partner];
            return codes.CodeOf(lists.MayRepeat[list] ? (end, -1) : (record, list));
        }

        slots = new int[2 * pairs.Length];
        foreach ((int i, ComparedPair pair) in pairs.Index())
        {
            slots[2 * i] = Slot(pair.A, pair.B, 2 * i);
            slots[(2 * i) + 1] = Slot(pair.B, pair.A, (2 * i) + 1);
        }
        slotCount = codes.Count;
    }

    /// <summary>Each pair's probability, from its odds if it had no rivals.</summary>
    [MethodImpl(Jit.Hot)]
    public double[] Probabilities(double[] odds)
    {
        // For each end, the chance that no rival takes its slot.
        double[] free = new double[slots.Length];
        Array.Fill(free, 1);
        double[] probabilities = new double[odds.Length];

        // A slot's strongest claim is kept apart from the sum of the rest, which would lose its digits beside it.
        double[] strongest = new double[slotCount];
        double[] rest = new double[slotCount];
        for (int pass = 0; pass < 2 * Rounds; pass++)
        {
            Array.Clear(strongest);
            Array.Clear(rest);
            for (int end = pass % 2; end < slots.Length; end += 2)
            {
                double claim = odds[end / 2] * free[end ^ 1];
                rest[slots[end]] += Math.Min(claim, strongest[slots[end]]);
                strongest[slots[end]] = Math.Max(claim, strongest[slots[end]]);
            }

            for (int end = pass % 2; end < slots.Length; end += 2)
            {
                double claim = odds[end / 2] * free[end ^ 1];
                double rivals = rest[slots[end]] + (strongest[slots[end]] - claim);
                free[end] = 1 / (1 + rivals);

                // In a loop the two ends can disagree, and neither slot may be given more than it holds.
                double probability = claim / (1 + rivals + claim);
                probabilities[end / 2] = pass % 2 == 0 ? probability : Math.Min(probability, probabilities[end / 2]);
            }
        }
        return probabilities;
    }

    /// <summary>
    /// For each pair, its probability together with those of any rivals that fit exactly as well; but no more than it
    /// would have with no rivals, or a blank record would tie with everybody.
    /// </summary>
    public double[] WithTies(double[] odds, double[] probabilities)
    {
        double[] best = new double[slotCount];
        for (int end = 0; end < slots.Length; end++)
            best[slots[end]] = Math.Max(best[slots[end]], odds[end / 2]);

        bool IsBest(int end) => odds[end / 2] >= (1 - Tie) * best[slots[end]];
        double[] sums = new double[slotCount];
        for (int end = 0; end < slots.Length; end++)
            sums[slots[end]] += IsBest(end) ? probabilities[end / 2] : 0;

        double Of(int end) => IsBest(end) ? sums[slots[end]] : probabilities[end / 2];
        double Alone(int i) => Math.Max(probabilities[i], odds[i] / (1 + odds[i]));
        return Vectors.Generate(odds.Length, i => Math.Min(Alone(i), Math.Max(Of(2 * i), Of((2 * i) + 1))));
    }

    /// <summary>
    /// For pairs that are drawn in some order: each one's chance, given that no earlier rival was drawn. Each is then
    /// drawn about as often as its probability says.
    /// </summary>
    public double[] IfStillFree(double[] probabilities, int[] order)
    {
        double[] taken = new double[slotCount];
        double[] chances = new double[probabilities.Length];
        foreach (int i in order)
        {
            double free = Math.Max(0, 1 - taken[slots[2 * i]]) * Math.Max(0, 1 - taken[slots[(2 * i) + 1]]);
            chances[i] = probabilities[i] < free ? probabilities[i] / free : 1;
            taken[slots[2 * i]] += probabilities[i];
            taken[slots[(2 * i) + 1]] += probabilities[i];
        }
        return chances;
    }
}
