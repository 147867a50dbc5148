namespace CaptureRecapture.Linkage;

/// <summary>
/// A linkage: the capture data that it gives, its links, and ways to see how much an estimate depends on it. It is
/// immutable.
/// </summary>
public sealed class LinkageResult
{
    // Lower thresholds would need the pairs that were dropped as negligible.
    private const double LeastThreshold = 0.001;

    // The links are uncertain when the variance of their number is above this share of it.
    private const double MostDoubt = 0.1;

    private static readonly double[] UsualThresholds = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];

    private readonly Candidates candidates;
    private readonly int[] individuals;

    internal LinkageResult(Candidates candidates, double threshold)
    {
        this.candidates = candidates;
        Threshold = threshold;
        individuals = candidates.Accept(threshold).Individuals();
        IEnumerable<Edge> accepted = candidates.Edges.Where(edge =>
            edge.Probability >= threshold && individuals[edge.A] == individuals[edge.B]
        );
        Links = [.. accepted.OrderBy(edge => (edge.A, edge.B)).Select(edge => new RecordLink(candidates, edge))];
        AnalysisWarning[] warnings =
        [
            .. Lists.Tables.SelectMany(list => list.Warnings),
            .. candidates.Warnings,
            .. Cautions(),
        ];
        Data = LinkedData.Assemble(candidates, individuals, warnings);
        Grades = [.. candidates.Weights?.Grades() ?? []];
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

    internal StackedLists Lists => candidates.Lists;

    /// <summary>The row of <see cref="Data"/> that a record went into.</summary>
    /// <param name="list">The list's position among those linked.</param>
    /// <param name="row">The record's row in it, from 0.</param>
    public int IndividualAt(int list, int row)
    {
        if ((uint)row >= Lists.Size(list))
            throw new ArgumentOutOfRangeException(nameof(row));
        return individuals[Lists.Start(list) + row];
    }

    /// <summary>The linkage at another threshold, from the same probabilities.</summary>
    /// <param name="threshold">From 0.001 to 1.</param>
    public LinkageResult WithThreshold(double threshold) => new(candidates, CheckThreshold(threshold));

    /// <summary>Precision and recall against a gold standard.</summary>
    /// <param name="column">A column with the true identity of some or all records.</param>
    /// <exception cref="CaptureDataException">No list has that column.</exception>
    public LinkageQuality Evaluate(string column)
    {
        int[] truth = Lists.Codes(column, optional: true);
        int[] linked = [.. individuals.Select((individual, record) => truth[record] < 0 ? -1 : individual)];
        long correct = (long)Lists.PairsSharing(Codes.Combine([truth, linked]));
        return new LinkageQuality(correct, (long)Lists.PairsSharing(linked), (long)Lists.PairsSharing(truth));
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
            .. (thresholds ?? UsualThresholds).Select(threshold => CheckThreshold(threshold)).Distinct(),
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
    )
    {
        const string Assumption =
            "The match probabilities are right: the fields err independently, and no true pair is lost to blocking.";
        Rubin.CheckCount(draws, "The number of linkages to draw");
        IPopulationFit[] fits = FitEach(
            model,
            draws,
            draw => candidates.Draw(new RandomStream(seed, draw)),
            progress,
            cancellationToken
        );
        ModelTraits traits = PooledFit.Around(ModelTraits.Of(model, Data), Assumption) with
        {
            WhyNoResampling =
                "A fit pooled over linkages cannot be bootstrapped, because resampling linked rows would drop the "
                + "linkage's uncertainty. Use its own interval.",
        };
        string note = $"{Description}. Linkages drawn with seed {Show.Exact(seed)}";
        return new PooledFit(model, Data, traits, fits, new PoolingSource("drawn linkages", note));
    }

    /// <summary>
    /// The links as a table, ready to be written: <c>list1</c>, <c>row1</c>, <c>list2</c>, <c>row2</c> and
    /// <c>probability</c>, with the rows counted from 1.
    /// </summary>
    public RecordTable ToPairTable()
    {
        Covariate[] columns =
        [
            Covariate.FromText("list1", Links.Select(link => link.FirstList)),
            Covariate.FromNumbers("row1", Links.Select(link => link.FirstRow + 1.0)),
            Covariate.FromText("list2", Links.Select(link => link.SecondList)),
            Covariate.FromNumbers("row2", Links.Select(link => link.SecondRow + 1.0)),
            Covariate.FromNumbers("probability", Links.Select(link => link.Probability)),
        ];
        return new RecordTable("pairs", columns, Lists.Origin, [], []);
    }

    /// <summary>
    /// The text that the command prints, without the warnings. Show <see cref="Warnings"/> beside it.
    /// </summary>
    public string ToSummary() => LinkageOutput.Text(this);

    /// <summary>The object that the command prints as JSON.</summary>
    /// <param name="quality">What <see cref="Evaluate"/> gave, to include it.</param>
    public string ToJson(LinkageQuality? quality = null) => LinkageOutput.Json(this, quality);

    /// <summary>
    /// A summary of the lists, the fitted weights, the links and the warnings. It has none of the records' values.
    /// </summary>
    public override string ToString() => FitText.WithWarnings(ToSummary(), Warnings);

    internal static double CheckThreshold(double threshold, string option = "The threshold") =>
        Require.That(
            threshold is >= LeastThreshold and <= 1,
            threshold,
            option,
            $"a probability from {Show.Exact(LeastThreshold)} to 1"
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
        else if (doubt > MostDoubt * Links.Count)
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
        Func<int, Identities> linkage,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        if (candidates.Weights is null && Links.Count > 0)
        {
            throw new NotSupportedException(
                "Deterministic linkage has no probabilities to vary. Use probabilistic linkage."
            );
        }
        var fits = new IPopulationFit[count];

        void FitOne(int i)
        {
            CaptureData data = LinkedData.Assemble(candidates, linkage(i).Individuals(), Warnings);
            fits[i] = model.Fit(data, null, cancellationToken);
        }

        Workers.For(count, PopulationModel.ThreadsOf(model), _ => FitOne, progress, cancellationToken);
        return fits;
    }
}
