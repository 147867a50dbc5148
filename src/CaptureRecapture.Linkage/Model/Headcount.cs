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

    // A shortfall of this many standard deviations is more than chance.
    private const double Clear = 2;

    private readonly KeptPairs kept;

    // For each of the kept pairs' patterns.
    private readonly double[] lumps;

    public Headcount(MatchWeights fitted, WeightFitter fitter, KeptPairs kept)
    {
        this.kept = kept;
        lumps = Array.ConvertAll(kept.DistinctPatterns, pattern => fitter.LumpOf(fitted, pattern));
        Weights = fitted;
        Lost = new double[fitted.Matches.Length];
        if (!fitted.ListsOverlap)
        {
            Probabilities = kept.Rivalry.Probabilities(kept.Odds(fitted));
            return;
        }

        double[] alone = Array.ConvertAll(OddsByPattern(fitted.PlainOdds), odds => odds / (1 + odds));
        (Weights, double[] byPattern) = WithinRoom(fitted, alone);
        Probabilities = kept.Rivalry.Probabilities(kept.Odds(Weights));

        // Likely pairs that their common values weigh down, by more than chance would, are look-alikes and not lost.
        double[] weighedDown = kept.ByKind(i => alone[i] > Likely ? byPattern[i] - Probabilities[i] : 0);
        double[] variances = kept.ByKind(i => alone[i] > Likely ? alone[i] * (1 - alone[i]) : 0);
        double[] found = kept.ByKind(i => Probabilities[i]);
        foreach ((int kind, double all) in Weights.Matches.Index())
        {
            double lookAlikes = weighedDown[kind] > Clear * Math.Sqrt(variances[kind]) ? weighedDown[kind] : 0;
            Lost[kind] = Math.Max(0, all - found[kind] - lookAlikes);
        }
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
    private (MatchWeights Weights, double[] ByPattern) WithinRoom(MatchWeights fitted, double[] alone)
    {
        double[] counted = kept.ByKind(i => alone[i]);
        double[] room = Array.ConvertAll(counted, _ => 1.0);
        for (int step = 0; ; step++)
        {
            MatchWeights weights = fitted.Scaled(room);
            double[] byPattern = kept.Rivalry.Probabilities(OddsByPattern(weights.OddsOf));
            double[] allowed = kept.ByKind(i => alone[i] > Likely ? byPattern[i] : alone[i]);

            // One pair is added to each side, so that a handful changes little.
            double[] shares = [.. allowed.Zip(counted, (some, all) => Math.Min(1, (some + 1) / (all + 1)))];
            if (step == MostSteps || shares.Zip(room).All(share => share.First > Settled * share.Second))
                return (weights, byPattern);
            room = shares;
        }
    }

    private double[] OddsByPattern(Func<long, double> oddsOf)
    {
        double[] odds = [.. kept.DistinctPatterns.Zip(lumps, (pattern, lump) => oddsOf(pattern) / lump)];
        return Array.ConvertAll(kept.PatternOf, pattern => odds[pattern]);
    }
}
