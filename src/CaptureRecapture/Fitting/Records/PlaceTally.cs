using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Counts, for each row, how many of its places a mask is true in. No count passes a byte, so four masks share one
/// word, and one run over the places serves them all.
/// </summary>
/// <param name="starts">Row i has the places from starts[i] up to starts[i + 1].</param>
/// <param name="places">The length of the masks, which has a vector to spare.</param>
internal sealed unsafe class PlaceTally(int[] starts, int places)
{
    private const int BitsForEach = 8;

    // For each place, a byte for each waiting mask; and the sum of those words over the places before it.
    private readonly uint[] packed = new uint[places];
    private readonly uint[] running = new uint[places + 1];
    private readonly uint[] byRow = new uint[starts.Length];

    // Where the waiting masks' counts go.
    private readonly double[][] targets = new double[sizeof(uint)][];
    private int waiting;

    /// <summary>
    /// Asks for a mask's counts, which are there after <see cref="Finish"/>. The mask is free at once.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Add(uint[] masks, double[] counts)
    {
        if (waiting == targets.Length)
            Finish();

        var one = new Vector<uint>(1u << (BitsForEach * waiting));
        var kept = new Vector<uint>(waiting == 0 ? 0 : uint.MaxValue);
        fixed (uint* mask = masks)
        fixed (uint* word = packed)
        {
            for (nint i = 0, end = starts[^1]; i < end; i += Vector<uint>.Count)
                ((Vector.Load(word + i) & kept) | (Vector.Load(mask + i) & one)).Store(word + i);
        }
        targets[waiting++] = counts;
    }

    [MethodImpl(Jit.Hot)]
    public void Finish()
    {
        // Differences of a running sum count a row's places without a loop for each. Its overflow cancels.
        fixed (uint* word = packed)
        fixed (uint* sums = running)
        fixed (int* start = starts)
        fixed (uint* tally = byRow)
        {
            uint sum = 0;
            for (nint place = 0, end = starts[^1]; place < end; place += 2)
            {
                sum += word[place];
                sums[place + 1] = sum;
                sum += word[place + 1];
                sums[place + 2] = sum;
            }

            uint previous = 0;
            for (nint row = 0, end = starts.Length - 1; row < end; row++)
            {
                uint next = sums[start[row + 1]];
                tally[row] = next - previous;
                previous = next;
            }
        }

        for (int mask = 0; mask < waiting; mask++)
            Unpack(BitsForEach * mask, targets[mask]);
        waiting = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void Unpack(int shift, double[] counts)
    {
        var lowest = new Vector<uint>(byte.MaxValue);
        fixed (uint* tally = byRow)
        fixed (double* count = counts)
        {
            nint row = 0;
            for (; row + Vector<uint>.Count <= counts.Length; row += Vector<uint>.Count)
            {
                Vector<int> whole = Vector.AsVectorInt32((Vector.Load(tally + row) >>> shift) & lowest);
                Vector.Widen(Vector.ConvertToSingle(whole), out Vector<double> lower, out Vector<double> upper);
                lower.Store(count + row);
                upper.Store(count + row + Vector<double>.Count);
            }

            for (; row < counts.Length; row++)
                count[row] = (tally[row] >>> shift) & byte.MaxValue;
        }
    }
}
