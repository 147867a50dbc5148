namespace CaptureRecapture.Linkage;

/// <summary>
/// Squares the fit's number of true pairs with the pairs that were kept. It ignores a person's decisions, or the pairs
/// that they refuse would come back as lost ones.
/// </summary>
/// <param name="Room">
/// For each kind of pair, the share of the fit's true pairs that the one-record rule leaves room for. The fit takes
/// each pair by itself, so to it, k look-alikes on each list are k² true pairs.
/// </param>
/// <param name="Lost">
/// The share of the rest that the kept pairs do not account for: lost to blocking, or to their slips.
/// </param>
internal sealed record Headcount(double[] Room, double[] Lost)
{
    // The room is brought down in steps, until one would leave this share of it.
    private const double Settled = 0.99;
    private const int MostSteps = 5;

    private const double Likely = 0.5;

    public static Headcount Of(MatchWeights fitted, ComparedPair[] pairs, Rivalry rivalry)
    {
        double[] room = Array.ConvertAll(fitted.Matches, _ => 1.0);
        if (!fitted.ListsOverlap)
            return new Headcount(room, new double[room.Length]);

        double[] ByKind(double[] ofPairs)
        {
            double[] sums = new double[room.Length];
            foreach ((ComparedPair pair, double value) in pairs.Zip(ofPairs))
                sums[Patterns.Kind(pair.Pattern)] += value;
            return sums;
        }

        // Both counts are by patterns alone, so that they differ only by the rule.
        double[] counted = ByKind(Array.ConvertAll(pairs, pair => fitted.ChanceOf(pair.Pattern)));
        MatchWeights weights = fitted;
        double[] ByPattern() => rivalry.Probabilities(Array.ConvertAll(pairs, pair => weights.OddsOf(pair.Pattern)));
        double[] byPattern = ByPattern();
        for (int step = 0; step < MostSteps; step++)
        {
            // One pair is added to each side, so that a handful changes little.
            double[] found = ByKind(byPattern);
            double[] shares = [.. found.Zip(counted, (allowed, all) => Math.Min(1, (allowed + 1) / (all + 1)))];
            if (shares.Zip(room).All(share => share.First > Settled * share.Second))
                break;

            room = shares;
            weights = fitted.Scaled(room);
            byPattern = ByPattern();
        }

        // A likely pair that its common values weigh down is no lost one.
        double[] byValues = rivalry.Probabilities(Array.ConvertAll(pairs, weights.Odds));
        double[] OfLikely(double[] chances) =>
            ByKind([.. chances.Select((chance, i) => byPattern[i] > Likely ? chance : 0)]);
        double[] weighedDown =
        [
            .. OfLikely(byPattern).Zip(OfLikely(byValues), (plain, own) => Math.Max(0, plain - own)),
        ];
        double[] kept = [.. ByKind(byValues).Zip(weighedDown, (found, more) => found + more)];
        double[] lost = [.. kept.Zip(weights.Matches, (found, all) => Math.Max(0, 1 - (found / all)))];
        return new Headcount(room, lost);
    }
}
