namespace CaptureRecapture.Linkage;

/// <summary>
/// Fellegi-Sunter linkage: learns by EM, with no labels, how well true pairs agree on each field, and gives every pair
/// a probability of being one individual. Relatives and neighbours, who agree on some fields together, get classes of
/// their own. Pairs are then accepted from the most probable down.
/// </summary>
public sealed class ProbabilisticLinker : Linker
{
    private readonly FieldComparison[] comparisons;

    /// <summary>Creates a linker.</summary>
    /// <param name="fields">From 2 to 16 fields. One alone cannot show how often true pairs agree.</param>
    /// <exception cref="ArgumentException">There are too few or too many fields, or one is repeated.</exception>
    public ProbabilisticLinker(IEnumerable<FieldComparison> fields)
    {
        comparisons = [.. fields];
        if (comparisons.Length is < 2 or > Patterns.MostFields)
        {
            throw new ArgumentException(
                $"Probabilistic linkage needs from 2 to {Patterns.MostFields} fields, but got "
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

        foreach (FieldComparison comparison in comparisons)
        {
            comparison.Check();
            SwapsWith(comparison);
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

    /// <summary>The most pairs to compare, at up to 16 bytes each; 60 million by default.</summary>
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

    /// <summary>
    /// A table from <see cref="LinkageResult.ToReviewTable"/> with its <c>decision</c> column filled in: <c>yes</c> for
    /// a pair that must be linked, <c>no</c> for one that must not, and a blank to leave it to the weights.
    /// </summary>
    public RecordTable? Decisions { get; init; }

    /// <summary>
    /// The seed for the random pairs that measure chance agreement, and for settling ties; 1 by default.
    /// </summary>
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
                .SelectMany(comparison =>
                    comparison.AliasColumns.Concat(comparison.PartColumns).Append(comparison.Column)
                ),
        ];

    private string[] ExactColumns =>
        [.. comparisons.Where(compared => compared.Kind == FieldKind.Exact).Select(compared => compared.Column)];

    private protected override LinkageResult Link(
        StackedLists lists,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var decisions = new Decisions(lists, Decisions);
        List<AnalysisWarning> warnings = [];
        Field[] fields = ReadFields(lists, warnings, cancellationToken);
        Crowds.Blank(lists, fields, warnings);
        warnings.AddRange(Swaps.Warnings(lists, fields));

        Candidates candidates = new ProbabilisticRun(this, lists, progress, cancellationToken).Run(
            fields,
            decisions,
            warnings
        );
        return new LinkageResult(candidates with { Withheld = NameColumns, Keys = ExactColumns }, Threshold);
    }

    private Field[] ReadFields(StackedLists lists, List<AnalysisWarning> warnings, CancellationToken cancellationToken)
    {
        var fields = new Field[comparisons.Length];
        foreach ((int f, FieldComparison comparison) in comparisons.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            fields[f] = new Field(lists, comparison, warnings, SwapsWith(comparison));
        }
        return fields;
    }

    // The other compared column, if either of the two has the other for an alias.
    private string? SwapsWith(FieldComparison comparison)
    {
        static bool IsAlias(FieldComparison of, FieldComparison other) =>
            of.AliasColumns.Any(alias => Names.Match(other.Column, alias));

        FieldComparison[] others = Array.FindAll(comparisons, other =>
            other != comparison && (IsAlias(comparison, other) || IsAlias(other, comparison))
        );
        if (others.Length > 1 || others.Any(other => other.Kind != comparison.Kind))
        {
            throw new ArgumentException(
                $"The compared column {Show.Quote(comparison.Column)} can change places with only one other, of the "
                    + $"same kind, but its aliases pair it with {Show.List(others.Select(other => other.Column))}."
            );
        }
        return others.FirstOrDefault()?.Column;
    }
}
