using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CaptureRecapture;

/// <summary>The vector loops that every likelihood shares.</summary>
internal static unsafe class TileLoops<T>
    where T : struct, ILanes<T>
{
    /// <summary>Copies a feature's rows into the tile, centred and scaled, and pads them with zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Gather(Feature feature, int start, int count, int rows, double* target)
    {
        fixed (double* source = &feature.Values![start])
        {
            double inverse = 1 / feature.Scale;
            T centre = T.Of(feature.Centre), factor = T.Of(inverse);
            nint i = 0;
            for (; i + T.Count <= count; i += T.Count)
            {
                // Dozens of columns are more streams than the hardware follows by itself.
                if (Sse.IsSupported)
                    Sse.Prefetch1(source + i + rows);
                ((T.Load(source + i) - centre) * factor).Store(target + i);
            }

            for (; i < rows; i++)
                target[i] = i < count ? (source[i] - feature.Centre) * inverse : 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Gather(Response response, int start, int count, int rows, double* target)
    {
        fixed (double* values = response.Values, weights = response.Weights)
        fixed (ulong* bits = response.Bits)
        {
            ulong mask = response.Mask, pattern = response.Pattern;
            nint i = 0;
            for (; i + T.Count <= count; i += T.Count)
            {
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

    /// <summary>Runs four vectors abreast, because each sum is one chain of dependent additions.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Combine(in Tile tile, Combination sum)
    {
        int[] sources = sum.Sources;
        double[] factors = sum.Factors;
        double* target = tile[sum.Target], left = sum.Left < 0 ? null : tile[sum.Left], right = tile[sum.Right], origin = tile[0];
        nint stride = (nint)(tile[1] - origin);
        for (nint i = 0, end = tile.Rows; i < end; i += 4 * T.Count)
        {
            T a = default, b = default, c = default, d = default;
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

    /// <summary>Adds this tile to the running sums, which stay as vectors until the end of a chunk. Uses three scratch columns.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Accumulate(in Tile tile, DenseSums[] plan, int scratch, double* running)
    {
        nint rows = tile.Rows;
        foreach (DenseSums sums in plan)
        {
            double* a = Product(tile, sums, 0, scratch), b = Product(tile, sums, 1, scratch), c = Product(tile, sums, 2, scratch);
            int[] partners = sums.Partners;
            int j = 0;
            for (; j + 4 <= partners.Length; j += 4, running += 12 * T.Count)
                Dots<Four>(a, b, c, tile[partners[j]], tile[partners[j + 1]], tile[partners[j + 2]], tile[partners[j + 3]], rows, running);
            if (j < partners.Length)
            {
                Dots<Two>(a, b, c, tile[partners[j]], tile[partners[j + 1]], null, null, rows, running);
                running += 6 * T.Count;
            }
        }
    }

    /// <summary>Moves the running sums to the results, and clears them.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Reduce(DenseSums[] plan, double* running, double[] results)
    {
        foreach (DenseSums sums in plan)
        {
            foreach (int position in sums.Results)
            {
                if (position >= 0)
                    results[position] = T.Load(running).Sum();
                default(T).Store(running);
                running += T.Count;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double* Product(in Tile tile, DenseSums sums, int index, int scratch)
    {
        double* weight = tile[sums.Weights[index]], feature = tile[sums.Features[index]], product = tile[scratch + index];
        if (sums.Features[index] == 0)
            return weight;
        for (nint i = 0, end = tile.Rows; i < end; i += 2 * T.Count)
        {
            (T.Load(weight + i) * T.Load(feature + i)).Store(product + i);
            (T.Load(weight + i + T.Count) * T.Load(feature + i + T.Count)).Store(product + i + T.Count);
        }

        return product;
    }

    // Three by four dot products: twelve sums and four operands fill the sixteen registers of the narrower processors.
    [MethodImpl(Jit.Hot)]
    private static void Dots<TPartners>(double* a, double* b, double* c, double* w, double* x, double* y, double* z, nint rows, double* running)
        where TPartners : struct
    {
        T aw = default, bw = default, cw = default, ax = default, bx = default, cx = default;
        T ay = default, by = default, cy = default, az = default, bz = default, cz = default;
        for (nint i = 0; i < rows; i += T.Count)
        {
            T first = T.Load(a + i), second = T.Load(b + i), third = T.Load(c + i), partner = T.Load(w + i);
            aw = T.MultiplyAdd(first, partner, aw);
            bw = T.MultiplyAdd(second, partner, bw);
            cw = T.MultiplyAdd(third, partner, cw);
            partner = T.Load(x + i);
            ax = T.MultiplyAdd(first, partner, ax);
            bx = T.MultiplyAdd(second, partner, bx);
            cx = T.MultiplyAdd(third, partner, cx);
            if (typeof(TPartners) == typeof(Four))
            {
                partner = T.Load(y + i);
                ay = T.MultiplyAdd(first, partner, ay);
                by = T.MultiplyAdd(second, partner, by);
                cy = T.MultiplyAdd(third, partner, cy);
                partner = T.Load(z + i);
                az = T.MultiplyAdd(first, partner, az);
                bz = T.MultiplyAdd(second, partner, bz);
                cz = T.MultiplyAdd(third, partner, cz);
            }
        }

        AddThree(running, aw, bw, cw);
        AddThree(running + (3 * T.Count), ax, bx, cx);
        if (typeof(TPartners) == typeof(Four))
        {
            AddThree(running + (6 * T.Count), ay, by, cy);
            AddThree(running + (9 * T.Count), az, bz, cz);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddThree(double* running, T a, T b, T c)
    {
        (T.Load(running) + a).Store(running);
        (T.Load(running + T.Count) + b).Store(running + T.Count);
        (T.Load(running + (2 * T.Count)) + c).Store(running + (2 * T.Count));
    }

    private struct Two;

    private struct Four;
}
