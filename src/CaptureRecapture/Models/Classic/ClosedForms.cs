namespace CaptureRecapture;

/// <summary>Applies a closed-form estimator to each stratum of a table. A workspace.</summary>
/// <param name="model">The estimator.</param>
/// <param name="map">The table.</param>
/// <param name="histories">The outcome of each observable cell of a stratum.</param>
internal sealed class ClosedForms(ClassicModel model, CellMap map, ulong[] histories) : ICellEstimator
{
    // A total short of the number observed by less than this share of it is rounding error.
    private const double Rounding = 1e-9;

    private readonly double[] variances = new double[map.Classes];
    private readonly SampleCoverage coverage = new(
        map.Data.ListNames.Length,
        model.Estimator == ClassicEstimator.SampleCoverageOneStep
    );

    /// <summary>
    /// For an estimator that reads a summary, its workspace, which holds the last stratum's; or null.
    /// </summary>
    public SummaryEstimator? OfSummary { get; } =
        SummaryEstimator.Applies(model.Estimator) ? new SummaryEstimator(model.Estimator, map.Data) : null;

    public CellMap Map => map;

    public double[] Counts { get; } = new double[map.Cells];

    /// <summary>
    /// The expected counts. Two lists are independent; with more, the observed counts stand in for a model.
    /// </summary>
    public double[] Expected { get; } = new double[map.Cells];

    /// <summary>For each stratum, the number on both lists, or the sample coverage.</summary>
    public double[] Overlaps { get; } = new double[map.Classes];

    /// <summary>
    /// The first stratum whose formula gave fewer than were observed, and which counts as that number; or −1.
    /// </summary>
    public int TooSmall { get; private set; }

    /// <summary>
    /// Whether it fits replicates. Where Carle and Strub's total comes from the prior alone, a replicate counts as
    /// unbounded, or a bootstrap would find an upper limit that the data does not set.
    /// </summary>
    private bool FitsReplicates { get; init; }

    /// <summary>A workspace for another thread.</summary>
    public ClosedForms CreateAnother(bool forReplicates) =>
        new(model, map, histories) { FitsReplicates = forReplicates };

    /// <summary>A workspace that holds one stratum's summary.</summary>
    public SummaryEstimator SummaryOf(int stratum)
    {
        var own = new SummaryEstimator(model.Estimator, map.Data);
        own.Summary.Load(histories, CountsOf(stratum));
        return own;
    }

    // The closed forms give the whole variance, of which f₀ comes from the count itself and is added elsewhere.
    public double ParameterVariance(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int stratum = 0; stratum < variances.Length; stratum++)
        {
            double weight = weights[stratum];
            if (weight != 0)
                sum += weight * weight * (variances[stratum] - Expected[map.UnobservedCell(stratum)]);
        }

        return sum;
    }

    public bool Fit(Replicate result)
    {
        TooSmall = -1;
        for (int stratum = 0; stratum < map.Classes; stratum++)
        {
            ReadOnlySpan<double> counts = CountsOf(stratum);
            Span<double> fitted = Expected.AsSpan(map.UnobservedCell(stratum), map.PerClass);
            fitted.Clear();
            variances[stratum] = 0;
            if (Vectors.Sum(counts) == 0)
                continue;
            if (OfSummary is not null)
                FitSummary(stratum, OfSummary, fitted);
            else if (model.IsForTwoLists)
                FitTwo(stratum, counts[0], counts[1], counts[2], fitted);
            else
                FitCoverage(stratum, counts, fitted, result.WantsVariance);
        }

        return true;
    }

    private ReadOnlySpan<double> CountsOf(int stratum) =>
        Counts.AsSpan(map.UnobservedCell(stratum) + 1, histories.Length);

    private void FitSummary(int stratum, SummaryEstimator estimator, Span<double> fitted)
    {
        estimator.Summary.Load(histories, CountsOf(stratum));
        ClosedForm form = estimator.Estimate();
        bool isUnbounded = FitsReplicates && estimator.IsRemoval && form.IsMakeshift;
        fitted[0] = isUnbounded ? double.PositiveInfinity : form.Total - estimator.Summary.Observed;
        CountsOf(stratum).CopyTo(fitted[1..]);
        variances[stratum] = form.Variance;
    }

    private void FitTwo(int stratum, double firstOnly, double secondOnly, double both, Span<double> fitted)
    {
        bool chapman = model.Estimator == ClassicEstimator.Chapman;
        double first = firstOnly + both;
        double second = secondOnly + both;
        double extra = chapman ? 1 : 0;
        double divisor = both + extra;

        // With an empty list, Chapman's formula gives the other list's size whatever the population.
        fitted[0] = first == 0 || second == 0 ? double.NaN : firstOnly * secondOnly / divisor;
        variances[stratum] =
            (first + extra) * (second + extra) * firstOnly * secondOnly / (divisor * divisor * (divisor + extra));
        Overlaps[stratum] = both;

        // The cells that independent lists of these sizes would give at that total, scaled to the number seen.
        double total = first + secondOnly + fitted[0];
        double overlap = first * second / total;
        double seen = first + second - overlap;
        double scale = (total - fitted[0]) / seen;
        fitted[1] = scale * (first - overlap);
        fitted[2] = scale * (second - overlap);
        fitted[3] = scale * overlap;
    }

    private void FitCoverage(int stratum, ReadOnlySpan<double> counts, Span<double> fitted, bool withVariance)
    {
        coverage.Load(histories, counts);
        double observed = Vectors.Sum(counts);
        double unobserved = coverage.Total() - observed;
        fitted[0] = Math.Max(0, unobserved);
        Overlaps[stratum] = coverage.Coverage;
        if (unobserved < -Rounding * observed && TooSmall < 0)
            TooSmall = stratum;
        counts.CopyTo(fitted[1..]);
        variances[stratum] = withVariance && double.IsFinite(unobserved) ? coverage.Variance(histories, counts) : 0;
    }
}
