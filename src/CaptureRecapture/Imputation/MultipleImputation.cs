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
    /// <summary>The model that is fitted to each completed data set.</summary>
    public IPopulationModel Model { get; } = model ?? throw new ArgumentNullException(nameof(model));

    /// <summary>The number of completed data sets; 20 by default.</summary>
    public int Imputations
    {
        get;
        init => field = Rubin.CheckCount(value, "imputations");
    } = 20;

    /// <summary>
    /// The rounds of chained equations behind each, where several columns are incomplete; 10 by default.
    /// </summary>
    public int Iterations
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentException(
                        $"The number of iterations must be at least 1, but is {Show.Exact(value)}."
                    );
    } = 10;

    /// <summary>The seed; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// More covariates to predict from and to impute. Include any that you will want subgroups or totals of.
    /// </summary>
    public IReadOnlyList<string> Auxiliary
    {
        get;
        init => field = [.. value];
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
        Workers.For(
            fits.Length,
            Threads,
            _ =>
                m =>
                    fits[m] = Model.Fit(
                        chains.Complete(new RandomStream(Seed, m), cancellationToken),
                        null,
                        cancellationToken
                    ),
            progress,
            cancellationToken
        );
        string imputed = string.Join(
            ", ",
            chains.Incomplete.Select(column => $"{Show.Plain(column.Name)} ({Show.Count(column.MissingCount)} missing)")
        );
        return new PooledFit(
            this,
            data,
            fits,
            new PoolingSource(
                "imputations",
                imputed.Length == 0
                    ? "Imputed: nothing, because no value that the model needs is missing"
                    : $"Imputed: {imputed}",
                "Values are missing at random: given the capture history and the other covariates, whether one is "
                    + "missing does not depend on what it is."
            )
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
        return
        [
            .. chains.Incomplete.Select(
                (column, j) =>
                    ImputationCheck.Of(
                        chains,
                        column,
                        folds,
                        Seed,
                        Threads,
                        Workers.Stage(progress, (double)j / columns, (j + 1.0) / columns),
                        cancellationToken
                    )
            ),
        ];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Model}; {Imputations} imputations of {Iterations} iterations, seed {Show.Exact(Seed)}"
        + $"{(Auxiliary.Count == 0 ? "" : ", also from " + string.Join(", ", Auxiliary))}";

    internal override IEnumerable<string>? Reads(CaptureData data) =>
        (Model as PopulationModel)?.Reads(data)?.Concat(Auxiliary);

    private ChainedEquations Prepare(CaptureData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        HashSet<string> untouched = new(
            (Model as PopulationModel)?.MeaningfulBlanks ?? [],
            StringComparer.OrdinalIgnoreCase
        );
        IEnumerable<Covariate> read = ColumnsRead(Model, data).Where(column => !untouched.Contains(column.Name));

        // A model of the user's own does not say what it reads, so columns that cannot be used are passed over and not
        // refused.
        if ((Model as PopulationModel)?.Reads(data) is null)
            read = read.Where(column => ChainedEquations.WhyUnusable(column) is null);
        return new ChainedEquations(
            data,
            [
                .. read.Union(Auxiliary.Select(data.GetCovariate).Where(column => !untouched.Contains(column.Name)))
                    .Select(column => column.Name),
            ],
            Iterations
        );
    }
}
