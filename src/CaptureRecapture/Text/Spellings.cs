using System.Runtime.InteropServices;
using System.Text;

namespace CaptureRecapture;

/// <summary>
/// How a column's numbers were written. The reader cannot know which columns will serve as labels, where 12.10 is not
/// 12.1 and 007 is not 7. A string for every cell would be dear, so only the cells that differ from their number's
/// shortest form are stored.
/// </summary>
internal sealed class Spellings
{
    private readonly Store store;

    // Each row's position in the store, or null if they are the same.
    private readonly int[]? positions;

    private Spellings(Store store, int[]? positions)
    {
        this.store = store;
        this.positions = positions;
    }

    /// <summary>The spellings of some numbers, or null if each is in its shortest form.</summary>
    public static Spellings? Of(double[] numbers, Func<int, string?> spelling)
    {
        var builder = new Builder();
        for (int row = 0; row < numbers.Length; row++)
        {
            if (spelling(row) is { } text && text != Show.Exact(numbers[row]))
                builder.Add(row, text);
        }
        return builder.Count == 0 ? null : builder.Build(numbers, '.');
    }

    /// <summary>The text of a row that has a value.</summary>
    public string TextAt(int row)
    {
        int position = positions?[row] ?? row;
        int stored = store.Rows.BinarySearch(position);

        // Adding zero turns −0 into 0.
        if (stored < 0)
            return Show.Exact(store.Numbers[position] + 0.0).Replace('.', store.Separator);
        int start = stored == 0 ? 0 : store.Ends[stored - 1];
        return Encoding.UTF8.GetString(CollectionsMarshal.AsSpan(store.Bytes)[start..store.Ends[stored]]);
    }

    /// <summary>The stored spellings, one after another.</summary>
    public byte[] Bytes() => [.. store.Bytes];

    /// <summary>All that says which of those belongs to which row.</summary>
    public int[] Layout() => [store.Separator, .. store.Rows, .. store.Ends, .. positions ?? []];

    /// <summary>The given rows, with −1 for one that has no value.</summary>
    public Spellings Pick(int[] rows)
    {
        if (positions is null)
            return new Spellings(store, rows);
        return new Spellings(store, Array.ConvertAll(rows, row => row < 0 ? row : positions[row]));
    }

    /// <summary>Collects the unusual spellings, in the order of their rows.</summary>
    internal sealed class Builder
    {
        private readonly List<int> rows = [];
        private readonly List<int> ends = [];
        private readonly List<byte> bytes = [];

        public int Count => rows.Count;

        public void Add(int row, ReadOnlySpan<char> text)
        {
            int start = bytes.Count;
            CollectionsMarshal.SetCount(bytes, start + Encoding.UTF8.GetByteCount(text));
            Encoding.UTF8.GetBytes(text, CollectionsMarshal.AsSpan(bytes)[start..]);
            ends.Add(bytes.Count);
            rows.Add(row);
        }

        /// <param name="numbers">What the other rows are spelled from.</param>
        /// <param name="separator">The decimal separator that those have.</param>
        public Spellings Build(double[] numbers, char separator) =>
            new(new Store(numbers, separator, rows, ends, bytes), null);
    }

    private sealed record Store(double[] Numbers, char Separator, List<int> Rows, List<int> Ends, List<byte> Bytes);
}
