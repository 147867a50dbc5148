namespace CaptureRecapture.Linkage;

/// <summary>Pairs that could be one individual, laid out to be scored under many weights.</summary>
internal sealed class KeptPairs
{
    // The odds of a pair that a person has said is one individual, which no rival can match.
    private const double Certain = 1e100;

    private readonly int certain;
    private readonly int kinds;

    /// <param name="layout">The fields and the lists.</param>
    /// <param name="pairs">The pairs.</param>
    /// <param name="certain">How many of them, from the first, a person has said are one individual.</param>
    public KeptPairs(Patterns layout, ComparedPair[] pairs, int certain = 0)
    {
        this.certain = certain;
        kinds = layout.Kinds.Length;
        Pairs = pairs;
        Rivalry = new Rivalry(layout.Lists, pairs);
        var codes = new Codebook<long>();
        PatternOf = Array.ConvertAll(pairs, pair => codes.CodeOf(pair.Pattern));
        DistinctPatterns = [.. codes.Values];
    }

    public ComparedPair[] Pairs { get; }

    public Rivalry Rivalry { get; }

    /// <summary>The different patterns.</summary>
    public long[] DistinctPatterns { get; }

    /// <summary>For each pair, its pattern's position among those.</summary>
    public int[] PatternOf { get; }

    /// <summary>Each pair's odds if it had no rivals.</summary>
    public double[] Odds(MatchWeights weights) =>
        Vectors.Generate(Pairs.Length, i => i < certain ? Certain : weights.Odds(Pairs[i]));

    /// <summary>The sum of some value over the pairs of each kind, given their positions.</summary>
    public double[] ByKind(Func<int, double> ofPair)
    {
        double[] sums = new double[kinds];
        for (int i = 0; i < Pairs.Length; i++)
            sums[Patterns.Kind(Pairs[i].Pattern)] += ofPair(i);
        return sums;
    }
}
