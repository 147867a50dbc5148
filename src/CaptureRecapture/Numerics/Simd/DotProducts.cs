using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CaptureRecapture;

/// <summary>
/// The sums of weight·a·b over a tile, in blocks that fill the registers. Most of a large fit's time is spent here.
/// </summary>
internal static unsafe class DotProducts<T>
    where T : struct, ILanes<T>
{
    /// <summary>
    /// Adds this tile to the running sums, which stay as vectors until the end of a chunk. Meanwhile it fetches the
    /// next tile's rows from the addresses in <paramref name="upcoming"/>, one for each block of sums, so that waiting
    /// for memory overlaps the arithmetic.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Accumulate(in Tile tile, DenseSums[] plan, double* products, double* running, double** upcoming)
    {
        foreach (DenseSums sums in plan)
        {
            fixed (int* factors = sums.Factors)
            fixed (int* partners = sums.Partners)
            {
                int count = sums.Partners.Length;
                if (count == 2)
                {
                    Dots<Two, Multiply>(tile, factors, partners, products, running, *upcoming++);
                    running += 6 * T.Count;
                    continue;
                }

                // The partners go four at a time, and their number is even, so at most two are left over.
                Dots<Four, Multiply>(tile, factors, partners, products, running, *upcoming++);
                int j = 4;
                for (; j + 4 <= count; j += 4)
                    Dots<Four, Reuse>(tile, factors, partners + j, products, running + (3 * j * T.Count), *upcoming++);
                if (j < count)
                    Dots<Two, Reuse>(tile, factors, partners + j, products, running + (3 * j * T.Count), *upcoming++);
                running += 3 * count * T.Count;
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

    // Three by four dot products: twelve sums and four operands fill the sixteen registers of the narrower processors.
    // The first block of a row forms the three products, and leaves them interleaved for the others.
    [MethodImpl(Jit.Hot)]
    private static void Dots<TPartners, TProducts>(
        in Tile tile,
        int* factors,
        int* partners,
        double* products,
        double* running,
        double* upcoming
    )
        where TPartners : struct
        where TProducts : struct
    {
        bool four = typeof(TPartners) == typeof(Four);
        bool multiply = typeof(TProducts) == typeof(Multiply);

        // The three products are a1·a2, b1·b2 and c1·c2, and the partners w to z. `aw` is the sum of a1·a2·w, and so
        // on.
        double* w = tile[partners[0]];
        double* x = tile[partners[1]];
        double* y = four ? tile[partners[2]] : null;
        double* z = four ? tile[partners[3]] : null;
        double* a1 = tile[factors[0]];
        double* a2 = tile[factors[1]];
        double* b1 = tile[factors[2]];
        double* b2 = tile[factors[3]];
        double* c1 = tile[factors[4]];
        double* c2 = tile[factors[5]];
        T aw = default;
        T bw = default;
        T cw = default;
        T ax = default;
        T bx = default;
        T cx = default;
        T ay = default;
        T by = default;
        T cy = default;
        T az = default;
        T bz = default;
        T cz = default;
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count, products += 3 * T.Count)
        {
            if (Sse.IsSupported)
                Sse.Prefetch1(upcoming + i);
            T first = multiply ? T.Load(a1 + i) * T.Load(a2 + i) : T.Load(products);
            T second = multiply ? T.Load(b1 + i) * T.Load(b2 + i) : T.Load(products + T.Count);
            T third = multiply ? T.Load(c1 + i) * T.Load(c2 + i) : T.Load(products + (2 * T.Count));
            if (multiply && four)
            {
                first.Store(products);
                second.Store(products + T.Count);
                third.Store(products + (2 * T.Count));
            }

            T partner = T.Load(w + i);
            aw = T.MultiplyAdd(first, partner, aw);
            bw = T.MultiplyAdd(second, partner, bw);
            cw = T.MultiplyAdd(third, partner, cw);
            partner = T.Load(x + i);
            ax = T.MultiplyAdd(first, partner, ax);
            bx = T.MultiplyAdd(second, partner, bx);
            cx = T.MultiplyAdd(third, partner, cx);
            if (four)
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
        if (four)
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

    // Type arguments that pick a form of Dots. The compiler makes a copy for each, with no branches left in its loop.
    private struct Two;

    private struct Four;

    private struct Multiply;

    private struct Reuse;
}
