namespace CaptureRecapture;

/// <summary>Applies a closed-form estimator to each stratum of a table.</summary>
/// <param name="model">The estimator.</param>
/// <param name="map">The table.</param>
/// <param name="histories">The history of each observable cell of a stratum.</param>
/// <param name="targets">The totals wanted.</param>
/// <param name="original">The original fit's expected counts.</param>
internal sealed class ClassicRefitter(
    ClassicModel model,
    CellMap map,
    ulong[] histories,
    Targets targets,
    double[] original
) : CellRefitter(map, targets, original, new double[map.Cells])
{
    private readonly CellMap map = map;
    private readonly double[] variances = new double[map.Classes];
    private readonly SampleCoverage coverage = new(
        map.Data.ListNames.Length,
        model.Estimator == ClassicEstimator.SampleCoverageOneStep
    );

    /// <summary>
    /// The expected counts. Two lists are independent; with more, the observed counts stand in for a model.
    /// </summary>
    public double[] Fitted { get; } = new double[map.Cells];

    /// <summary>For each stratum, the number on both lists, or the sample coverage.</summary>
    public double[] Overlaps { get; } = new double[map.Classes];

    /// <summary>
    /// The first stratum whose formula gave fewer than were observed, and which counts as that number; or −1.
    /// </summary>
    public int TooSmall { get; private set; }

    protected override double[] Expected => Fitted;

    protected override double ParameterVariance(ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int stratum = 0; stratum < variances.Length; stratum++)
        {
            sum +=
                weights[stratum] == 0
                    ? 0
                    : weights[stratum] * weights[stratum] * (variances[stratum] - Fitted[stratum * map.PerClass]);
        }
        return sum;
    }

    protected override bool Fit(Replicate result)
    {
        TooSmall = -1;
        for (int stratum = 0; stratum < map.Classes; stratum++)
        {
            ReadOnlySpan<double> counts = Cells.AsSpan((stratum * map.PerClass) + 1, histories.Length);
            Span<double> fitted = Fitted.AsSpan(stratum * map.PerClass, map.PerClass);
            fitted.Clear();
            variances[stratum] = 0;
            if (Vectors.Sum(counts) == 0)
                continue;
            if (model.IsForTwoLists)
                FitTwo(stratum, counts[0], counts[1], counts[2], fitted);
            else
                FitCoverage(stratum, counts, fitted, result.WantsVariance);
        }

        return true;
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
        double total = first + secondOnly + fitted[0];
        double overlap = first * second / total;
        double seen = first + second - overlap;
        double scale = (total - fitted[0]) / seen;
        fitted[1] = scale * (first - overlap);
        fitted[2] = scale * (second - overlap);
        fitted[3] = scale * overlap;
        Overlaps[stratum] = both;
    }

    private void FitCoverage(int stratum, ReadOnlySpan<double> counts, Span<double> fitted, bool withVariance)
    {
        coverage.Load(histories, counts);
        double observed = Vectors.Sum(counts);
        double unobserved = coverage.Total() - observed;
        fitted[0] = Math.Max(0, unobserved);
        Overlaps[stratum] = coverage.Coverage;
        TooSmall = unobserved < -1e-9 * observed && TooSmall < 0 ? stratum : TooSmall;
        counts.CopyTo(fitted[1..]);
        variances[stratum] = withVariance && double.IsFinite(unobserved) ? coverage.Variance(histories, counts) : 0;
    }
}
