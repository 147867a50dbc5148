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
                    + $"{comparisons.Length}. For one, link by it as a key (DeterministicLinker, --key)."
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
        init => field = LinkageResult.CheckThreshold(value);
    } = 0.5;

    /// <summary>
    /// Only pairs that agree on every column of one of these keys are linked. By default keys are chosen from the
    /// fields. The weights are always fitted on the chosen keys, so these do not bias them.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> BlockingKeys
    {
        get;
        init =>
            field = value.All(key => key.Count > 0)
                ? [.. value.Select(key => (IReadOnlyList<string>)[.. key])]
                : throw new ArgumentException("A blocking key needs at least one column.");
    } = [];

    /// <summary>The most pairs to compare, at about 24 bytes each; 60 million by default.</summary>
    public int MaxPairs
    {
        get;
        init =>
            field =
                value > 0
                    ? value
                    : throw new ArgumentException(
                        $"The most pairs to compare must be positive, but is {Show.Exact(value)}."
                    );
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
        init => field = Workers.CheckThreads(value);
    }

    private protected override LinkageResult Link(
        Records records,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        List<AnalysisWarning> warnings = [];
        Field[] all = [.. comparisons.Select(comparison => new Field(records, comparison, warnings))];
        Field[] fields = Array.FindAll(all, field => field.HasAliases || records.PairsSharing(field.Codes) > 0);
        warnings.AddRange(
            all.Except(fields)
                .Select(field =>
                    Candidates.NeverAgrees(
                        field.Name,
                        "It was not used. Check that the lists write it in the same way."
                    )
                )
        );
        List<BlockingKey> given = [.. BlockingKeys.Select(columns => Blocking.Given(records, columns, all))];
        Refuse(given);
        string[] identifying =
        [
            .. comparisons
                .Where(field => field.Kind == FieldKind.Name)
                .SelectMany(field => field.AliasColumns.Append(field.Column)),
        ];
        if (fields.Length < 2)
        {
            return new LinkageResult(
                new Candidates(records, [], "Probabilistic linkage, with too few usable fields to fit", [.. warnings])
                {
                    Withheld = identifying,
                },
                Threshold
            );
        }

        // The weights are fitted on keys of whole fields, for which it is known what they miss. The links may come from
        // others.
        List<BlockingKey> whole = Blocking.OnWholeFields(records, fields, MaxPairs);
        Refuse(whole);
        List<BlockingKey> used =
            given.Count > 0 ? given : [.. whole, .. Blocking.OnHalves(records, fields, whole, MaxPairs)];
        var model = new MatchWeights(records, fields, Seed);
        ((int A, int B)[] pairs, long[] patterns) = Compare(
            records,
            model,
            whole,
            Workers.Stage(progress, 0.1, 0.4),
            cancellationToken
        );
        model.Fit(
            Tally(patterns),
            [.. whole.Select(key => key.Fields)],
            TrainingColumn is null ? null : KnownPatterns(records, model),
            cancellationToken
        );
        if (!used.SequenceEqual(whole))
            (pairs, patterns) = Compare(records, model, used, Workers.Stage(progress, 0.4, 0.95), cancellationToken);

        List<Edge> edges = [];
        for (int i = 0; i < pairs.Length && (model.Evidence >= LeastEvidence || TrainingColumn is not null); i++)
        {
            if (model.Probability(patterns[i], pairs[i].A, pairs[i].B) is >= Candidates.Negligible and var probability)
                edges.Add(new Edge(pairs[i].A, pairs[i].B, probability));
        }

        if (
            edges.Count > 0
            && (given.Count > 0 || model.Coverage < 0.97)
            && 1 - (edges.Sum(edge => edge.Probability) / model.TruePairs) is > 0.03 and var missed
        )
        {
            warnings.Add(
                new AnalysisWarning(
                    "blocking-misses",
                    $"Blocking misses an estimated {Show.Percent(Math.Round(missed, 2))} of the true pairs.",
                    "Missed links inflate the estimate. Compare more fields, or give looser blocking keys."
                )
            );
        }

        string description =
            $"Probabilistic linkage of {Show.Count(pairs.Length, "pair")}, blocked on "
            + $"{string.Join("; ", used.Take(6).Select(key => key.Name))}"
            + $"{(used.Count > 6 ? $" and {used.Count - 6} more keys" : "")}; seed {Show.Exact(Seed)}";
        Edge[] ranked = [.. edges.OrderByDescending(edge => edge.Probability)];
        return new LinkageResult(
            new Candidates(records, ranked, description, [.. warnings])
            {
                Model = (model, fields),
                Withheld = identifying,
            },
            Threshold
        );
    }

    private static KeyValuePair<long, int>[] Tally(long[] patterns)
    {
        var counts = new Dictionary<long, int>();
        foreach (long pattern in patterns)
            CollectionsMarshal.GetValueRefOrAddDefault(counts, pattern, out _)++;
        return [.. counts];
    }

    private void Refuse(List<BlockingKey> keys)
    {
        if (keys.Sum(key => key.Pairs) is var pairs && pairs > MaxPairs)
        {
            throw new NotSupportedException(
                $"Blocking on {Show.List(keys.Select(key => key.Name))} would make {Show.Count(pairs)} pairs, over "
                    + $"the limit of {Show.Count(MaxPairs)}. "
                    + "Use keys of more columns (--block), or compare fields that tell people apart better."
            );
        }
    }

    private ((int A, int B)[], long[]) Compare(
        Records records,
        MatchWeights model,
        List<BlockingKey> keys,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        (int A, int B)[] pairs = Blocking.Pairs(records, keys, cancellationToken);
        var patterns = new long[pairs.Length];
        Workers.For(
            (pairs.Length + Batch - 1) / Batch,
            Threads,
            _ =>
                batch =>
                {
                    for (int i = batch * Batch; i < Math.Min(pairs.Length, (batch + 1L) * Batch); i++)
                        patterns[i] = model.Pattern(records, pairs[i].A, pairs[i].B);
                },
            progress,
            cancellationToken
        );
        return (pairs, patterns);
    }

    private long[] KnownPatterns(Records records, MatchWeights model)
    {
        BlockingKey truth = Blocking.Given(records, [TrainingColumn!], []);
        Refuse([truth]);
        return truth.Pairs > 0
            ? Compare(records, model, [truth], null, CancellationToken.None).Item2
            : throw new CaptureDataException(
                $"No two records share a value of {Show.Quote(TrainingColumn!)}, so there are no true pairs to train "
                    + "on."
            );
    }
}
