using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaptureRecapture;

/// <summary>A fixed map from a pass's sums to the entries of a vector or matrix.</summary>
internal sealed class Scatter
{
    // Pairs of a sum's position and an entry's.
    private readonly List<int> moves = [];

    public void Add(int sum, int entry)
    {
        if (sum < 0)
            return;
        moves.Add(sum);
        moves.Add(entry);
    }

    /// <summary>
    /// Asks for Xᵀ(column·by), where each predictor has its column from <paramref name="firstColumn"/> on,
    /// and maps it to one row of coefficients for each level of <paramref name="by"/>, from <paramref name="firstRow"/>
    /// on.
    /// </summary>
    public void AddGradient(TileProgram program, int firstColumn, Feature by, int firstRow)
    {
        foreach (Slot slot in program.Design.Slots)
        {
            if (slot.IsOffset)
                continue;
            int column = program.ChannelSum(firstColumn, slot.Channel);
            if (column < 0)
                continue;

            SumAddress address = program.Request(column, by, slot.Feature);
            for (int group = 0; group < by.Levels; group++)
            {
                int rowStart = (firstRow + group) * program.Design.Size;
                for (int level = 0; level < slot.Coefficients.Length; level++)
                {
                    if (slot.Coefficients[level] >= 0)
                        Add(address.At(group, level), rowStart + slot.Coefficients[level]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Apply(double[] sums, double[] target)
    {
        Array.Clear(target);
        ReadOnlySpan<int> pairs = CollectionsMarshal.AsSpan(moves);
        for (int i = 0; i + 1 < pairs.Length; i += 2)
            target[pairs[i + 1]] += sums[pairs[i]];
    }
}
