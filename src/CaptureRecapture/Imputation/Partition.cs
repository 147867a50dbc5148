using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Some rows, sorted into classes that are numbered in the order of their first rows.</summary>
internal sealed class Partition
{
    private readonly int[] starts;
    private readonly int[] members;

    /// <summary>The classes of rows that agree on every one of some columns of codes, which are −1 or more.</summary>
    [MethodImpl(Jit.Hot)]
    public Partition(int rows, IEnumerable<int[]> columns)
    {
        ClassOfRow = new int[rows];
        Count = Math.Min(1, rows);
        foreach (int[] codes in columns)
        {
            var classes = new Codebook<long>();
            for (int row = 0; row < rows; row++)
                ClassOfRow[row] = classes.CodeOf(((codes[row] + 1L) * Count) + ClassOfRow[row]);
            Count = classes.Count;
        }

        // A counting sort.
        starts = new int[Count + 1];
        foreach (int index in ClassOfRow)
            starts[index + 1]++;
        for (int index = 0; index < Count; index++)
            starts[index + 1] += starts[index];
        int[] next = [.. starts];
        members = new int[rows];
        for (int row = 0; row < rows; row++)
            members[next[ClassOfRow[row]]++] = row;
    }

    public int Count { get; }

    public int[] ClassOfRow { get; }

    /// <summary>A class's rows, in order.</summary>
    public ReadOnlySpan<int> this[int index] => members.AsSpan(starts[index]..starts[index + 1]);
}
