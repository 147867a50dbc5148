using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Linkage;

/// <summary>
/// Fits <see cref="MatchWeights"/> by EM, to the patterns of the pairs that keys of whole fields join.
/// </summary>
/// <remarks>
/// Blocking picks pairs that agree, so it must not be the source of either distribution. The grades of all pairs are
/// measured on random ones, and the true pairs that blocking misses are treated as missing data.
/// </remarks>
internal sealed class WeightFitter
{
    // True pairs mostly agree on every field: so they may differ on one at most this often. While the related pairs are
    // being looked for they are held to less, or they would pass for them.
    private const double MostDiffering = 0.5;
    private const double MostDifferingInSearch = 0.15;

    // The prior that they agree is worth this many pairs. With less, EM takes each chance excess of pairs that are only
    // similar for true ones. Related pairs, and those known to be true, need only smoothing.
    private const double PriorPairs = 30;
    private const double SmoothingPairs = 8;

    // The steps of a chain that draws the weights, and the true pairs that a pattern must hold for the chain to follow
    // it.
    private const int ChainLength = 100;
    private const double LeastFollowed = 1e-4;

    // Tiny lists cannot show that two strangers seldom share a name or a date, so this many pairs that differ are
    // added.
    private const double PriorStrangers = 50;

    // The log-likelihood ratio that the true pairs must reach for the lists to count as having anybody in common.
    private const double LeastEvidence = 5;

    // Bounds on the true pairs of two lists. They are never nearly all the pairs, and a list with repeats has only a
    // few for each record. EM starts at a tenth of the bound.
    private const double MostShareOfPairs = 0.9;
    private const double MostPairsForRecord = 5;
    private const double LeastMatches = 1e-6;
    private const double StartShare = 0.1;

    // EM stops when the number of true pairs changes by less than this share. Its first steps can be that small by
    // chance.
    private const double Tolerance = 1e-5;
    private const int LeastIterations = 10;
    private const int MostIterations = 200;

    // Floors that keep an estimate that is mostly noise from multiplying the odds without limit.
    private const double LeastNonMatches = 0.5;
    private const double MostShrinkingOfChance = 100;

    private readonly Patterns patterns;
    private readonly ChanceAgreement chance;
    private readonly UnblockedPairs unblocked;
    private readonly PatternCount[] counts;
    private readonly Dictionary<long, PatternCount> countOf;
    private readonly double[] mostMatches;

    // The grades of true pairs, where some are known.
    private readonly double[][]? trained;

    /// <param name="patterns">The fields and the lists.</param>
    /// <param name="chance">How all pairs agree.</param>
    /// <param name="keys">The keys, as sets of fields.</param>
    /// <param name="counts">The patterns of the pairs that they join.</param>
    /// <param name="known">The patterns of known true pairs, which alone then say how those agree; or null.</param>
    public WeightFitter(
        Patterns patterns,
        ChanceAgreement chance,
        uint[] keys,
        PatternCount[] counts,
        PatternCount[]? known
    )
    {
        this.patterns = patterns;
        this.chance = chance;
        this.counts = counts;
        countOf = counts.ToDictionary(entry => entry.Pattern);
        unblocked = new UnblockedPairs(chance, keys);
        mostMatches = Array.ConvertAll(patterns.Kinds, kind =>
            Math.Min(MostShareOfPairs * kind.Pairs, MostMatches(kind.First, kind.Second))
        );
        if (known is null)
            return;

        double[][] grades = NoGrades();
        foreach ((long pattern, double count) in known)
            Add(grades, pattern, count);
        trained = Smoothed(grades, SmoothingPairs);
    }

    /// <summary>Fits the weights, adding a class of related pairs for as long as the search finds one.</summary>
    public MatchWeights Fit(RelatedSearch search, CancellationToken cancellationToken)
    {
        double[] matches = Array.ConvertAll(mostMatches, most => StartShare * most);
        var weights = new MatchWeights(patterns, chance, trained ?? chance.Prior, NonMatch(NoGrades()), matches, []);
        while (true)
        {
            for (int iteration = 0; iteration < LeastIterations; iteration++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                weights = Step(weights, MostDifferingInSearch);
            }

            if (search.Next(weights) is not { } related)
                break;
            weights = weights with { Related = [.. weights.Related, related] };
        }

        weights = Converge(weights, cancellationToken);
        return weights with { ListsOverlap = trained is not null || Evidence(weights) >= LeastEvidence };
    }

    /// <summary>
    /// Weights that could be the true ones: the end of a Gibbs chain from the fit, which draws in turn which pairs are
    /// true, and how true pairs agree. The related pairs stay as they were fitted.
    /// </summary>
    public MatchWeights Redraw(MatchWeights fitted, RandomStream random)
    {
        // Jeffreys's prior for the number of true pairs.
        double DrawNumber(double pairs) => Gamma.Sample(random, pairs + 0.5, 1);

        PatternCount[] followed = Array.FindAll(counts, entry => entry.Count * fitted.TrueShare(entry) > LeastFollowed);
        MatchWeights weights = fitted;
        for (int step = 0; step < ChainLength; step++)
        {
            double[] found = new double[mostMatches.Length];
            double[][] grades = NoGrades();
            foreach (PatternCount entry in followed)
            {
                double pairs = random.Binomial(entry.Count, weights.TrueShare(entry));
                found[Patterns.Kind(entry.Pattern)] += pairs;
                Add(grades, entry.Pattern, pairs);
            }

            weights = WithTruePairs(weights, Array.ConvertAll(found, DrawNumber), grades, MostDiffering, shape =>
                Gamma.Sample(random, shape, 1)
            );
        }

        // The number drawn is that of a like study; these lists hold the number that it leads one to expect of them.
        return weights with
        {
            Matches = Step(weights, MostDiffering).Matches,
        };
    }

    /// <summary>The <see cref="MatchWeights.Lump"/> of a pattern; 1 if the fit did not see it.</summary>
    public double LumpOf(MatchWeights weights, long pattern) =>
        countOf.TryGetValue(pattern, out PatternCount entry) ? weights.Lump(entry, weights.PlainOdds(pattern)) : 1;

    private static void Add(double[][] grades, long pattern, double weight)
    {
        for (int f = 0; f < grades.Length; f++)
        {
            int grade = Patterns.Grade(pattern, f);
            if (grade != Field.Missing)
                grades[f][grade] += weight;
        }
    }

    private MatchWeights Converge(MatchWeights weights, CancellationToken cancellationToken)
    {
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double before = weights.TruePairs;
            weights = Step(weights, MostDiffering);
            if (iteration > LeastIterations && Math.Abs(weights.TruePairs - before) < Tolerance * (1 + before))
                break;
        }
        return weights;
    }

    private MatchWeights Step(MatchWeights weights, double mostDiffering)
    {
        // The E step: the expected pairs of each class, by kind and by grade. The true pairs come last.
        int classes = weights.Related.Length + 1;
        double[][] found = Vectors.Generate(classes, _ => new double[mostMatches.Length]);
        double[][][] grades = Vectors.Generate(classes, _ => NoGrades());
        double[] odds = new double[weights.Related.Length];
        foreach (PatternCount entry in counts)
        {
            void Count(int c, double pairs)
            {
                found[c][Patterns.Kind(entry.Pattern)] += pairs;
                Add(grades[c], entry.Pattern, pairs);
            }

            double truePairs = entry.Count * weights.TrueShare(entry);
            Count(classes - 1, truePairs);
            for (int c = 0; c < odds.Length; c++)
                odds[c] = weights.Related[c].Odds(entry.Pattern, weights.NonMatch);

            double unrelated = (entry.Count - truePairs) / (1 + Vectors.Sum(odds));
            for (int c = 0; c < odds.Length; c++)
                Count(c, unrelated * odds[c]);
        }

        RelatedPairs Refitted(RelatedPairs related, int c)
        {
            double[][] ofClass = Vectors.Generate(patterns.Fields.Length, f => related.GradesOf(f, weights.NonMatch));
            double joined = unblocked.AddTo(grades[c], found[c].Sum(), ofClass);
            return new RelatedPairs(
                related.Fields,
                Smoothed(grades[c], SmoothingPairs),
                Shares(Array.ConvertAll(found[c], pairs => pairs / joined))
            );
        }

        return WithTruePairs(weights, found[^1], grades[^1], mostDiffering) with
        {
            Related = [.. weights.Related.Select(Refitted)],
        };
    }

    // The M step for the true pairs, from those found of each kind and at each grade. `draw` makes it a draw from the
    // Dirichlet.
    private MatchWeights WithTruePairs(
        MatchWeights weights,
        double[] found,
        double[][] grades,
        double mostDiffering,
        Func<double, double>? draw = null
    )
    {
        double recall = unblocked.AddTo(grades, found.Sum(), weights.Match);
        double[][] match = trained ?? Smoothed(grades, PriorPairs, draw);
        return weights with
        {
            Match = trained ?? [.. match.Select((shares, f) => MostlyAgreeing(shares, f, mostDiffering))],
            NonMatch = NonMatch(grades),
            Matches = [.. found.Select((pairs, kind) => Math.Clamp(pairs / recall, LeastMatches, mostMatches[kind]))],
            Recall = recall,
            Strained = trained is null
                ? patterns.Where(0, (f, _) => Differing(grades[f], f) > MostDiffering * (1 + grades[f].Sum()))
                : 0,
        };
    }

    private double[][] NoGrades() => Array.ConvertAll(patterns.Fields, field => new double[field.Grades.Length]);

    private double[][] Smoothed(double[][] grades, double priorPairs, Func<double, double>? draw = null)
    {
        double[] OfField(double[] tally, double[] prior)
        {
            double[] pairs = Vectors.Generate(tally.Length, grade => tally[grade] + (priorPairs * prior[grade]));
            if (draw is not null)
                pairs = Array.ConvertAll(pairs, shape => Math.Max(LeastMatches, draw(shape)));

            double total = Vectors.Sum(pairs);
            return Array.ConvertAll(pairs, number => number / total);
        }

        return [.. grades.Zip(chance.Prior, OfField)];
    }

    private double Differing(double[] shares, int f) =>
        shares.Where((_, grade) => patterns.Fields[f].Grades[grade].Differs).Sum();

    private double[] MostlyAgreeing(double[] shares, int f, double mostDiffering)
    {
        double differing = Differing(shares, f);
        if (differing <= mostDiffering)
            return shares;

        double Factor(Grade grade) => grade.Differs ? mostDiffering / differing : (1 - mostDiffering) / (1 - differing);
        return [.. shares.Zip(patterns.Fields[f].Grades, (share, grade) => share * Factor(grade))];
    }

    // A class's share of each kind of pair. Kinds with few pairs lean on its share of all.
    private double[] Shares(double[] found)
    {
        double overall = (found.Sum() + LeastMatches) / patterns.Kinds.Sum(kind => kind.Pairs);
        return
        [
            .. found.Select(
                (pairs, kind) => (pairs + SmoothingPairs) / (patterns.Kinds[kind].Pairs + (SmoothingPairs / overall))
            ),
        ];
    }

    // The other pairs are all the pairs less the true ones.
    private double[][] NonMatch(double[][] truePairs)
    {
        double[] OfField(Field field, int f)
        {
            double strangers = field.HasHalves ? PriorStrangers : 0;
            double others = Math.Max(1, chance.Comparable[f] - truePairs[f].Sum()) + strangers;
            int different = Array.FindIndex(field.Grades, grade => grade.Differs);
            double Of(double share, int grade)
            {
                double pairs = Math.Max(LeastNonMatches, (share * chance.Comparable[f]) - truePairs[f][grade]);
                return Math.Max((pairs + (grade == different ? strangers : 0)) / others, share / MostShrinkingOfChance);
            }

            return [.. chance.Shares[f].Select(Of)];
        }

        return [.. patterns.Fields.Select(OfField)];
    }

    // The log-likelihood ratio of the true pairs against chance agreement, with no help from the fitted NonMatch.
    private double Evidence(MatchWeights weights)
    {
        MatchWeights plain = weights with { NonMatch = chance.Shares };
        return counts.Sum(entry => entry.Count * Math.Log(1 + plain.PlainOdds(entry.Pattern)))
            - (weights.Recall * weights.TruePairs);
    }

    private double MostMatches(int first, int second)
    {
        StackedLists lists = patterns.Lists;
        if (lists.MayRepeat[first] || lists.MayRepeat[second])
            return MostPairsForRecord * Math.Max(lists.Size(first), lists.Size(second));
        return Math.Min(lists.Size(first), lists.Size(second));
    }
}
