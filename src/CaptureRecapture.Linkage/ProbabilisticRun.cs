namespace CaptureRecapture.Linkage;

/// <summary>The steps of one probabilistic linkage: block, compare, fit the weights, and score the pairs.</summary>
internal sealed class ProbabilisticRun(
    ProbabilisticLinker linker,
    StackedLists lists,
    IProgress<double>? progress,
    CancellationToken cancellationToken
)
{
    private const int MostKeysShown = 6;

    public Candidates Run(Field[] all, Decisions decisions, List<AnalysisWarning> warnings)
    {
        List<BlockingKey> given = [.. linker.BlockingKeys.Select(columns => Blocking.Given(lists, columns, all))];
        RefuseTooMany(given);

        // A field on which no pair agrees, even closely, is written differently in each list, and would count against
        // all.
        for (Field[] fields = all; fields.Length >= 2; )
        {
            // The weights are fitted on keys of whole fields, for which it is known what they miss.
            var patterns = new Patterns(lists, fields);
            List<BlockingKey> whole = Blocking.OnWholeFields(lists, fields, linker.MaxPairs);
            RefuseTooMany(whole);
            PairScan scan = Scan(patterns, whole);
            List<ComparedPair[]> compared = scan.Linkable(.., null, Workers.Stage(progress, 0.1, 0.4));
            PatternCount[] counts = PairScan.Tally(compared.Select(pairs => (pairs, 1)));

            Field[] useless =
            [
                .. fields.Where((field, f) => !counts.Any(entry => Resembles(field, Patterns.Grade(entry.Pattern, f)))),
            ];
            if (useless.Length == 0)
                return Score(new Blocked(patterns, whole, compared, counts), given, decisions, warnings);

            warnings.AddRange(
                useless.Select(field =>
                    Candidates.NeverAgrees(
                        field.Name,
                        "It was not used. Check that the lists write it in the same way."
                    )
                )
            );
            fields = [.. fields.Except(useless)];
        }

        Edge[] decided = [.. decisions.Same.Select(pair => new Edge(pair.A, pair.B, 1))];
        return new Candidates(
            lists,
            decided,
            "Probabilistic linkage, with too few usable fields to fit",
            [.. warnings]
        );
    }

    private static bool Resembles(Field field, int grade) => grade != Field.Missing && field.Grades[grade].IsClose;

    private PairScan Scan(Patterns patterns, List<BlockingKey> keys) =>
        new(patterns, keys, linker.Threads, cancellationToken);

    private Candidates Score(
        Blocked blocked,
        List<BlockingKey> given,
        Decisions decisions,
        List<AnalysisWarning> warnings
    )
    {
        (Patterns patterns, List<BlockingKey> whole, List<ComparedPair[]> compared, PatternCount[] counts) = blocked;
        var chance = new ChanceAgreement(lists, patterns.Fields, whole[0].JoinsEveryPair ? counts : null, linker.Seed);
        PatternCount[] within = Scan(patterns, [Blocking.OnAll(lists, patterns.Fields), .. whole]).WithinLists();
        uint[] fieldsOfKeys = [.. whole.Select(key => key.Parts)];
        var fitter = new WeightFitter(patterns, chance, fieldsOfKeys, counts, Known(patterns));
        MatchWeights weights = fitter.Fit(
            new RelatedSearch(patterns, chance, fieldsOfKeys, counts, within),
            cancellationToken
        );

        // The links may come from other keys: the user's in place of those, or looser ones as well.
        bool IsWorthKeeping(long pattern) => weights.MostOdds(pattern) >= ScoredPairs.Negligible;
        int done = given.Count > 0 ? 0 : whole.Count;
        List<BlockingKey> keys =
            given.Count > 0 ? given : [.. whole, .. Blocking.OnHalves(lists, patterns.Fields, whole, linker.MaxPairs)];
        PairScan scan = Scan(patterns, keys);
        List<ComparedPair[]> more = scan.Linkable(done.., IsWorthKeeping, Workers.Stage(progress, 0.5, 0.95));

        HashSet<long> kept = [.. counts.Select(entry => entry.Pattern).Where(IsWorthKeeping)];
        List<ComparedPair[]> earlier = done == 0 ? [] : compared;
        IEnumerable<ComparedPair> pairs = earlier
            .SelectMany(batch => Array.FindAll(batch, pair => kept.Contains(pair.Pattern)))
            .Concat(more.SelectMany(batch => batch));
        var scores = new ScoredPairs(weights, fitter, pairs, decisions, linker.Seed);

        AnalysisWarning?[] doubts =
        [
            WeightChecks.Strained(weights),
            WeightChecks.BlockingMisses(scores, given.Count > 0),
        ];
        return new Candidates(
            lists,
            scores.Edges,
            Describe(keys, scan.Compared + earlier.Sum(batch => (long)batch.Length)),
            [.. warnings, .. doubts.OfType<AnalysisWarning>(), .. WeightChecks.Duplicates(weights, within)]
        )
        {
            Scores = scores,
        };
    }

    private string Describe(List<BlockingKey> keys, long pairs)
    {
        string shown = string.Join("; ", keys.Take(MostKeysShown).Select(key => key.Name));
        string more = keys.Count > MostKeysShown ? $" and {keys.Count - MostKeysShown} more keys" : "";
        return $"Probabilistic linkage of {Show.Count(pairs, "pair")}, blocked on {shown}{more}; "
            + $"seed {Show.Exact(linker.Seed)}";
    }

    private void RefuseTooMany(List<BlockingKey> keys)
    {
        double pairs = keys.Sum(key => key.Pairs);
        if (pairs > linker.MaxPairs)
        {
            throw new NotSupportedException(
                $"Blocking on {Show.List(keys.Select(key => key.Name))} would make {Show.Count(pairs)} pairs, over "
                    + $"the limit of {Show.Count(linker.MaxPairs)}. Give "
                    + $"{OptionNames.Of("ProbabilisticLinker.BlockingKeys")} of more columns, or compare fields "
                    + "that tell people apart better."
            );
        }
    }

    // The patterns of the pairs that are known to be true, or null.
    private PatternCount[]? Known(Patterns patterns)
    {
        if (linker.TrainingColumn is not { } column)
            return null;

        BlockingKey truth = Blocking.Given(lists, [column], []);
        RefuseTooMany([truth]);
        if (truth.Pairs == 0)
        {
            throw new CaptureDataException(
                $"No two records share a value of {Show.Quote(column)}, so there are no true pairs to train on."
            );
        }
        return PairScan.Tally(Scan(patterns, [truth]).Linkable(.., null, null).Select(pairs => (pairs, 1)));
    }

    /// <summary>The keys of whole fields, the pairs that they join, and how many of those have each pattern.</summary>
    private sealed record Blocked(
        Patterns Patterns,
        List<BlockingKey> Keys,
        List<ComparedPair[]> Pairs,
        PatternCount[] Counts
    );
}
