using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting the models of a <see cref="TermSpace"/>: all that a search sees of log-linear
/// models.
/// </summary>
/// <param name="fitter">Fits any of them, on the whole table.</param>
/// <param name="grouped">Fits those with few interactions faster; or null.</param>
/// <param name="termOfColumn">The interaction that each of the table's columns belongs to, or −1.</param>
/// <param name="terms">The interactions, as masks.</param>
/// <param name="heterogeneity">The position of the term for heterogeneity, or null.</param>
internal sealed class TermFitter(
    TableFitter fitter,
    GroupedFitter? grouped,
    int[] termOfColumn,
    ulong[] terms,
    int? heterogeneity
)
{
    private readonly int[] columns = new int[termOfColumn.Length];
    private readonly int[] columnOfTerm =
    [
        .. Enumerable.Range(0, terms.Length).Select(term => Array.IndexOf(termOfColumn, term)),
    ];

    // In the largest model, Darroch's term repeats the pairs and is dropped. The smaller ones need it.
    private readonly int[] usable =
    [
        .. fitter.Table.Columns.Union(heterogeneity is { } term ? [Array.IndexOf(termOfColumn, term)] : []),
    ];
    private readonly double[] observedSums = new double[termOfColumn.Length];
    private readonly double[] fittedSums = new double[termOfColumn.Length];
    private readonly double[] gram = new double[termOfColumn.Length * termOfColumn.Length];

    // The log y! terms that the fitter leaves out, and the saturated model's log-likelihood without them.
    private double logFactorials;
    private double saturated;

    // With many lists even loading the whole table is slow, so that waits until a model needs it.
    private bool isWholeLoaded;
    private bool isLastFitGrouped;

    public double Observed { get; private set; }

    /// <summary>Loads the counts as observed.</summary>
    public TermFitter Load()
    {
        fitter.Table.Map.Tabulate(fitter.Table.Map.Data.Counts, fitter.Counts);
        Reload();
        double[] positive = Array.FindAll(fitter.Counts, count => count > 0);
        logFactorials = positive.Sum(count => SpecialFunctions.GammaLn(count + 1));
        saturated = positive.Sum(count => (count * Math.Log(count)) - count);
        return this;
    }

    /// <summary>Runs a search in every replicate.</summary>
    /// <param name="search">Gives its choice.</param>
    /// <param name="label">Gives a model's name.</param>
    public ICellEstimator AsEstimator(Func<bool[]> search, Func<bool[], string> label)
    {
        bool Search(Replicate result)
        {
            Reload();
            bool[] chosen = search();

            // The variance, and replicates that are generated from this one, need every cell.
            CandidateFit fit = result.WantsVariance ? FitWhole(chosen, withVariance: false) : Fit(chosen);
            if (isLastFitGrouped)
                fitter.Fitted[0] = grouped!.Unobserved;
            result.Choice = fit.Converged ? label(chosen) : null;
            return fit.Converged;
        }

        return new TableEstimator(fitter, Search);
    }

    public CandidateFit Fit(bool[] model, bool withVariance = false)
    {
        if (grouped is null)
            return FitWhole(model, withVariance);
        ulong[] masks = Masks(model);
        if (!grouped.TryFit(masks))
            return FitWhole(model, withVariance);

        isLastFitGrouped = true;
        double variance = withVariance ? grouped.ParameterVariance() : double.NaN;
        return Candidate(grouped.Value, masks.Length, grouped.Unobserved, variance);
    }

    /// <summary>
    /// Whether a model has full rank, and no cells fitted as zero, once its non-overlapping pairs are at −∞.
    /// </summary>
    public bool PassesStrictCheck(bool[] model)
    {
        if (grouped?.HasOnlyEmptyMargins(Masks(model)) is { } passes)
            return passes;
        LoadWhole();
        fitter.Face.Find(Columns(model));
        return fitter.Face.HasOnlyEmptyMargins;
    }

    /// <summary>
    /// For each pair of lists, the smaller Poisson tail of its overlap under the last fit; 1 for one that structural
    /// zeros rule out.
    /// </summary>
    public void OverlapPValues(double[] pValues)
    {
        if (isLastFitGrouped)
        {
            for (int term = 0; term < terms.Length; term++)
                pValues[term] = PoissonTails.Smaller(grouped!.Overlap(terms[term]), grouped.FittedOverlap(terms[term]));
            return;
        }

        // An interaction's column times the counts is its overlap. The Gram matrix is not wanted.
        fitter.Design.Accumulate(fitter.Counts, fitter.Counts, fitter.Table.Columns, gram, observedSums);
        fitter.Design.Accumulate(fitter.Counts, fitter.Fitted, fitter.Table.Columns, gram, fittedSums);
        for (int term = 0; term < terms.Length; term++)
        {
            int column = columnOfTerm[term];
            pValues[term] =
                term == heterogeneity ? 1 : PoissonTails.Smaller(Math.Round(observedSums[column]), fittedSums[column]);
        }
    }

    // Takes note of new counts.
    private void Reload()
    {
        isWholeLoaded = false;
        grouped?.Load(fitter.Counts);
        Observed = grouped?.Overlap(0) ?? Vectors.Sum(fitter.Counts);
    }

    private void LoadWhole()
    {
        if (!isWholeLoaded)
            fitter.Load();
        isWholeLoaded = true;
    }

    private CandidateFit FitWhole(bool[] model, bool withVariance)
    {
        LoadWhole();
        isLastFitGrouped = false;
        if (!fitter.Fit(Columns(model)))
            return CandidateFit.Failed;
        double unobserved = fitter.IsEstimable ? fitter.Unobserved : double.NaN;
        double variance = withVariance && fitter.IsEstimable ? fitter.ParameterVariance([]) : double.NaN;
        return Candidate(fitter.Value, fitter.Parameters, unobserved, variance);
    }

    private CandidateFit Candidate(double value, int parameters, double unobserved, double parameterVariance) =>
        new(
            value - logFactorials,
            parameters,
            Observed + unobserved,
            unobserved + parameterVariance,
            Deviance: Math.Max(0, 2 * (saturated - value)),
            Converged: true
        );

    // The intercept, the lists, and the model's interactions.
    private ulong[] Masks(bool[] model)
    {
        IEnumerable<ulong> lists = Subsets.Of(fitter.Table.Map.Data.ListNames.Length, 1);
        return [0, .. lists, .. terms.Where((_, term) => model[term])];
    }

    // The main effects' columns, which belong to no term, and those of the model's terms.
    private ReadOnlySpan<int> Columns(bool[] model)
    {
        int count = 0;
        foreach (int column in usable)
        {
            if (termOfColumn[column] < 0 || model[termOfColumn[column]])
                columns[count++] = column;
        }

        return columns.AsSpan(0, count);
    }
}
