using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// A list that hands over its array. When the expected size is right, as it is for most files, nothing is copied.
/// </summary>
internal sealed class ColumnBuffer<T>(int expected)
{
    private T[] values = [];

    public int Count { get; private set; }

    [MethodImpl(Jit.Inline)]
    public void Add(T value)
    {
        if (Count == values.Length)
            Array.Resize(ref values, Math.Max(expected, Count + 1 + (Count / 2)));
        values[Count++] = value;
    }

    public void AddRange(ReadOnlySpan<T> more)
    {
        if (Count + more.Length > values.Length)
            Array.Resize(ref values, Math.Max(expected, Count + more.Length + (Count / 2)));
        more.CopyTo(values.AsSpan(Count));
        Count += more.Length;
    }

    public T[] Take()
    {
        Array.Resize(ref values, Count);
        return values;
    }
}
