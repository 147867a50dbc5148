namespace CaptureRecapture;

/// <summary>
/// Wraps any model so that it can use covariates with missing values: it fills them in several times by chained
/// equations, fits the model to each completed data set, and pools the results. Numbers are drawn by predictive mean
/// matching and factors from multinomial logits, with the capture history and the other covariates as predictors.
/// </summary>
/// <param name="model">
/// The model to fit. The covariates that it reads are imputed; for a model of your own, all are.
/// </param>
public sealed class MultipleImputation(IPopulationModel model) : PopulationModel
{
    private const string MissingAtRandom =
        "Values are missing at random: given the capture history and the other covariates, whether one is missing "
        + "does not depend on what it is.";

    /// <summary>The model that is fitted to each completed data set.</summary>
    public IPopulationModel Model { get; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The number of completed data sets; 20 by default.</summary>
    public int Imputations
    {
        get;
        init => field = Rubin.CheckCount(value, "MultipleImputation.Imputations");
    } = 20;

    /// <summary>
    /// The rounds of chained equations behind each, where several columns are incomplete; 10 by default.
    /// </summary>
    public int Iterations
    {
        get;
        init => field = Require.AtLeast(1, value, "MultipleImputation.Iterations");
    } = 10;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// More covariates to predict from and to impute. Include any that you will want subgroups or totals of.
    /// </summary>
    public IReadOnlyList<string> Auxiliary
    {
        get;
        init => field = Require.Names(value, "MultipleImputation.Auxiliary");
    } = [];

    /// <inheritdoc/>
    public override PooledFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ChainedEquations chains = Prepare(data);
        var fits = new IPopulationFit[chains.Incomplete.Length == 0 ? 1 : Imputations];

        void FitOne(int index)
        {
            CaptureData completed = chains.Complete(new RandomStream(Seed, index), cancellationToken);
            fits[index] = Model.Fit(completed, null, cancellationToken);
        }

        Workers.For(fits.Length, Threads, _ => FitOne, progress, cancellationToken);
        return new PooledFit(
            this,
            data,
            Describe(data),
            fits,
            new PoolingSource("imputations", Note(chains.Incomplete))
        );
    }

    /// <summary>Checks the imputation model: hides known values a fold at a time, imputes them, and compares.</summary>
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
        int folds = 5,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ChainedEquations chains = Prepare(data);
        int columns = chains.Incomplete.Length;
        var checks = new ImputationCheck[columns];
        for (int j = 0; j < columns; j++)
        {
            IProgress<double>? stage = Workers.Stage(progress, (double)j / columns, (j + 1.0) / columns);
            checks[j] = ImputationCheck.Of(
                chains,
                chains.Incomplete[j],
                folds,
                Seed,
                Threads,
                stage,
                cancellationToken
            );
        }

        return checks.AsReadOnly();
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string auxiliary = Auxiliary.Count == 0 ? "" : $", also from {string.Join(", ", Auxiliary)}";
        return $"{Model}; {Imputations} imputations of {Iterations} iterations, seed {Show.Exact(Seed)}{auxiliary}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits inner = ModelTraits.Of(Model, data).AlsoReading(data.FindCovariates(Auxiliary));
        return PooledFit.Around(inner, MissingAtRandom);
    }

    private static string Note(Covariate[] incomplete)
    {
        if (incomplete.Length == 0)
            return "Imputed: nothing, because no value that the model needs is missing";
        IEnumerable<string> columns = incomplete.Select(column =>
            $"{Show.Plain(column.Name)} ({Show.Count(column.MissingCount)} missing)"
        );
        return $"Imputed: {string.Join(", ", columns)}";
    }

    private ChainedEquations Prepare(CaptureData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        ModelTraits inner = ModelTraits.Of(Model, data);
        IEnumerable<Covariate> read = inner.Columns;

        // A model of the user's own does not say what it reads, so columns that cannot be used are passed over and not
        // refused.
        if (inner.IsOpaque)
            read = read.Where(column => ChainedEquations.WhyUnusable(column) is null);
        Covariate[] columns = [.. read.Union(Auxiliary.Select(data.GetCovariate)).Except(inner.MeaningfulBlanks)];
        return new ChainedEquations(data, columns, Iterations);
    }
}
