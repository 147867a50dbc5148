using System.Runtime.CompilerServices;

namespace CaptureRecapture.IO;

/// <summary>A list that grows without doubling, so that a large file needs no more than twice its columns' memory.</summary>
internal sealed class Chunks<T>
{
    private const int Largest = 1 << 17;

    private readonly List<T[]> full = [];
    private T[] current = new T[16];
    private int used;

    public int Count { get; private set; }

    [MethodImpl(Jit.Inline)]
    public void Add(T value)
    {
        if (used == current.Length)
            Grow();
        current[used++] = value;
        Count++;
    }

    /// <summary>Moves the values into one array.</summary>
    public T[] Take()
    {
        T[] all = GC.AllocateUninitializedArray<T>(Count);
        int at = 0;
        foreach (T[] chunk in full)
        {
            chunk.CopyTo(all, at);
            at += chunk.Length;
        }

        current.AsSpan(0, used).CopyTo(all.AsSpan(at));
        full.Clear();
        return all;
    }

    private void Grow()
    {
        full.Add(current);
        (current, used) = (GC.AllocateUninitializedArray<T>(Math.Min(Largest, 2 * current.Length)), 0);
    }
}
