using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Uniform draws for chains that run in the lanes of a vector, each from its own stream.</summary>
internal sealed class LaneRandom<T>(RandomStream[] streams)
    where T : unmanaged, ILanes<T>
{
    private const int Words = 64;

    private readonly LaneArray<T> uniforms = new(2 * Words);
    private int left;

    /// <summary>A draw between 0 and 1, and never either.</summary>
    [MethodImpl(Jit.Inline)]
    public T Uniform()
    {
        if (left == 0)
            Refill();
        return uniforms[--left];
    }

    /// <summary>
    /// A step up or down, whose size is spread evenly on the log scale. Steps of every size then need no tuning.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public T Step(T logSmallest, T logLargest)
    {
        T signed = (T.Of(2) * Uniform()) - T.Of(1);
        T sign = T.IfPositive(signed, T.Of(1), T.Of(-1));
        return sign * LaneMath.Exp(T.MultiplyAdd(sign * signed, logLargest - logSmallest, logSmallest));
    }

    // Each word gives two draws of 32 bits.
    [MethodImpl(Jit.Hot)]
    private void Refill()
    {
        const double Unit = 1.0 / (1L << 32);
        Span<ulong> words = stackalloc ulong[Words];
        for (int lane = 0; lane < T.Count; lane++)
        {
            streams[lane].Fill(words);
            for (int i = 0; i < Words; i++)
            {
                uniforms[2 * i, lane] = ((long)(words[i] >> 32) + 0.5) * Unit;
                uniforms[(2 * i) + 1, lane] = ((long)(uint)words[i] + 0.5) * Unit;
            }
        }
        left = 2 * Words;
    }
}
