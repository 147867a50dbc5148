namespace CaptureRecapture.Linkage;

/// <summary>Pairs that could be one individual, laid out to be scored under many weights.</summary>
internal sealed class KeptPairs
{
    // The odds of a pair that a person has said is one individual, which no rival can match.
    private const double Certain = 1e100;

    private readonly int certain;

    /// <param name="lists">The records.</param>
    /// <param name="pairs">The pairs.</param>
    /// <param name="certain">How many of them, from the first, a person has said are one individual.</param>
    public KeptPairs(StackedLists lists, ComparedPair[] pairs, int certain = 0)
    {
        this.certain = certain;
        Pairs = pairs;
        Rivalry = new Rivalry(lists, pairs);
        var codes = new Codebook<long>();
        PatternOf = Array.ConvertAll(pairs, pair => codes.CodeOf(pair.Pattern));
        Patterns = [.. codes.Values];
    }

    public ComparedPair[] Pairs { get; }

    public Rivalry Rivalry { get; }

    /// <summary>The different patterns.</summary>
    public long[] Patterns { get; }

    /// <summary>For each pair, its pattern's position among those.</summary>
    public int[] PatternOf { get; }

    /// <summary>Each pair's odds if it had no rivals.</summary>
    public double[] Odds(MatchWeights weights) =>
        Vectors.Generate(Pairs.Length, i => i < certain ? Certain : weights.Odds(Pairs[i]));
}
