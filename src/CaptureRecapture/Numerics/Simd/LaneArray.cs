using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>An array of vectors, none of which straddles a cache line. Positions are not checked.</summary>
internal readonly unsafe struct LaneArray<T>
    where T : unmanaged, ILanes<T>
{
    private const int LineBytes = 64;

    // Keeps alive what `start` points into.
    private readonly double[] memory;
    private readonly T* start;

    public LaneArray(int length)
    {
        memory = GC.AllocateArray<double>((length * T.Count) + (LineBytes / sizeof(double)), pinned: true);
        start = (T*)(((nint)Unsafe.AsPointer(ref memory[0]) + LineBytes - 1) / LineBytes * LineBytes);
    }

    public ref T this[int position]
    {
        [MethodImpl(Jit.Inline)]
        get => ref start[position];
    }

    public ref double this[int position, int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => ref ((double*)(start + position))[lane];
    }
}
