using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting the models of a <see cref="TermSpace"/>: all that a search sees of log-linear
/// models.
/// </summary>
internal sealed class TermFitter(TableFitter fitter, int[] termOfColumn, int terms, int? heterogeneity)
{
    private readonly int[] columns = new int[termOfColumn.Length];
    private readonly int[] columnOfTerm =
    [
        .. Enumerable.Range(0, terms).Select(term => Array.IndexOf(termOfColumn, term)),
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

    public double Observed { get; private set; }

    /// <summary>Loads the counts as observed.</summary>
    public TermFitter Load()
    {
        fitter.LoadObserved();
        Observed = Vectors.Sum(fitter.Counts);
        double[] positive = Array.FindAll(fitter.Counts, count => count > 0);
        logFactorials = positive.Sum(count => SpecialFunctions.GammaLn(count + 1));
        saturated = positive.Sum(count => (count * Math.Log(count)) - count);
        return this;
    }

    /// <summary>
    /// Runs a search in every replicate. The search returns what it chose, and must leave that model as the last one
    /// fitted, or return null.
    /// </summary>
    public ICellEstimator AsEstimator(Func<string?> search)
    {
        bool Search(Replicate result)
        {
            Observed = Vectors.Sum(fitter.Counts);
            result.Choice = search();
            return result.Choice is not null;
        }

        return new TableEstimator(fitter, Search);
    }

    public CandidateFit Fit(bool[] model, bool withVariance = false)
    {
        if (!fitter.Fit(Columns(model)))
            return CandidateFit.Failed;
        double total = fitter.IsEstimable ? Observed + fitter.Unobserved : double.NaN;
        double variance =
            withVariance && fitter.IsEstimable ? fitter.Unobserved + fitter.ParameterVariance([]) : double.NaN;
        double deviance = Math.Max(0, 2 * (saturated - fitter.Value));
        return new CandidateFit(
            fitter.Value - logFactorials,
            fitter.Parameters,
            total,
            variance,
            deviance,
            Converged: true
        );
    }

    /// <summary>
    /// Whether a model has full rank, and no cells fitted as zero, once its non-overlapping pairs are at −∞.
    /// </summary>
    public bool PassesStrictCheck(bool[] model)
    {
        fitter.Face.Find(Columns(model));
        return fitter.Face.HasOnlyEmptyMargins;
    }

    /// <summary>
    /// For each pair of lists, the smaller Poisson tail of its overlap under the last fit; 1 for one that structural
    /// zeros rule out.
    /// </summary>
    public void OverlapPValues(double[] pValues)
    {
        // An interaction's column times the counts is its overlap. The Gram matrix is not wanted.
        fitter.Design.Accumulate(fitter.Counts, fitter.Counts, fitter.Table.Columns, gram, observedSums);
        fitter.Design.Accumulate(fitter.Counts, fitter.Fitted, fitter.Table.Columns, gram, fittedSums);
        for (int term = 0; term < terms; term++)
        {
            int column = columnOfTerm[term];
            pValues[term] =
                term == heterogeneity ? 1 : SmallerTail(Math.Round(observedSums[column]), fittedSums[column]);
        }
    }

    private static double SmallerTail(double count, double mean)
    {
        if (!(mean > 0))
            return 1;
        if (count == 0)
            return Math.Exp(-mean);
        double atMost = SpecialFunctions.GammaUpperRegularized(count + 1, mean);
        double atLeast = SpecialFunctions.GammaLowerRegularized(count, mean);
        return Math.Min(atMost, atLeast);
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
