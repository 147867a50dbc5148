using System.Runtime.InteropServices;

namespace CaptureRecapture.Linkage;

/// <summary>
/// Fellegi-Sunter linkage: learns by EM, with no labels, how well true pairs agree on each field, and gives every pair
/// a probability of being one individual. Pairs are then accepted from the most probable down.
/// </summary>
public sealed class ProbabilisticLinker : Linker
{
    // The log-likelihood ratio that the true pairs must reach for the lists to count as having anybody in common.
    private const double LeastEvidence = 5;

    // Blocking that misses more than this share of the true pairs draws a warning.
    private const double MostMissed = 0.03;

    private const int MostKeysShown = 6;

    // The pairs that a thread takes at a time.
    private const int Batch = 1 << 16;

    private readonly FieldComparison[] comparisons;

    /// <summary>Creates a linker.</summary>
    /// <param name="fields">From 2 to 16 fields. One alone cannot show how often true pairs agree.</param>
    /// <exception cref="ArgumentException">There are too few or too many fields, or one is repeated.</exception>
    public ProbabilisticLinker(IEnumerable<FieldComparison> fields)
    {
        comparisons = [.. fields];
        if (comparisons.Length is < 2 or > MatchWeights.MostFields)
        {
            throw new ArgumentException(
                $"Probabilistic linkage needs from 2 to {MatchWeights.MostFields} fields, but got "
                    + $"{comparisons.Length}. For one, link by it as a key, with "
                    + $"{OptionNames.Of("DeterministicLinker")}."
            );
        }
        if (Names.Repeated(comparisons.Select(field => field.Column.ToUpperInvariant())) is { } repeated)
        {
            throw new ArgumentException(
                $"The column {Show.Quote(repeated)} is compared twice, which would count its evidence twice."
            );
        }
    }

    /// <summary>The least probability at which a pair is linked, from 0.001 to 1; 0.5 by default.</summary>
    public double Threshold
    {
        get;
        init => field = LinkageResult.CheckThreshold(value, "ProbabilisticLinker.Threshold");
    } = 0.5;

    /// <summary>
    /// Only pairs that agree on every column of one of these keys are linked. By default keys are chosen from the
    /// fields. The weights are always fitted on the chosen keys, so these do not bias them.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> BlockingKeys
    {
        get;
        init
        {
            if (value.Any(key => key.Count == 0))
            {
                throw new ArgumentException(
                    $"Each of {OptionNames.Of("ProbabilisticLinker.BlockingKeys")} needs at least one column."
                );
            }
            field = [.. value.Select(key => (IReadOnlyList<string>)[.. key])];
        }
    } = [];

    /// <summary>The most pairs to compare, at about 24 bytes each; 60 million by default.</summary>
    public int MaxPairs
    {
        get;
        init => field = Require.AtLeast(1, value, "ProbabilisticLinker.MaxPairs");
    } = 60_000_000;

    /// <summary>
    /// A column that has the true identity of some or all records. The pairs that share one show how true pairs agree,
    /// in place of EM.
    /// </summary>
    public string? TrainingColumn { get; init; }

    /// <summary>The seed for the random pairs that measure chance agreement; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <inheritdoc cref="PopulationModel.Threads"/>
    public int? Threads
    {
        get;
        init => field = Require.Threads(value, "ProbabilisticLinker.Threads");
    }

    // People's names, which are not carried into the linked data.
    private string[] NameColumns =>
        [
            .. comparisons
                .Where(comparison => comparison.Kind == FieldKind.Name)
                .SelectMany(comparison => comparison.AliasColumns.Append(comparison.Column)),
        ];

    private string[] ExactColumns =>
        [.. comparisons.Where(compared => compared.Kind == FieldKind.Exact).Select(compared => compared.Column)];

    private protected override LinkageResult Link(
        StackedLists lists,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        List<AnalysisWarning> warnings = [];
        Field[] all = [.. comparisons.Select(comparison => new Field(lists, comparison, warnings))];
        Field[] fields = Array.FindAll(all, field => field.HasAliases || lists.PairsSharing(field.Codes) > 0);
        warnings.AddRange(
            all.Except(fields)
                .Select(field =>
                    Candidates.NeverAgrees(
                        field.Name,
                        "It was not used. Check that the lists write it in the same way."
                    )
                )
        );
        List<BlockingKey> given = [.. BlockingKeys.Select(columns => Blocking.Given(lists, columns, all))];
        RefuseTooMany(given);
        if (fields.Length < 2)
        {
            var none = new Candidates(
                lists,
                [],
                "Probabilistic linkage, with too few usable fields to fit",
                [.. warnings]
            )
            {
                Withheld = NameColumns,
                Keys = ExactColumns,
            };
            return new LinkageResult(none, Threshold);
        }

        // The weights are fitted on keys of whole fields, for which it is known what they miss. The links may come from
        // others.
        List<BlockingKey> whole = Blocking.OnWholeFields(lists, fields, MaxPairs);
        RefuseTooMany(whole);
        List<BlockingKey> used =
            given.Count > 0 ? given : [.. whole, .. Blocking.OnHalves(lists, fields, whole, MaxPairs)];
        var weights = new MatchWeights(lists, fields, Seed);
        Compared compared = Compare(lists, weights, whole, Workers.Stage(progress, 0.1, 0.4), cancellationToken);
        long[]? known = TrainingColumn is null ? null : KnownPatterns(lists, weights, TrainingColumn);
        weights.Fit(Tally(compared.Patterns), [.. whole.Select(key => key.Parts)], known, cancellationToken);
        if (!used.SequenceEqual(whole))
            compared = Compare(lists, weights, used, Workers.Stage(progress, 0.4, 0.95), cancellationToken);

        bool listsOverlap = weights.Evidence >= LeastEvidence || known is not null;
        List<Edge> edges = listsOverlap ? Edges(weights, compared) : [];
        if (BlockingMisses(weights, edges, keysWereGiven: given.Count > 0) is { } warning)
            warnings.Add(warning);

        Edge[] ranked = [.. edges.OrderByDescending(edge => edge.Probability)];
        var candidates = new Candidates(lists, ranked, Describe(used, compared.Pairs.Length), [.. warnings])
        {
            Weights = weights,
            Withheld = NameColumns,
            Keys = ExactColumns,
        };
        return new LinkageResult(candidates, Threshold);
    }

    private static List<Edge> Edges(MatchWeights weights, Compared compared)
    {
        List<Edge> edges = [];
        for (int i = 0; i < compared.Pairs.Length; i++)
        {
            (int a, int b) = compared.Pairs[i];
            double probability = weights.Probability(compared.Patterns[i], a, b);
            if (probability >= Candidates.Negligible)
                edges.Add(new Edge(a, b, probability));
        }

        return edges;
    }

    private static AnalysisWarning? BlockingMisses(MatchWeights weights, List<Edge> edges, bool keysWereGiven)
    {
        // What the chosen keys miss is known from the fit. What the user's miss shows only in the links.
        bool couldMiss = keysWereGiven || weights.Recall < 1 - MostMissed;
        double missed = 1 - (edges.Sum(edge => edge.Probability) / weights.TruePairs);
        if (edges.Count == 0 || !couldMiss || !(missed > MostMissed))
            return null;
        return new AnalysisWarning(
            "blocking-misses",
            $"Blocking misses an estimated {Show.Percent(Math.Round(missed, 2))} of the true pairs.",
            "Missed links inflate the estimate. Compare more fields, or give looser blocking keys."
        );
    }

    private static KeyValuePair<long, int>[] Tally(long[] patterns)
    {
        var counts = new Dictionary<long, int>();
        foreach (long pattern in patterns)
            CollectionsMarshal.GetValueRefOrAddDefault(counts, pattern, out _)++;
        return [.. counts];
    }

    private string Describe(List<BlockingKey> keys, int pairs)
    {
        string shown = string.Join("; ", keys.Take(MostKeysShown).Select(key => key.Name));
        string more = keys.Count > MostKeysShown ? $" and {keys.Count - MostKeysShown} more keys" : "";
        return $"Probabilistic linkage of {Show.Count(pairs, "pair")}, blocked on {shown}{more}; "
            + $"seed {Show.Exact(Seed)}";
    }

    private void RefuseTooMany(List<BlockingKey> keys)
    {
        double pairs = keys.Sum(key => key.Pairs);
        if (pairs > MaxPairs)
        {
            throw new NotSupportedException(
                $"Blocking on {Show.List(keys.Select(key => key.Name))} would make {Show.Count(pairs)} pairs, over "
                    + $"the limit of {Show.Count(MaxPairs)}. Give "
                    + $"{OptionNames.Of("ProbabilisticLinker.BlockingKeys")} of more columns, or compare fields "
                    + "that tell people apart better."
            );
        }
    }

    private Compared Compare(
        StackedLists lists,
        MatchWeights weights,
        List<BlockingKey> keys,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        (int A, int B)[] pairs = Blocking.Pairs(lists, keys, cancellationToken);
        var patterns = new long[pairs.Length];

        void CompareBatch(int batch)
        {
            for (int i = batch * Batch; i < Math.Min(pairs.Length, (batch + 1L) * Batch); i++)
                patterns[i] = weights.Pattern(pairs[i].A, pairs[i].B);
        }

        Workers.For((pairs.Length + Batch - 1) / Batch, Threads, _ => CompareBatch, progress, cancellationToken);
        return new Compared(pairs, patterns);
    }

    private long[] KnownPatterns(StackedLists lists, MatchWeights weights, string column)
    {
        BlockingKey truth = Blocking.Given(lists, [column], []);
        RefuseTooMany([truth]);
        if (truth.Pairs == 0)
        {
            throw new CaptureDataException(
                $"No two records share a value of {Show.Quote(column)}, so there are no true pairs to train on."
            );
        }
        return Compare(lists, weights, [truth], null, CancellationToken.None).Patterns;
    }

    /// <summary>Pairs of records, and each one's pattern of agreement.</summary>
    private sealed record Compared((int A, int B)[] Pairs, long[] Patterns);
}
