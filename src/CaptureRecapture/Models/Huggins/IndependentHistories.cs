using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Histories that are built one list at a time, each of which may depend on having been caught before.
/// </summary>
internal sealed class IndependentHistories(Design design, int lists) : RowHistories(design)
{
    // The chance on each list and then, with a behavioural response, the chances of recapture.
    private readonly double[] chances = new double[design.Predictors];

    // The chance of being seen from each list on, and how many have been caught so many times so far.
    private readonly double[] seenFrom = new double[lists + 1];
    private readonly double[] caughtTimes = new double[lists + 1];

    private bool IsBehavioural => chances.Length > lists;

    /// <summary>Gives the cells one individual's chances, from those of each layer.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Spread(CaptureCells cells, double[] chances, int lists)
    {
        double[] ofCell = cells.StartIndividual();
        for (int k = 0; k < lists; k++)
        {
            // Those whom this list catches move from each of the first cells to the cell a step further on.
            (int first, int step) = cells.Sorting switch
            {
                CaptureCells.Kind.History => (1 << k, 1 << k),
                CaptureCells.Kind.Captures => (k + 1, 1),
                _ => (1, k + 1),
            };
            double again = Again(chances, lists, k);
            for (int cell = first - 1; cell >= 0; cell--)
            {
                double caught = ofCell[cell] * (cell == 0 ? chances[k] : again);
                ofCell[cell + step] += caught;
                ofCell[cell] -= caught;
            }
        }
    }

    public override void Expect(CaptureCells cells, double count)
    {
        Spread(cells, chances, lists);
        cells.ExpectSeen(count);
    }

    public override void Draw(
        double count,
        RandomStream random,
        double[] responses,
        CaptureCells byCaptures,
        CaptureCells byFirstCapture
    )
    {
        for (int k = lists - 1; k >= 0; k--)
            seenFrom[k] = chances[k] + ((1 - chances[k]) * seenFrom[k + 1]);

        Array.Clear(caughtTimes);
        caughtTimes[0] = count;
        responses[0] = count;
        for (int k = 0; k < lists; k++)
        {
            double onList = 0;
            double caught = 0;
            for (int times = k; times >= 0; times--)
            {
                // One who has not been caught yet is known to be caught now or later.
                double chance = times == 0 ? chances[k] / seenFrom[k] : Again(chances, lists, k);
                caught = caughtTimes[times] == 0 ? 0 : random.Binomial(caughtTimes[times], chance);
                caughtTimes[times] -= caught;
                caughtTimes[times + 1] += caught;
                onList += caught;
            }

            // The last to be drawn were the first captures.
            responses[1 + k] = onList;
            byFirstCapture.Observed[k + 1] += caught;
            if (IsBehavioural)
                responses[1 + lists + k] = caught;
        }
        Vectors.AddScaled(byCaptures.Observed, 1, caughtTimes);
    }

    protected override void Prepare()
    {
        for (int layer = 0; layer < chances.Length; layer++)
            chances[layer] = LaneMath.Logistic(Predictors[layer]);
    }

    // The chance on a list for one already caught.
    private static double Again(double[] chances, int lists, int list) =>
        list > 0 && chances.Length > lists ? chances[lists + list - 1] : chances[list];
}
