namespace CaptureRecapture.Linkage;

/// <summary>What to say of fitted weights, and of the lists' own duplicates.</summary>
internal static class WeightChecks
{
    // Blocking that misses more than this share of the true pairs draws a warning.
    private const double MostMissed = 0.03;

    // A pair within a list is reported as a duplicate from this probability on.
    private const double SureDuplicate = 0.9;

    // Enough for the share of duplicates to settle.
    private const int Iterations = 20;

    public static AnalysisWarning? Strained(MatchWeights weights)
    {
        if (!weights.ListsOverlap || weights.Strained == 0)
            return null;

        return new AnalysisWarning(
            "implausible-fit",
            "Most of the pairs that were taken for one individual differ on "
                + $"{Show.List(weights.Patterns.Names(weights.Strained))}. "
                + "They may be relatives or neighbours instead.",
            "Look at some of the links. If they are relatives, compare a field that tells them apart, such as a birth "
                + "date. Leave the field out only if they are right: without it, nothing would show the mistake."
        );
    }

    public static AnalysisWarning? BlockingMisses(ScoredPairs scores, bool keysWereGiven)
    {
        // What the chosen keys miss is known from the fit. What the user's miss shows only in the links.
        bool couldMiss = keysWereGiven || scores.Weights.Recall < 1 - MostMissed;
        if (!couldMiss || !(scores.Lost > MostMissed))
            return null;

        return new AnalysisWarning(
            "blocking-misses",
            $"Blocking misses an estimated {Show.Percent(Math.Round(scores.Lost, 2))} of the true pairs.",
            "Missed links inflate an estimate from fixed links, and a pooled one has to guess at them. "
                + "Compare more fields, or give looser blocking keys."
        );
    }

    /// <summary>A warning for each list whose own pairs include some that agree as true pairs do.</summary>
    public static IEnumerable<AnalysisWarning> Duplicates(MatchWeights weights, PatternCount[] withinLists)
    {
        Patterns patterns = weights.Patterns;
        foreach (IGrouping<int, PatternCount> own in withinLists.GroupBy(entry => Patterns.Kind(entry.Pattern)))
        {
            int list = own.Key - patterns.Kinds.Length;
            double pairs = patterns.Lists.Size(list) * (patterns.Lists.Size(list) - 1.0) / 2;

            // A list can have whole households where the lists share few, so only pairs that differ on nothing count.
            (double Ratio, double Count)[] alike =
            [
                .. own.Where(entry => patterns.Differing(entry.Pattern) == 0)
                    .Select(entry => (weights.RatioToOthers(Patterns.AsFirstKind(entry.Pattern)), entry.Count)),
            ];
            double duplicates = 1;
            double Probability(double ratio) => 1 / (1 + (pairs / (Math.Max(0.1, duplicates - 1) * ratio)));
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                duplicates = Math.Min(
                    patterns.Lists.Size(list),
                    alike.Sum(entry => entry.Count * Probability(entry.Ratio))
                );
            }

            double sure = alike.Where(entry => Probability(entry.Ratio) >= SureDuplicate).Sum(entry => entry.Count);
            if (sure > 0)
            {
                yield return Candidates.Duplicates(
                    patterns.Lists.Names[list],
                    $"about {Show.Count(sure, "pair")} of its records agree as one individual's do"
                );
            }
        }
    }
}
