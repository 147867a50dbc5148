using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>For one vector of rows, each class's chances of capture: a workspace in borrowed memory.</summary>
internal readonly unsafe ref struct ClassChances<T>
    where T : struct, ILanes<T>
{
    private readonly Mixing mixing;
    private readonly LayerKinds kinds;
    private readonly Span<T> odds;
    private readonly Span<T> on;
    private readonly Span<T> off;

    /// <param name="mixing">The classes.</param>
    /// <param name="kinds">The layers.</param>
    /// <param name="memory">Has what this needs taken from its start.</param>
    public ClassChances(Mixing mixing, LayerKinds kinds, scoped ref Span<T> memory)
    {
        this.mixing = mixing;
        this.kinds = kinds;
        int classes = mixing.Nodes.Length;
        odds = Take(ref memory, kinds.Count);
        on = Take(ref memory, classes * kinds.Count);
        off = Take(ref memory, classes * kinds.Count);
        Shares = Take(ref memory, classes);
        Seen = Take(ref memory, classes);
        Missed = Take(ref memory, classes);
    }

    /// <summary>Each class's share of the population.</summary>
    public Span<T> Shares { get; }

    /// <summary>The share of the population that is in each class and is seen.</summary>
    public Span<T> Seen { get; }

    /// <summary>The share that is in each class and is missed.</summary>
    public Span<T> Missed { get; }

    public static int Size(Mixing mixing, LayerKinds kinds) =>
        kinds.Count + (mixing.Nodes.Length * ((2 * kinds.Count) + 3));

    public static Span<T> Take(scoped ref Span<T> memory, int length)
    {
        Span<T> taken = memory[..length];
        memory = memory[length..];
        return taken;
    }

    [MethodImpl(Jit.Inline)]
    public static T Sum(ReadOnlySpan<T> values)
    {
        // The start keeps a sum that has underflowed from being divided by.
        T sum = T.Of(1e-300);
        foreach (T value in values)
            sum += value;
        return sum;
    }

    /// <summary>A class's chance of capture in each kind of layer.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> On(int c) => on.Slice(c * kinds.Count, kinds.Count);

    /// <summary>Their complements.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> Off(int c) => off.Slice(c * kinds.Count, kinds.Count);

    /// <summary>Turns to the rows from position <paramref name="i"/> of a tile.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(in Tile tile, nint i)
    {
        for (int k = 0; k < kinds.Count; k++)
        {
            odds[k] = LaneMath.Exp(
                LaneMath.Within(T.Load(tile.Predictor(kinds.Predictors[k]) + i), LaneMath.LogitLimit)
            );
        }
        for (int c = 0; c < mixing.Weights?.Length; c++)
            Shares[c] = T.Of(mixing.Weights[c]);
        if (mixing.FitsShare)
        {
            (T second, T first) = LaneMath.Chances(
                LaneMath.Within(T.Load(tile.Predictor(kinds.Predictors[^1]) + i), Mixing.ShiftLimit)
            );
            Shares[0] = first;
            Shares[1] = second;
        }

        T scale = T.Load(tile.Predictor(kinds.Predictors[kinds.Count]) + i);
        for (int c = 0; c < Shares.Length; c++)
            LoadClass(c, LaneMath.Exp(LaneMath.Within(T.Of(mixing.Nodes[c]) * scale, Mixing.ShiftLimit)));
    }

    [MethodImpl(Jit.Hot)]
    private void LoadClass(int c, T oddsRatio)
    {
        Span<T> p = On(c);
        Span<T> q = Off(c);
        for (int k = 0; k < kinds.Count; k++)
        {
            T own = odds[k] * oddsRatio;
            q[k] = T.Of(1) / (T.Of(1) + own);
            p[k] = own * q[k];
        }

        // A sum of first-capture chances keeps its digits when it is tiny.
        T seen = default;
        T missed = Shares[c];
        foreach (int k in kinds.OfLayer.AsSpan(0, kinds.Lists))
        {
            seen = T.MultiplyAdd(missed, p[k], seen);
            missed *= q[k];
        }
        Seen[c] = seen;
        Missed[c] = missed;
    }
}
