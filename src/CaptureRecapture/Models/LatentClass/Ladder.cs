namespace CaptureRecapture;

/// <summary>
/// The powers that a chain's copies raise the likelihood to, from 1 down to 0. The copy at 0 roams the prior, and swaps
/// pass what it finds down to the posterior.
/// </summary>
internal sealed class Ladder
{
    private readonly double observed;

    // Each level as log(1 + power·observed), on which scale even steps are about equally hard to cross.
    private readonly double[] positions;

    private Ladder(double observed, double[] positions)
    {
        this.observed = observed;
        this.positions = positions;
        Powers = [1, .. positions.Skip(1).Select(position => (Math.Exp(position) - 1) / observed)];
    }

    public double[] Powers { get; }

    public int Levels => Powers.Length;

    /// <summary>Evenly spaced levels. One level is the posterior alone.</summary>
    public static Ladder Even(int levels, double observed) =>
        new(observed, Vectors.Generate(levels, i => Math.Log(1 + observed) * (1 - (i / Math.Max(1.0, levels - 1)))));

    /// <summary>The levels moved so that all neighbours would refuse swaps equally often (Syed et al. 2022).</summary>
    /// <param name="refusals">How often each level refused to swap with the next.</param>
    public Ladder Respaced(double[] refusals)
    {
        // One is added, so that no two levels fall together.
        double[] barriers = Array.ConvertAll(refusals, count => count + 1);
        double step = Vectors.Sum(barriers) / barriers.Length;
        double[] moved = [.. positions];
        double passed = 0;
        int gap = 0;
        for (int level = 1; level < Levels - 1; level++)
        {
            for (; passed + barriers[gap] < level * step; gap++)
                passed += barriers[gap];
            moved[level] = double.Lerp(positions[gap], positions[gap + 1], ((level * step) - passed) / barriers[gap]);
        }
        return new Ladder(observed, moved);
    }
}
