using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CaptureRecapture;

/// <summary>The vector loops that every likelihood shares.</summary>
internal static unsafe class TileLoops<T>
    where T : struct, ILanes<T>
{
    /// <summary>Copies a feature's rows into the tile, centred and scaled, and pads them with zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Gather(Feature feature, int start, int count, int rows, double* target, nint ahead)
    {
        fixed (double* source = &feature.Values![start])
        {
            double inverse = 1 / feature.Scale;
            T centre = T.Of(feature.Centre);
            T factor = T.Of(inverse);
            nint i = 0;
            for (nint last = count - (2 * T.Count); i <= last; i += 2 * T.Count)
            {
                Fetch(source + i, ahead);
                Fetch(source + i + T.Count, ahead);
                ((T.Load(source + i) - centre) * factor).Store(target + i);
                ((T.Load(source + i + T.Count) - centre) * factor).Store(target + i + T.Count);
            }

            for (; i < rows; i++)
                target[i] = i < count ? (source[i] - feature.Centre) * inverse : 0;
        }
    }

    /// <summary>Copies a response's rows into the tile, and pads them with zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Gather(Response response, int start, int count, int rows, double* target, nint ahead)
    {
        fixed (double* values = response.Values)
        fixed (double* weights = response.Weights)
        fixed (ulong* bits = response.Bits)
        {
            ulong mask = response.Mask;
            ulong pattern = response.Pattern;
            nint i = 0;
            for (; i + T.Count <= count; i += T.Count)
            {
                if (values is not null)
                    Fetch(values + start + i, ahead);
                T value = values is null ? T.Of(1) : T.Load(values + start + i);
                if (weights is not null)
                    value *= T.Load(weights + start + i);
                if (bits is not null)
                    value = T.Where(bits + start + i, mask, pattern, value);
                value.Store(target + i);
            }

            for (; i < rows; i++)
                target[i] = i < count ? response.At(start + (int)i) : 0;
        }
    }

    /// <summary>
    /// Forms a linear combination of columns, four vectors abreast, because each sum is one chain of dependent
    /// additions.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Combine(in Tile tile, Combination sum)
    {
        int[] sources = sum.Sources;
        double[] factors = sum.Factors;
        double* target = tile[sum.Target];
        double* left = sum.Left < 0 ? null : tile[sum.Left];
        double* right = tile[sum.Right];
        double* origin = tile[0];
        nint stride = (nint)(tile[1] - origin);
        for (nint i = 0, end = tile.Rows; i < end; i += 4 * T.Count)
        {
            T a = default;
            T b = default;
            T c = default;
            T d = default;
            for (int j = 0; j < sources.Length; j++)
            {
                double* source = origin + (sources[j] * stride) + i;
                T factor = T.Of(factors[j]);
                a = T.MultiplyAdd(factor, T.Load(source), a);
                b = T.MultiplyAdd(factor, T.Load(source + T.Count), b);
                c = T.MultiplyAdd(factor, T.Load(source + (2 * T.Count)), c);
                d = T.MultiplyAdd(factor, T.Load(source + (3 * T.Count)), d);
            }

            if (left is not null)
            {
                a -= T.Load(left + i) * T.Load(right + i);
                b -= T.Load(left + i + T.Count) * T.Load(right + i + T.Count);
                c -= T.Load(left + i + (2 * T.Count)) * T.Load(right + i + (2 * T.Count));
                d -= T.Load(left + i + (3 * T.Count)) * T.Load(right + i + (3 * T.Count));
            }

            a.Store(target + i);
            b.Store(target + i + T.Count);
            c.Store(target + i + (2 * T.Count));
            d.Store(target + i + (3 * T.Count));
        }
    }

    // The address is only a hint, so it may lie beyond the array.
    [MethodImpl(Jit.Inline)]
    private static void Fetch(double* current, nint ahead)
    {
        if (Sse.IsSupported && ahead > 0)
            Sse.Prefetch1(current + ahead);
    }
}
