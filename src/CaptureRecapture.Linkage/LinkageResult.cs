namespace CaptureRecapture.Linkage;

/// <summary>
/// A linkage: the capture data that it gives, its links, and ways to see how much an estimate depends on it. It is
/// immutable.
/// </summary>
public sealed class LinkageResult
{
    private readonly Candidates candidates;
    private readonly int[] individuals;

    internal LinkageResult(Candidates candidates, double threshold)
    {
        this.candidates = candidates;
        Threshold = threshold;
        individuals = candidates.Accept(threshold).Individuals();
        Links =
        [
            .. candidates
                .Edges.Where(edge => edge.Probability >= threshold && individuals[edge.A] == individuals[edge.B])
                .OrderBy(edge => (edge.A, edge.B))
                .Select(edge => new RecordLink(candidates, edge)),
        ];
        Data = candidates.Assemble(
            individuals,
            [.. candidates.Records.Lists.SelectMany(list => list.Warnings), .. candidates.Warnings, .. Cautions()]
        );
        Grades = candidates.Model is var (model, fields)
            ?
            [
                .. fields.SelectMany(
                    (field, f) =>
                        field.GradeNames.Select(
                            (name, grade) =>
                                new AgreementGrade(field.Name, name, model.Match[f][grade], model.NonMatch[f][grade])
                        )
                ),
            ]
            : [];
    }

    /// <summary>
    /// One row for each individual. Each covariate takes the first value that is not missing, in the order of the
    /// lists. Columns compared as names are not carried over.
    /// </summary>
    public CaptureData Data { get; }

    /// <summary>The accepted pairs. Two records can also be one individual through a third.</summary>
    public IReadOnlyList<RecordLink> Links { get; }

    /// <summary>The least probability of a link.</summary>
    public double Threshold { get; }

    /// <summary>The fitted probabilities of each grade of agreement. Empty in deterministic linkage.</summary>
    public IReadOnlyList<AgreementGrade> Grades { get; }

    /// <summary>What to know before relying on the links. Every fit to <see cref="Data"/> repeats these.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings => Data.Warnings;

    internal string Description => candidates.Description;

    /// <summary>The row of <see cref="Data"/> that a record went into.</summary>
    /// <param name="list">The list's position among those linked.</param>
    /// <param name="row">The record's row in it, from 0.</param>
    public int IndividualAt(int list, int row) =>
        (uint)row < candidates.Records.Size(list)
            ? individuals[candidates.Records.Start(list) + row]
            : throw new ArgumentOutOfRangeException(nameof(row));

    /// <summary>The linkage at another threshold, from the same probabilities.</summary>
    /// <param name="threshold">From 0.001 to 1.</param>
    public LinkageResult WithThreshold(double threshold) => new(candidates, CheckThreshold(threshold));

    /// <summary>Precision and recall against a gold standard.</summary>
    /// <param name="column">A column with the true identity of some or all records.</param>
    /// <exception cref="CaptureDataException">No list has that column.</exception>
    public LinkageQuality Evaluate(string column)
    {
        Records records = candidates.Records;
        int[] truth = records.Codes(column, optional: true);
        int[] linked = [.. individuals.Select((individual, record) => truth[record] < 0 ? -1 : individual)];
        return new LinkageQuality(
            (long)records.PairsSharing(Records.Combine([truth, linked])),
            (long)records.PairsSharing(linked),
            (long)records.PairsSharing(truth)
        );
    }

    /// <summary>A model's fit at each of a range of thresholds.</summary>
    /// <param name="model">Any model.</param>
    /// <param name="thresholds">By default 0.05, 0.1, 0.2 and so on to 0.9, then 0.95 and 0.99.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NotSupportedException">The linkage is deterministic, and has no probabilities.</exception>
    public IReadOnlyDictionary<double, IPopulationFit> Sensitivity(
        IPopulationModel model,
        IEnumerable<double>? thresholds = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] levels =
        [
            .. (thresholds ?? [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99])
                .Select(CheckThreshold)
                .Distinct(),
        ];
        IPopulationFit[] fits = FitEach(
            model,
            levels.Length,
            i => candidates.Accept(levels[i]),
            progress,
            cancellationToken
        );
        return new SortedDictionary<double, IPopulationFit>(levels.Zip(fits).ToDictionary()).AsReadOnly();
    }

    /// <summary>
    /// An estimate whose interval includes the linkage's uncertainty: linkages are drawn from the probabilities, and
    /// their fits pooled as imputations are.
    /// </summary>
    /// <param name="model">Any model.</param>
    /// <param name="draws">The number of linkages to draw.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NotSupportedException">The linkage is deterministic, and has no probabilities.</exception>
    public PooledFit Pool(
        IPopulationModel model,
        int draws = 20,
        int seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            model,
            Data,
            FitEach(
                model,
                Rubin.CheckCount(draws, "linkages to draw"),
                draw => candidates.Draw(new RandomStream(seed, draw)),
                progress,
                cancellationToken
            ),
            new PoolingSource(
                "drawn linkages",
                $"{Description}. Linkages drawn with seed {Show.Exact(seed)}",
                "The match probabilities are right: "
                    + "the fields err independently, and no true pair is lost to blocking.",
                "A fit pooled over linkages cannot be bootstrapped, because resampling linked rows would drop the "
                    + "linkage's uncertainty. Use its own interval."
            )
        );

    /// <summary>
    /// A summary of the lists, the fitted weights, the links and the warnings. It has none of the records' values.
    /// </summary>
    public override string ToString() =>
        string.Join("\n\n", [Describe(), .. Warnings.Select(warning => $"Warning: {warning}")]);

    internal static double CheckThreshold(double threshold) =>
        threshold is >= 0.001 and <= 1
            ? threshold
            : throw new ArgumentException(
                $"The threshold must be a probability from 0.001 to 1, but is {Show.Exact(threshold)}."
            );

    internal string Describe() =>
        string.Join(
            "\n\n",
            [
                Show.Lines([
                    Description,
                    .. candidates.Records.Lists.Select(list =>
                        string.Join(". ", list.Notes.Prepend($"{list.Name}: {Show.Count(list.RowCount, "record")}"))
                    ),
                ]),
                .. Grades.Count == 0
                    ? Array.Empty<string>()
                    :
                    [
                        Show.Table(
                            Grades
                                .Select(g =>
                                    new[]
                                    {
                                        $"{g.Column}: {g.Grade}",
                                        Show.Number(g.MatchProbability, "G3"),
                                        Show.Number(g.NonMatchProbability, "G3"),
                                        Show.Number(Math.Log2(g.MatchProbability / g.NonMatchProbability), "0.0"),
                                    }
                                )
                                .Prepend(["Agreement:", "True pairs", "Other pairs", "Weight"])
                        ),
                    ],
                $"Links: {Show.Count(Links.Count)}"
                    + $"{(Grades.Count == 0 ? "" : $", at a probability of {Show.Exact(Threshold)} or more")}\n"
                    + $"{Data}",
            ]
        );

    private IEnumerable<AnalysisWarning> Cautions()
    {
        double doubt = candidates.Edges.Sum(edge => edge.Probability * (1 - edge.Probability));
        if (Links.Count == 0)
        {
            yield return new AnalysisWarning(
                "no-links",
                "No records were linked: the lists seem to have nobody in common, or the fields cannot show who.",
                "With no overlap there is no estimate. Check the columns compared."
            );
        }
        else if (doubt > 0.1 * Links.Count)
        {
            yield return new AnalysisWarning(
                "uncertain-links",
                "Many pairs are neither clearly one individual nor clearly two.",
                "Compare more fields, and pool over drawn linkages for an interval that shows it."
            );
        }
    }

    private IPopulationFit[] FitEach(
        IPopulationModel model,
        int count,
        Func<int, Clusters> linkage,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        if (candidates.Model is null && Links.Count > 0)
        {
            throw new NotSupportedException(
                "Deterministic linkage has no probabilities to vary. Use probabilistic linkage."
            );
        }
        var fits = new IPopulationFit[count];
        Workers.For(
            count,
            (model as PopulationModel)?.Threads,
            _ =>
                i =>
                    fits[i] = model.Fit(
                        candidates.Assemble(linkage(i).Individuals(), Warnings),
                        null,
                        cancellationToken
                    ),
            progress,
            cancellationToken
        );
        return fits;
    }
}
