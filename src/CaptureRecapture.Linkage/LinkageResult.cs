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
    private readonly Edge[] accepted;

    internal LinkageResult(Candidates candidates, double threshold)
    {
        this.candidates = candidates;
        Threshold = threshold;
        individuals = candidates.Accept(threshold).Individuals();
        bool IsAccepted(Edge edge) => edge.Support >= threshold && individuals[edge.A] == individuals[edge.B];
        accepted = [.. candidates.Edges.Where(IsAccepted).OrderBy(edge => (edge.A, edge.B))];
        Links = [.. accepted.Select(edge => new RecordLink(candidates, edge))];
        AnalysisWarning[] warnings =
        [
            .. Lists.Tables.SelectMany(list => list.Warnings),
            .. candidates.Warnings,
            .. Cautions(),
        ];
        Data = LinkedData.Assemble(candidates, individuals, warnings);
        Grades = [.. candidates.Scores?.Weights.Grades() ?? []];
    }

    /// <summary>
    /// One row for each individual. Each covariate takes the first value that is not missing, in the order of the
    /// lists. Columns compared as names are not carried over.
    /// </summary>
    public CaptureData Data { get; }

    /// <summary>The accepted pairs. Two records can also be one individual through a third.</summary>
    public IReadOnlyList<RecordLink> Links { get; }

    /// <summary>The least probability of a link; or, where candidates are tied, of their sum.</summary>
    public double Threshold { get; }

    /// <summary>The fitted probabilities of each grade of agreement. Empty in deterministic linkage.</summary>
    public IReadOnlyList<AgreementGrade> Grades { get; }

    /// <summary>What to know before relying on the links. Every fit to <see cref="Data"/> repeats these.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings => Data.Warnings;

    internal string Description => candidates.Description;

    internal ScoredPairs? Scores => candidates.Scores;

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
        RequireProbabilities();
        var fits = new IPopulationFit[levels.Length];
        void FitOne(int i) => fits[i] = model.Fit(DataOf(candidates.Accept(levels[i])), null, cancellationToken);
        Workers.For(fits.Length, PopulationModel.ThreadsOf(model), _ => FitOne, progress, cancellationToken);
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
        var linked = new LinkedModel(this, model, Draw(model, [], draws, seed, cancellationToken), seed);
        return linked.FitAs(model, progress, cancellationToken);
    }

    /// <summary>
    /// Runs an analysis from the lists to an estimate. Its model is pooled over drawn linkages, as by
    /// <see cref="Pool"/>, so every interval includes the linkage's uncertainty. Its output and its report carry the
    /// linkage's warnings, and show the estimate at each threshold. A deterministic linkage is analysed as it stands.
    /// </summary>
    /// <param name="analysis">A model, and what is wanted of it. It can have no bootstrap.</param>
    /// <param name="draws">The number of linkages to draw.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public AnalysisResult Analyse(
        Analysis analysis,
        int draws = 20,
        int seed = 1,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(analysis);
        if (Scores is null)
            return analysis.Run(Data, progress, cancellationToken);

        var targets = Targets.Of(Data, analysis.By, analysis.Sums);
        IPopulationModel model = analysis.ModelFor(targets);
        var linked = new LinkedModel(
            this,
            model,
            Draw(model, targets.Subgroups?.Columns ?? [], draws, seed, cancellationToken),
            seed
        )
        {
            Threads = PopulationModel.ThreadsOf(model),
            ByThreshold = Sensitivity(model, null, Workers.Stage(progress, 0, 0.25), cancellationToken),
        };
        return analysis.Of(linked).Run(Data, Workers.Stage(progress, 0.25, 1), cancellationToken);
    }

    /// <summary>
    /// <see cref="Data"/> as a table, ready to be written, with a column such as <c>row_police</c> for each list: the
    /// individual's row there, counted from 1. Several rows have semicolons between them.
    /// </summary>
    public RecordTable ToTable() => LinkedData.Table(Lists, Data, individuals);

    /// <summary>
    /// The doubtful pairs, linked or not, for a person to decide: their values side by side, what each field weighed,
    /// and an empty <c>decision</c> column. Give it back as <see cref="ProbabilisticLinker.Decisions"/>. Unlike any
    /// other output, it holds people's names.
    /// </summary>
    /// <param name="doubt">The least chance that a pair was judged wrongly, for it to be shown.</param>
    /// <exception cref="NotSupportedException">The linkage is deterministic, and has no probabilities.</exception>
    public RecordTable ToReviewTable(double doubt = 0.05)
    {
        RequireProbabilities();
        return ReviewTable.Of(
            Lists,
            Scores,
            individuals,
            Require.That(doubt is >= 0 and <= 1, doubt, nameof(doubt), "a probability")
        );
    }

    /// <summary>
    /// The links as a table, ready to be written: <c>list1</c>, <c>row1</c>, <c>list2</c>, <c>row2</c> and
    /// <c>probability</c>, with the rows counted from 1.
    /// </summary>
    public RecordTable ToPairTable() => new("pairs", ReviewTable.PairColumns(Lists, accepted), Lists.Origin, [], []);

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
        Edge[] tied = Array.FindAll(accepted, edge => edge.IsTied);
        if (tied.Length > 0)
        {
            yield return new AnalysisWarning(
                "tied-links",
                $"For {Show.Count(tied.Length, "link")}, two or more candidates fit equally well, and one was taken "
                    + $"by lot; the first is that of {Lists.Where(tied[0].A)}.",
                "The counts are the same either way, but the covariates may not be. "
                    + "Review the pairs, or compare another field."
            );
        }

        if (Links.Count == 0)
        {
            yield return new AnalysisWarning(
                "no-links",
                "No records were linked: the lists seem to have nobody in common, or the fields or "
                    + "the blocking keys cannot show who.",
                "With no overlap the data sets no upper limit. Check the columns compared, and those of any keys."
            );
        }
        else if (doubt > MostDoubt * Links.Count)
        {
            yield return new AnalysisWarning(
                "uncertain-links",
                "Many pairs are neither clearly one individual nor clearly two.",
                "Compare more fields, or review the pairs. Only an interval that is pooled over drawn linkages, by "
                    + $"{OptionNames.Of("LinkageResult.Analyse")}, shows that doubt."
            );
        }
    }

    private void RequireProbabilities()
    {
        if (Scores is null && Links.Count > 0)
        {
            throw new NotSupportedException(
                "Deterministic linkage has no probabilities to vary or to doubt. Use probabilistic linkage."
            );
        }
    }

    private CaptureData DataOf(Identities identities) =>
        LinkedData.Assemble(candidates, identities.Individuals(), Warnings);

    // They are drawn when the first model is fitted, and serve any others too.
    private Lazy<CaptureData[]> Draw(
        IPopulationModel model,
        Covariate[] subgroups,
        int draws,
        int seed,
        CancellationToken cancellationToken
    )
    {
        RequireProbabilities();
        var drawn = new CaptureData[Rubin.CheckCount(draws, nameof(draws))];
        return new Lazy<CaptureData[]>(() =>
        {
            ModelTraits traits = ModelTraits.Of(model, Data);
            var lost = new LostPairs(Lists, Data, individuals, subgroups.Union(traits.IsOpaque ? [] : traits.Columns));
            void DrawOne(int i) =>
                drawn[i] = Scores is null ? Data : DataOf(Scores.Draw(lost, new RandomStream(seed, i)));

            Workers.For(draws, PopulationModel.ThreadsOf(model), _ => DrawOne, null, cancellationToken);
            return drawn;
        });
    }
}
