namespace CaptureRecapture.Linkage;

/// <summary>
/// Squares the number of true pairs in some weights with the pairs that were kept. It ignores a person's decisions, or
/// the pairs that they refuse would come back as lost ones.
/// </summary>
internal sealed class Headcount
{
    // The room is brought down in steps, until one would leave this share of it.
    private const double Settled = 0.99;
    private const int MostSteps = 5;

    private const double Likely = 0.5;

    private readonly KeptPairs kept;

    // For each of the kept pairs' patterns.
    private readonly double[] lumps;

    public Headcount(MatchWeights fitted, WeightFitter fitter, KeptPairs kept)
    {
        this.kept = kept;
        lumps = Array.ConvertAll(kept.Patterns, pattern => fitter.LumpOf(fitted, pattern));
        Weights = fitted;
        Lost = new double[fitted.Matches.Length];
        if (!fitted.ListsOverlap)
        {
            Probabilities = kept.Rivalry.Probabilities(kept.Odds(fitted));
            return;
        }

        (Weights, double[] byPattern) = WithinRoom(fitted);
        Probabilities = kept.Rivalry.Probabilities(kept.Odds(Weights));

        // A likely pair that its common values weigh down is no lost one.
        double[] weighedDown = ByKind(i => byPattern[i] > Likely ? byPattern[i] - Probabilities[i] : 0);
        double[] found = ByKind(i => Probabilities[i]);
        foreach ((int kind, double all) in Weights.Matches.Index())
            Lost[kind] = Math.Max(0, all - found[kind] - Math.Max(0, weighedDown[kind]));
    }

    /// <summary>
    /// The weights, with no more true pairs than the one-record rule leaves room for. The fit takes each pair by
    /// itself, so to it, k look-alikes on each list are k² true pairs.
    /// </summary>
    public MatchWeights Weights { get; }

    /// <summary>Each kept pair's probability under those.</summary>
    public double[] Probabilities { get; }

    /// <summary>
    /// For each kind, the true pairs that the kept ones do not account for: lost to blocking, or to their slips.
    /// </summary>
    public double[] Lost { get; }

    // Both counts are by patterns alone, so that they differ only by the rule. It is applied to likely pairs only: the
    // unlikely ones crowd on common values, where it would take from some and give nothing to the rest.
    private (MatchWeights Weights, double[] ByPattern) WithinRoom(MatchWeights fitted)
    {
        double[] alone = Array.ConvertAll(OddsByPattern(fitted.PlainOdds), odds => odds / (1 + odds));
        double[] counted = ByKind(i => alone[i]);
        double[] room = Array.ConvertAll(counted, _ => 1.0);
        for (int step = 0; ; step++)
        {
            MatchWeights weights = fitted.Scaled(room);
            double[] byPattern = kept.Rivalry.Probabilities(OddsByPattern(weights.OddsOf));
            double[] allowed = ByKind(i => alone[i] > Likely ? byPattern[i] : alone[i]);

            // One pair is added to each side, so that a handful changes little.
            double[] shares = [.. allowed.Zip(counted, (some, all) => Math.Min(1, (some + 1) / (all + 1)))];
            if (step == MostSteps || shares.Zip(room).All(share => share.First > Settled * share.Second))
                return (weights, byPattern);
            room = shares;
        }
    }

    private double[] OddsByPattern(Func<long, double> oddsOf)
    {
        double[] odds = [.. kept.Patterns.Zip(lumps, (pattern, lump) => oddsOf(pattern) / lump)];
        return Array.ConvertAll(kept.PatternOf, pattern => odds[pattern]);
    }

    private double[] ByKind(Func<int, double> ofPair)
    {
        double[] sums = new double[Lost.Length];
        for (int i = 0; i < kept.Pairs.Length; i++)
            sums[Patterns.Kind(kept.Pairs[i].Pattern)] += ofPair(i);
        return sums;
    }
}
