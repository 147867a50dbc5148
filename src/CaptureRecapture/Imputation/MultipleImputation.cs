namespace CaptureRecapture;

/// <summary>
/// Wraps any model so that it can use covariates with missing values: it fills them in several times by chained
/// equations, fits the model to each completed data set, and pools the results. Each column is predicted from the
/// capture history and the other covariates, with every interaction and curve that the model names.
/// </summary>
/// <param name="model">
/// The model to fit. The covariates that it reads are imputed; for a model of your own, all are.
/// </param>
public sealed class MultipleImputation(IPopulationModel model) : PopulationModel
{
    // Keeps the streams of one seed apart from those of the next.
    private const long StreamStride = (1L << 32) + 1;

    private const int UsualFolds = 5;
    private const string FactorStart = "factor(";
    private const string MissingAtRandom =
        "Values are missing at random: given the capture history and the other covariates, whether one is missing "
        + "does not depend on what it is.";

    private IReadOnlyList<string> auxiliary = [];

    // The subgroups and sums that an analysis will ask for, or null.
    private Targets? wanted;

    /// <summary>The model that is fitted to each completed data set.</summary>
    public IPopulationModel Model { get; private set; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The number of completed data sets; 20 by default.</summary>
    public int Imputations
    {
        get;
        init => field = Rubin.CheckCount(value, "MultipleImputation.Imputations");
    } = 20;

    /// <summary>
    /// The rounds of chained equations behind each, where several columns are incomplete; 10 by default. More are run
    /// where few individuals have two columns both known, since the chain then moves slowly.
    /// </summary>
    public int Iterations
    {
        get;
        init => field = Require.AtLeast(1, value, "MultipleImputation.Iterations");
    } = 10;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// More covariates to predict from and to impute. Write <c>factor(region)</c> for categories that are coded by
    /// numbers. An <see cref="Analysis"/> adds those of its subgroups and sums.
    /// </summary>
    public IReadOnlyList<string> Auxiliary
    {
        get => auxiliary;
        init => auxiliary = Require.Names(value, "MultipleImputation.Auxiliary");
    }

    /// <summary>What gives a bootstrap replicate's imputations random numbers of their own.</summary>
    internal long Stream { get; init; }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new MultipleImputation WithThreads(int? threads) => (MultipleImputation)base.WithThreads(threads);

    /// <inheritdoc/>
    public override PooledFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ChainedEquations? chains = Chains(data, Stream);
        Covariate[] incomplete = IncompleteColumns(data);
        int count = chains is null ? 1 : Imputations;

        // Each fit keeps its completed columns, and about as many numbers again for each row.
        double rows = chains?.MostRows ?? 0;
        int columns = data.Counts is null ? incomplete.Length : data.Columns.Length + 1;
        Require.Room(
            2.0 * columns * rows * count,
            $"{Show.Count(count, "imputation")} of {Show.Count(rows, "row")}",
            $"Lower {OptionNames.Of("MultipleImputation.Imputations")}."
        );

        var run = new ImputationRun(this, chains, data, wanted);
        PooledVersion[] versions = run.Run(count, progress, cancellationToken);
        ModelTraits traits = Describe(data);
        var source = new PoolingSource("imputations", Note(data, incomplete))
        {
            Warnings = [.. chains?.Warnings ?? []],
            CheckTargets = targets => RequireImputed(targets, versions[0].Fit.Data, traits),
            CreateRefitter = (fit, targets, token) => new ImputedRefitter(this, fit, targets, token),
        };
        return new PooledFit(this, data, traits, versions, source);
    }

    /// <summary>
    /// Checks the imputation model: hides known values a fold at a time, imputes them, and compares the values and the
    /// totals that they give.
    /// </summary>
    /// <param name="data">The captures.</param>
    /// <param name="folds">The number of folds.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>A check for each column that has missing values.</returns>
    /// <exception cref="ArgumentException">
    /// There are fewer than two folds, or more than a column has known values.
    /// </exception>
    public IReadOnlyList<ImputationCheck> CrossValidate(
        CaptureData data,
        int folds = UsualFolds,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => CrossValidate(Fit(data, null, cancellationToken), folds, progress, cancellationToken);

    /// <inheritdoc/>
    public override string ToString()
    {
        string also = Auxiliary.Count == 0 ? "" : $", also from {string.Join(", ", Auxiliary)}";
        return $"{Model}; {Imputations} imputations of {Iterations} iterations, seed {Show.Exact(Seed)}{also}";
    }

    /// <summary>
    /// The same check, of the data behind a fit that has been made. With no number of folds, each column has the usual
    /// number, or as many as its known values allow.
    /// </summary>
    internal IReadOnlyList<ImputationCheck> CrossValidate(
        IPopulationFit fit,
        int? folds,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        Covariate[] incomplete = IncompleteColumns(fit.Data);
        Covariate[] categorical = Read(fit.Data).Traits.Categorical;
        ImputationCheck Check(Covariate column, IProgress<double>? own)
        {
            long known = Vectors.Positions(column.Length, row => !column.IsMissing(row)).Sum(fit.Data.CountAt);
            if (folds is null && known < 2)
                return new ImputationCheck(column.Name);

            bool isCategorical = categorical.Contains(column) || column.AsFactor().LevelNames.Length <= 2;
            var validation = new CrossValidation(
                this,
                fit.Data,
                column.Name,
                folds ?? (int)Math.Min(UsualFolds, known)
            );
            return validation.Run(fit, isCategorical, own, cancellationToken);
        }

        return [.. incomplete.Zip(Workers.Parts(progress, incomplete.Length), Check)];
    }

    /// <summary>The columns that are imputed.</summary>
    internal Covariate[] IncompleteColumns(CaptureData data) =>
        Array.FindAll(Read(data).Columns, column => column.MissingCount > 0);

    /// <summary>What completes the data, or null if nothing is missing.</summary>
    internal ChainedEquations? Chains(CaptureData data, long stream)
    {
        ArgumentNullException.ThrowIfNull(data);

        // This throws for a name that the data lacks.
        foreach (string name in AuxiliaryNames(data))
            data.GetCovariate(name);

        (ModelTraits traits, Covariate[] columns) = Read(data);
        foreach (Covariate column in columns)
            RequireUsable(data, column, traits.Categorical.Contains(column));
        if (columns.All(column => column.MissingCount == 0))
            return null;
        if (data.Details.AreCatches)
            throw new NotSupportedException("A row for each occasion's catch has no individuals to impute for.");
        return new ChainedEquations(data, columns, traits, Iterations, Seed + data.Stream + (stream * StreamStride));
    }

    // With nothing to impute, this is the model itself.
    internal override ModelTraits Describe(CaptureData data)
    {
        (ModelTraits traits, Covariate[] columns) = Read(data);
        if (columns.All(column => column.MissingCount == 0))
            return ModelTraits.Of(Model, data);
        return PooledFit.Around(traits, MissingAtRandom) with { Around = other => Of(traits.Around(other)) };
    }

    /// <summary>A copy that imputes the columns of some subgroups and sums too.</summary>
    internal MultipleImputation For(Targets targets)
    {
        List<string> more = [.. targets.Sums.Select(sum => sum.Name)];
        ModelTraits inner = ModelTraits.Of(Model, targets.Data);
        foreach (Covariate column in targets.Subgroups?.Columns ?? [])
        {
            // Subgroups are categories, unless the model reads them as numbers or they are too many.
            bool isRead = !inner.IsOpaque && inner.Columns.Contains(column);
            bool isCoded =
                column.IsNumeric && !isRead && column.AsFactor().LevelNames.Length <= ImputedColumn.MostLevels;
            more.Add(isCoded ? $"{FactorStart}{column.Name})" : column.Name);
        }

        var copy = (MultipleImputation)MemberwiseClone();
        copy.wanted = targets;
        copy.auxiliary = [.. Auxiliary.Union(more)];
        return copy;
    }

    // The name within factor(), or null for an entry that is a plain name.
    private static string? NameInFactor(CaptureData data, string entry)
    {
        bool isCall = entry.StartsWith(FactorStart, StringComparison.Ordinal) && entry.EndsWith(')');
        return isCall && data.FindCovariates(entry).Length == 0 ? entry[FactorStart.Length..^1] : null;
    }

    private static void RequireUsable(CaptureData data, Covariate column, bool isCategorical)
    {
        // This throws the column's own error, which says more than the one below.
        if (column.HasInfinity || (isCategorical ? column.Flaws.Problem : column.Problem) is not null)
            data.Complete(column);
        if (column.MissingCount > 0 && ImputedColumn.WhyUnusable(isCategorical ? column.AsFactor() : column) is { } why)
            throw new CaptureDataException($"Column {Show.Quote(column.Name)} cannot be imputed: {why}.");
    }

    private static string Note(CaptureData data, Covariate[] incomplete)
    {
        long Missing(Covariate column) => Vectors.Positions(column.Length, column.IsMissing).Sum(data.CountAt);

        if (incomplete.Length == 0)
            return "Imputed: nothing, because no value that the model needs is missing";
        IEnumerable<string> columns = incomplete.Select(column =>
            $"{Show.Plain(column.Name)} ({Show.Count(Missing(column))} missing)"
        );
        return $"Imputed: {string.Join(", ", columns)}";
    }

    private MultipleImputation Of(IPopulationModel other)
    {
        var copy = (MultipleImputation)MemberwiseClone();
        copy.Model = other;
        copy.wanted = null;
        return copy;
    }

    private IEnumerable<string> AuxiliaryNames(CaptureData data) =>
        Auxiliary.Select(entry => NameInFactor(data, entry) ?? entry);

    // The inner model's traits with the auxiliary columns, and the columns to impute or predict from.
    private (ModelTraits Traits, Covariate[] Columns) Read(CaptureData data)
    {
        ModelTraits inner = ModelTraits.Of(Model, data);
        Covariate[] named = data.FindCovariates(AuxiliaryNames(data));
        Covariate[] coded = data.FindCovariates(Auxiliary.Select(entry => NameInFactor(data, entry)));
        ModelTraits traits = inner.AlsoReading(named) with { Categorical = [.. inner.Categorical, .. coded] };

        // A model of the user's own does not say what it reads, so columns that cannot be used are passed over and not
        // refused.
        bool IsWanted(Covariate column) =>
            !inner.IsOpaque || named.Contains(column) || ImputedColumn.WhyUnusable(column) is null;

        Covariate[] wanted = [.. traits.Columns.Where(IsWanted).Except(inner.MeaningfulBlanks)];
        Covariate[] imputed =
        [
            .. data.Columns.Intersect(wanted.SelectMany(column => ItselfOrRoots(data, column, wanted))),
        ];
        return (traits.AlsoReading(imputed), imputed);
    }

    // A derived column is imputed like any other, unless it must agree with one that has the same origin, as an age's
    // band must with the age. Then the origin is imputed, and it is made again.
    private static Covariate[] ItselfOrRoots(CaptureData data, Covariate column, Covariate[] wanted)
    {
        string[] roots = data.RootsOf(column.Name);
        bool SharesARoot(Covariate other) => other != column && data.RootsOf(other.Name).Intersect(roots).Any();
        Covariate[] origins = data.FindCovariates(roots);
        bool isMadeAgain =
            column.MissingCount > 0 && wanted.Any(SharesARoot) && origins.Any(origin => origin.MissingCount > 0);
        return isMadeAgain ? origins : [column];
    }

    private static void RequireImputed(Targets targets, CaptureData completed, ModelTraits traits)
    {
        bool IsIncomplete(Covariate column) => completed.GetCovariate(column.Name).MissingCount > 0;

        if (targets.Columns.FirstOrDefault(IsIncomplete) is not { } incomplete)
            return;

        bool isNeverImputed = traits.MeaningfulBlanks.Any(column => column.Name == incomplete.Name);
        string advice = isNeverImputed
            ? "It describes the survey's design, so it never is: fill in the blanks."
            : $"Name it in {OptionNames.Of("MultipleImputation.Auxiliary")}.";
        throw new CaptureDataException(
            $"Column {Show.Quote(incomplete.Name)} has missing values, and was not imputed. {advice}"
        );
    }
}
