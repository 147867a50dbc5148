using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Any number of lists whose dependence is a matter of the number of captures alone. A history's chance is then what it
/// would be for independent lists, times a tilt for its number of captures, so the histories need not be listed.
/// </summary>
/// <param name="lists">The number of lists, whose predictors come first.</param>
/// <param name="shared">For each other predictor, its term's value at each number of captures.</param>
internal sealed class SymmetricGroup(int lists, double[][] shared)
    : ListGroup([.. Enumerable.Range(0, lists + shared.Length)])
{
    private readonly int width = lists + 1;

    // Rows of the scratch space: each list's chance and its complement, two distributions, and then the tilts.
    public override int WorkSize => (4 + width) * width;

    /// <summary>Moves a distribution of the number of captures on by one more independent list.</summary>
    /// <param name="byCaptures">The distribution, with room for one more capture.</param>
    /// <param name="on">The chance of being on that list.</param>
    /// <param name="off">The chance of not being on it.</param>
    [MethodImpl(Jit.Inline)]
    public static void AddList<T>(Span<T> byCaptures, T on, T off)
        where T : struct, ILanes<T>
    {
        T fewer = default;
        for (int k = 0; k < byCaptures.Length; k++)
        {
            T before = byCaptures[k];
            byCaptures[k] = T.MultiplyAdd(fewer, on, before * off);
            fewer = before;
        }
    }

    /// <summary>Writes the tilt for each number of captures, from the shared terms' predictors.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Tilts<T>(double[][] shared, ReadOnlySpan<T> values, Span<T> tilts)
        where T : struct, ILanes<T>
    {
        for (int k = 0; k < tilts.Length; k++)
        {
            T logTilt = default;
            for (int s = 0; s < shared.Length; s++)
                logTilt = T.MultiplyAdd(T.Of(shared[s][k]), values[s], logTilt);
            tilts[k] = LaneMath.Exp(T.Clamp(logTilt, T.Of(-LogOddsLimit), T.Of(LogOddsLimit)));
        }
    }

    [MethodImpl(Jit.Hot)]
    public override GroupChances<T> Moments<T>(ReadOnlySpan<T> values, Span<T> means, Span<T> products, Span<T> work)
    {
        Span<T> on = work[..lists];
        Span<T> off = work.Slice(width, lists);
        T logSum = default;
        for (int j = 0; j < lists; j++)
        {
            (on[j], off[j]) = LaneMath.Chances(values[j]);
            logSum -= LaneMath.Log(off[j]);
        }

        Tilts(shared, values[lists..], TiltAfter(work, lists));
        for (int j = lists - 1; j >= 0; j--)
        {
            Span<T> later = TiltAfter(work, j + 1);
            Span<T> now = TiltAfter(work, j);
            for (int k = 0; k <= j; k++)
                now[k] = T.MultiplyAdd(on[j], later[k + 1], off[j] * later[k]);
        }

        // Starting from 1/sum makes every chance that follows a share of the whole.
        T sum = TiltAfter(work, 0)[0];
        Span<T> byCaptures = work.Slice(2 * width, width);
        byCaptures.Clear();
        byCaptures[0] = T.Of(1) / sum;
        means.Clear();
        products.Clear();
        for (int a = 0; a < lists; a++)
        {
            OfList(a, byCaptures, means, products, work);
            AddList(byCaptures[..(a + 2)], on[a], off[a]);
        }

        T seen = OfShared(byCaptures, TiltAfter(work, lists), means, products);
        return new GroupChances<T>(seen, byCaptures[0], logSum + LaneMath.Log(sum));
    }

    // The mean tilt of one who has each number of captures after the first so many lists.
    private Span<T> TiltAfter<T>(Span<T> work, int first) => work.Slice((4 + first) * width, first + 1);

    // The mean tilt of those in a distribution, if they are on the next list too.
    [MethodImpl(Jit.Inline)]
    private static T TiltIfCaught<T>(ReadOnlySpan<T> byCaptures, ReadOnlySpan<T> tiltAfter)
        where T : struct, ILanes<T>
    {
        T sum = default;
        for (int k = 1; k < tiltAfter.Length; k++)
            sum = T.MultiplyAdd(byCaptures[k - 1], tiltAfter[k], sum);
        return sum;
    }

    // The moments of list a, from the distribution over the lists before it.
    [MethodImpl(Jit.Hot)]
    private void OfList<T>(int a, ReadOnlySpan<T> before, Span<T> means, Span<T> products, Span<T> work)
        where T : struct, ILanes<T>
    {
        Span<T> on = work[..lists];
        Span<T> off = work.Slice(width, lists);
        means[a] = on[a] * TiltIfCaught(before, TiltAfter(work, a + 1));
        if (products.IsEmpty)
            return;

        // Follows those who are on it through the later lists.
        Span<T> caught = work.Slice(3 * width, width);
        Span<T> row = products.Slice(a * means.Length, means.Length);
        before.CopyTo(caught);
        AddList(caught, on[a], default);
        row[a] = means[a];
        for (int b = a + 1; b < lists; b++)
        {
            row[b] = on[b] * TiltIfCaught(caught, TiltAfter(work, b + 1));
            AddList(caught[..(b + 2)], on[b], off[b]);
        }

        Span<T> tilts = TiltAfter(work, lists);
        for (int s = 0; s < shared.Length; s++)
        {
            for (int k = 1; k <= lists; k++)
                row[lists + s] += caught[k] * tilts[k] * T.Of(shared[s][k]);
        }
    }

    // The shared terms' moments. Gives the chance of being seen.
    [MethodImpl(Jit.Hot)]
    private T OfShared<T>(ReadOnlySpan<T> byCaptures, ReadOnlySpan<T> tilts, Span<T> means, Span<T> products)
        where T : struct, ILanes<T>
    {
        T seen = default;
        for (int k = 1; k <= lists; k++)
        {
            T chance = byCaptures[k] * tilts[k];
            seen += chance;
            for (int s = 0; s < shared.Length; s++)
            {
                means[lists + s] += chance * T.Of(shared[s][k]);
                for (int r = s; !products.IsEmpty && r < shared.Length; r++)
                    products[((lists + s) * means.Length) + lists + r] += chance * T.Of(shared[s][k] * shared[r][k]);
            }
        }
        return seen;
    }
}
