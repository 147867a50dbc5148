namespace CaptureRecapture.Linkage;

/// <summary>The pairs that could be one individual, under fitted weights and a person's decisions.</summary>
internal sealed class ScoredPairs
{
    /// <summary>A pair whose odds are under this is not kept.</summary>
    public const double Negligible = 1e-4;

    // Two records contradict each other if they differ on a field, and their odds are under this.
    private const double Contradiction = 0.05;

    private readonly WeightFitter fitter;
    private readonly MatchWeights fitted;
    private readonly StackedLists lists;
    private readonly Headcount headcount;

    // The pairs as the weights alone keep them, and after the decisions.
    private readonly KeptPairs undecided;
    private readonly KeptPairs kept;

    public ScoredPairs(
        MatchWeights weights,
        WeightFitter fitter,
        IEnumerable<ComparedPair> compared,
        Decisions decisions,
        int seed
    )
    {
        fitted = weights;
        Decisions = decisions;
        this.fitter = fitter;
        lists = weights.Patterns.Lists;
        undecided = new KeptPairs(fitted.Patterns, [.. compared.Where(pair => weights.Odds(pair) >= Negligible)]);
        headcount = new Headcount(weights, fitter, undecided);
        kept = decisions.Count == 0 ? undecided : AfterDecisions();

        ComparedPair[] pairs = kept.Pairs;
        double[] odds = kept.Odds(Weights);
        double[] probabilities = Probabilities(headcount);
        Lost = StillLost(headcount, probabilities).Sum() / Weights.TruePairs;
        double[] supports = kept.Rivalry.WithTies(odds, probabilities);

        // A tie goes by lot, and not by the order of the rows.
        var random = new RandomStream(seed, 1);
        Edge[] edges = Vectors.Generate(pairs.Length, i => new Edge(pairs[i].A, pairs[i].B, probabilities[i])
        {
            Support = supports[i],
        });
        Edges =
        [
            .. edges
                .Select((edge, i) => (edge, odds: odds[i], lot: random.NextDouble()))
                .OrderByDescending(entry => (entry.edge.Support, entry.odds, entry.lot))
                .Select(entry => entry.edge),
        ];
    }

    public MatchWeights Weights => headcount.Weights;

    public Decisions Decisions { get; }

    /// <summary>The pairs, best first.</summary>
    public Edge[] Edges { get; }

    /// <summary>The estimated share of the true pairs that are not among them.</summary>
    public double Lost { get; }

    public ComparedPair Compare(int a, int b) => new(a, b, Weights.Patterns.Of(a, b));

    /// <summary>
    /// Joins two records' individuals, unless a person has kept some of their records apart; or unless these two agree
    /// only for want of a value, and would chain together records that contradict each other.
    /// </summary>
    public void TryJoin(Identities identities, int a, int b)
    {
        if (!identities.CanJoin(a, b))
            return;

        bool mayChain =
            lists.MayRepeat.Contains(true)
            && Decisions.Of(a, b) is null
            && Weights.Patterns.Missing(Compare(a, b).Pattern) != 0;
        bool AreApart(int x, int y) =>
            Decisions.Of(x, y) == false || (mayChain && (x, y) != (a, b) && Contradict(x, y));
        if ((mayChain || Decisions.Count > 0) && identities.AnyPair(a, b, AreApart))
            return;
        identities.Join(a, b);
    }

    /// <summary>
    /// A linkage that could be the true one. The weights are drawn first, then the pairs from the most probable down,
    /// and last the true pairs that were lost.
    /// </summary>
    public Identities Draw(LostPairs lostPairs, RandomStream random)
    {
        var drawn = new Headcount(fitter.Redraw(fitted, random), fitter, undecided);
        ComparedPair[] pairs = kept.Pairs;
        double[] probabilities = Probabilities(drawn);
        int[] order = [.. Enumerable.Range(0, pairs.Length).OrderByDescending(i => probabilities[i])];
        double[] chances = kept.Rivalry.IfStillFree(probabilities, order);

        // Two individuals get one chance to be joined, that of their best pair, however many pairs run between them.
        var identities = new Identities(lists);
        HashSet<(int, int)> decided = [];
        foreach (int i in order)
        {
            int first = identities.Find(pairs[i].A);
            int second = identities.Find(pairs[i].B);
            bool isOpen =
                identities.CanJoin(first, second) && decided.Add((Math.Min(first, second), Math.Max(first, second)));
            if (isOpen && random.NextDouble() < chances[i])
                TryJoin(identities, pairs[i].A, pairs[i].B);
        }

        (int, int, double) OfKind(double lost, int kind) =>
            (Weights.Patterns.Kinds[kind].First, Weights.Patterns.Kinds[kind].Second, lost);
        lostPairs.AddTo(identities, pairs, [.. StillLost(drawn, probabilities).Select(OfKind)], Decisions, random);
        return identities;
    }

    private KeptPairs AfterDecisions()
    {
        ComparedPair[] pairs =
        [
            .. Decisions.Same.Select(pair => Compare(pair.A, pair.B)),
            .. undecided.Pairs.Where(pair => Decisions.Of(pair.A, pair.B) is null),
        ];
        return new KeptPairs(fitted.Patterns, pairs, Decisions.Same.Count);
    }

    private double[] Probabilities(Headcount count) =>
        kept == undecided ? count.Probabilities : kept.Rivalry.Probabilities(kept.Odds(count.Weights));

    // The true pairs that a person has found are no longer lost.
    private double[] StillLost(Headcount count, double[] probabilities)
    {
        double[] before = undecided.ByKind(i => count.Probabilities[i]);
        double[] after = kept.ByKind(i => probabilities[i]);
        return [.. count.Lost.Select((lost, kind) => Math.Clamp(lost - (after[kind] - before[kind]), 0, lost))];
    }

    private bool Contradict(int a, int b)
    {
        ComparedPair pair = Compare(a, b);
        bool mayLink = Patterns.Kind(pair.Pattern) < Weights.Matches.Length;
        return mayLink && Weights.Patterns.Differing(pair.Pattern) != 0 && Weights.Odds(pair) < Contradiction;
    }
}
