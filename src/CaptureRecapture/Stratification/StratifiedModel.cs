using System.Runtime.ExceptionServices;

namespace CaptureRecapture;

/// <summary>
/// Fits any model to each stratum on its own, and adds up the totals. A search chooses afresh in each. If a stratum has
/// no estimate, neither has the whole, but the other strata are still given. To impute, put
/// <see cref="MultipleImputation"/> around this: it then imputes once over all rows, the strata's own columns too.
/// </summary>
public sealed class StratifiedModel : PopulationModel
{
    /// <summary>Creates a model.</summary>
    /// <param name="model">The model for each stratum.</param>
    /// <param name="columns">The covariates whose combinations are the strata.</param>
    /// <exception cref="ArgumentException">No column is named.</exception>
    public StratifiedModel(IPopulationModel model, params IEnumerable<string> columns)
    {
        Model = model ?? throw new ArgumentNullException(nameof(model));
        Columns = Require.Names(columns, "StratifiedModel.Columns");
        Require.That(Columns.Count > 0, "empty", "StratifiedModel.Columns", "one column or more");
    }

    /// <summary>The model for each stratum.</summary>
    public IPopulationModel Model { get; }

    /// <summary>The covariates whose combinations are the strata.</summary>
    public IReadOnlyList<string> Columns { get; }

    private string By => string.Join(',', Columns);

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new StratifiedModel WithThreads(int? threads) => (StratifiedModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override StratifiedFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        Stratum[] strata = Stratum.Split(data, By);
        var fits = new IPopulationFit[strata.Length];
        var errors = new Exception?[strata.Length];
        void FitOne(int h, IProgress<double>? own)
        {
            try
            {
                fits[h] = DelegatedFit.Of(Model, strata[h].Data, own, cancellationToken);
            }
            catch (Exception error)
                when (error is CaptureDataException or FormulaException or NotSupportedException or ArithmeticException)
            {
                errors[h] = error;
                fits[h] = PopulationFit.NotEstimable(Model, strata[h].Data, error.Message);
            }
        }

        LongJob.Share(strata.Length, Threads, FitOne, progress, cancellationToken);
        ThrowMistakes(strata, errors);
        for (int h = 0; h < fits.Length; h++)
            fits[h] ??= DelegatedFit.LeftToOthers(Model, strata[h].Data);
        return new StratifiedFit(this, data, By, strata, fits);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string? name = (Model as PopulationModel)?.NameWithinStrata ?? Model.ToString();
        return $"{name} within {string.Join(", ", Columns)}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        ModelTraits inner = ModelTraits.Of(Model, data);
        Covariate[] columns = data.FindCovariates(Subgroups.Split(data, By));
        return inner.AlsoReading(columns) with
        {
            Around = other => new StratifiedModel(inner.Around(other), Columns) { Threads = Threads },
            Categorical = [.. inner.Categorical, .. columns],
            Terms = () => WithinStrata(inner.AllTerms(), columns),
            Assumptions =
            [
                .. inner.Assumptions,
                "The model holds within each stratum, and an individual is in the same stratum on every list.",
            ],
        };
    }

    // Every effect of the model differs between the strata.
    private static ModelTerm[] WithinStrata(ModelTerm[] terms, Covariate[] columns)
    {
        ModelVariable[] strata = Array.ConvertAll(columns, column => ModelVariable.Of(column, isCategorical: true));
        return
        [
            new ModelTerm(strata, null),
            .. terms.Select(term => term with { Variables = [.. term.Variables, .. strata] }),
        ];
    }

    // What fails in every stratum is a mistake in the model, and bad data is one anywhere. Anything else, such as too
    // few values for a spline, only leaves its stratum with no estimate.
    private static void ThrowMistakes(Stratum[] strata, Exception?[] errors)
    {
        bool allFailed = errors.All(error => error is not null);
        if (allFailed && errors.All(error => error!.Message == errors[0]!.Message))
            ExceptionDispatchInfo.Throw(errors[0]!);
        int bad = Array.FindIndex(errors, error => error is CaptureDataException);
        if (bad >= 0)
        {
            throw new CaptureDataException(
                $"In the stratum {Show.Quote(strata[bad].Name)}: {errors[bad]!.Message}",
                errors[bad]
            );
        }
    }
}
