using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The log marginal likelihood Ψ of each margin of the table, as the number unobserved varies. That number falls in one
/// cell of each margin, so all the rest is a constant.
/// </summary>
internal sealed class MarginLikelihoods
{
    private readonly double observed;

    // For each set of lists: the cell of those on none of them, with its prior weight; and the rest of Ψ.
    private readonly double[] emptyCells;
    private readonly double[] constants;

    /// <param name="table">The counts.</param>
    /// <param name="delta">The prior weight of each cell of the whole table.</param>
    public MarginLikelihoods(HistoryCounts table, double delta)
    {
        observed = table.Observed;
        emptyCells = new double[1 << table.Lists];
        constants = new double[emptyCells.Length];
        for (int set = 0; set < emptyCells.Length; set++)
        {
            double weight = delta * (emptyCells.Length >> int.PopCount(set));
            Dictionary<ulong, double> margin = table.Margin((ulong)set);
            margin.Remove(0, out double onNone);
            emptyCells[set] = onNone + weight;
            constants[set] =
                margin.Values.Sum(count => SpecialFunctions.GammaLn(count + weight))
                - ((margin.Count + 1) * SpecialFunctions.GammaLn(weight));
        }
    }

    /// <summary>The number of sets of lists.</summary>
    public int Sets => emptyCells.Length;

    /// <summary>
    /// Each set's Ψ at one number unobserved. The empty set's is 0, so its place holds what all graphs share: the log
    /// of N!/(n₀! N).
    /// </summary>
    public double[] At(double unobserved)
    {
        double Whole(int set) => constants[set] + SpecialFunctions.GammaLn(emptyCells[set] + unobserved);

        double ofNoList = Whole(0);
        double[] values = Vectors.Generate(Sets, set => Whole(set) - ofNoList);
        values[0] = Special.LogFactorialRatio(unobserved, observed - 1);
        return values;
    }

    /// <summary>Writes the same for consecutive numbers, with a row for each set, padded to whole vectors.</summary>
    public void Fill(double first, int length, double[][] rows)
    {
        double[] starts = At(first);
        Accumulate(starts[0], observed + first, first + 1, length, rows[0]);
        for (int set = 1; set < Sets; set++)
            Accumulate(starts[set], emptyCells[set] + first, emptyCells[0] + first, length, rows[set]);
    }

    // A difference of two log-gammas, whose arguments both go up in steps of one.
    [MethodImpl(Jit.Hot)]
    private static void Accumulate(double start, double above, double below, int length, double[] row)
    {
        for (int i = 0; i < length; i += Vector<double>.Count)
            Vector.Log(Vector.CreateSequence(above + i, 1) / Vector.CreateSequence(below + i, 1)).CopyTo(row, i);

        double value = start;
        for (int i = 0; i < length; i++)
        {
            double step = row[i];
            row[i] = value;
            value += step;
        }
    }
}
