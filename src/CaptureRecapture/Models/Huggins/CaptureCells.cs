using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Observed and expected counts of individuals, sorted by something about their histories. Cell 0 is for those never
/// caught, and expects nobody.
/// </summary>
internal sealed class CaptureCells
{
    private readonly int lists;
    private readonly Kind kind;

    // One individual's chance of being in each cell.
    private readonly double[] chances;

    public CaptureCells(int lists, Kind kind)
    {
        this.lists = lists;
        this.kind = kind;
        int size = kind == Kind.History ? 1 << lists : lists + 1;
        chances = new double[size];
        Observed = new double[size];
        Expected = new double[size];
    }

    public enum Kind
    {
        History,
        Captures,
        FirstCapture,
    }

    public double[] Observed { get; }

    public double[] Expected { get; }

    /// <summary>A row's chance on each list and then, with a behavioural response, its chances of recapture.</summary>
    public static void Chances(Design design, double[] coefficients, int row, double[] into)
    {
        design.PredictRow(coefficients, row, into);
        foreach (ref double chance in into.AsSpan())
            chance = LaneMath.Logistic(chance);
    }

    /// <summary>The chance on a list, among a row's <see cref="Chances"/>, for one already caught.</summary>
    public static double Again(double[] byLayer, int lists, int list) =>
        list > 0 && byLayer.Length > lists ? byLayer[lists + list - 1] : byLayer[list];

    public void Observe(ulong history, double count)
    {
        int cell = kind switch
        {
            Kind.History => (int)history,
            Kind.Captures => BitOperations.PopCount(history),
            _ => BitOperations.TrailingZeroCount(history) + 1,
        };
        Observed[cell] += count;
    }

    /// <summary>Adds what some individuals who were seen are expected to have done, one list at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public void Expect(double[] byLayer, double count)
    {
        Array.Clear(chances);
        chances[0] = 1;
        for (int k = 0; k < lists; k++)
        {
            // Those whom this list catches move from each of the first cells to the cell a step further on.
            (int cells, int step) = kind switch
            {
                Kind.History => (1 << k, 1 << k),
                Kind.Captures => (k + 1, 1),
                _ => (1, k + 1),
            };
            double again = Again(byLayer, lists, k);
            for (int cell = cells - 1; cell >= 0; cell--)
            {
                double caught = chances[cell] * (cell == 0 ? byLayer[k] : again);
                chances[cell + step] += caught;
                chances[cell] -= caught;
            }
        }

        chances[0] = 0;
        Vectors.AddScaled(Expected, count / Vectors.Sum(chances), chances);
    }

    public void Clear()
    {
        Array.Clear(Observed);
        Array.Clear(Expected);
    }
}
