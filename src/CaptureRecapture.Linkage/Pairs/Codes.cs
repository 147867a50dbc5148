using System.Buffers;
using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>Columns as whole numbers, equal where the values are, and −1 where a value is missing.</summary>
internal static class Codes
{
    /// <summary>Codes some values. Columns that share a codebook can be compared with each other.</summary>
    public static int[] Of(IEnumerable<string?> values, Codebook<string>? codebook = null)
    {
        codebook ??= new Codebook<string>();
        return [.. values.Select(value => value is null ? -1 : codebook.CodeOf(value))];
    }

    /// <summary>A number for each distinct combination of codes, or −1 where any is missing.</summary>
    public static int[] Combine(IEnumerable<int[]> columns)
    {
        int[][] all = [.. columns];
        int[] combined = new int[all[0].Length];
        Combine(all, combined);
        return combined;
    }

    /// <summary>The same, into a buffer.</summary>
    public static void Combine(int[][] columns, int[] combined)
    {
        columns[0].CopyTo(combined, 0);
        foreach (int[] column in columns.AsSpan(1))
            Refine(combined, column);
    }

    /// <summary>The records that have a code, by their codes and then in their own order.</summary>
    public static int[] Order(int[] codes)
    {
        int[] order = new int[codes.Length];
        return order[..Order(codes, order)];
    }

    /// <summary>The records that share each code, in order, for the codes that several have.</summary>
    public static int[][] Blocks(int[] codes)
    {
        IEnumerable<int> present = Enumerable.Range(0, codes.Length).Where(record => codes[record] >= 0);
        return
        [
            .. present
                .GroupBy(record => codes[record])
                .Where(block => block.Count() > 1)
                .Select(block => block.ToArray()),
        ];
    }

    // A counting sort. Gives the number of records written.
    [MethodImpl(Jit.Hot)]
    private static int Order(int[] codes, int[] order)
    {
        int size = codes.Max() + 2;
        int[] next = ArrayPool<int>.Shared.Rent(size);
        Array.Clear(next, 0, size);
        foreach (int code in codes)
        {
            if (code >= 0)
                next[code + 1]++;
        }

        for (int code = 1; code < size; code++)
            next[code] += next[code - 1];
        int count = next[size - 1];
        for (int record = 0; record < codes.Length; record++)
        {
            if (codes[record] >= 0)
                order[next[codes[record]]++] = record;
        }

        ArrayPool<int>.Shared.Return(next);
        return count;
    }

    // Splits each code by another column. The search for blocking keys does this hundreds of times, so it does not
    // hash.
    [MethodImpl(Jit.Hot)]
    private static void Refine(int[] codes, int[] by)
    {
        int size = by.Max() + 1;
        int[] order = ArrayPool<int>.Shared.Rent(codes.Length);
        int count = Order(codes, order);

        // The last new code that each value of the other column got, which counts only within the present block.
        int[] latest = ArrayPool<int>.Shared.Rent(size);
        Array.Fill(latest, -1, 0, size);
        int made = 0;
        int firstOfBlock = 0;
        int block = -1;
        foreach (int record in order.AsSpan(0, count))
        {
            if (codes[record] != block)
            {
                block = codes[record];
                firstOfBlock = made;
            }

            int value = by[record];
            if (value >= 0 && latest[value] < firstOfBlock)
                latest[value] = made++;
            codes[record] = value < 0 ? -1 : latest[value];
        }

        ArrayPool<int>.Shared.Return(order);
        ArrayPool<int>.Shared.Return(latest);
    }
}
