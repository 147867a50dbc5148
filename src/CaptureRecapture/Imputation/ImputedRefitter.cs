using MathNet.Numerics.Statistics;

namespace CaptureRecapture;

/// <summary>
/// Imputes each bootstrap replicate afresh, twice, which is enough (von Hippel and Bartlett 2021). The mean of two
/// imputations is noisier than the estimate's mean of many. The two differ by that noise alone, so they measure it, and
/// <see cref="ImputationNoise"/> takes it out again.
/// </summary>
internal sealed class ImputedRefitter(
    MultipleImputation imputation,
    IPopulationFit original,
    Targets targets,
    CancellationToken cancellationToken
) : ModelRefitter(original, targets, cancellationToken)
{
    private const int Imputations = 2;

    // A replicate's chain stops once no more than this share of its start is left in it.
    private const double Forgotten = 1e-3;

    private readonly int iterations = IterationsFor(imputation, original.Data);
    private bool isInner;

    public override Refitter CreateInner()
    {
        var inner = (ImputedRefitter)MemberwiseClone();
        inner.isInner = true;
        return inner;
    }

    protected override void Fit(CaptureData replicate, Replicate result)
    {
        // A replicate's own standard error, and the inner replicates of a double bootstrap, need all the imputations.
        bool needsAll = result.WantsVariance || isInner;
        var own = new MultipleImputation(imputation.Model)
        {
            Imputations = needsAll ? imputation.Imputations : Imputations,
            Iterations = iterations,
            Auxiliary = imputation.Auxiliary,
            Seed = imputation.Seed,
            Stream = StreamOf(replicate),
            Threads = imputation.Threads,
        };
        PooledFit fit = own.Fit(replicate, null, CancellationToken);
        Read(fit, result);
        Array.Clear(result.Noise);
        if (needsAll || fit.Status != FitStatus.Estimated || fit.Fits.Count == 1)
            return;

        PopulationEstimate[][] each = fit.TotalsOfEach(Targets);
        for (int target = 0; target < Targets.Count; target++)
        {
            double variance = ArrayStatistics.Variance(Array.ConvertAll(each, totals => totals[target].Total));
            result.Noise[target] = variance * ((1.0 / Imputations) - (1.0 / imputation.Imputations));
        }
    }

    // A round keeps of the one before about the share of the individuals who have an imputed value.
    private static int IterationsFor(MultipleImputation imputation, CaptureData data)
    {
        Covariate[] columns = imputation.IncompleteColumns(data);
        int[] rows = Vectors.Positions(data.RowCount, row => columns.Any(column => column.IsMissing(row)));
        double share = (double)rows.Sum(data.CountAt) / data.Observed;
        double enough = share < 1 ? Math.Ceiling(Math.Log(Forgotten) / Math.Log(share)) : double.PositiveInfinity;
        return (int)Math.Min(imputation.Iterations, Math.Max(2, enough));
    }

    // With one stream for all, every replicate would err by the same noise. This is a hash of the counts (FNV-1a).
    private static long StreamOf(CaptureData replicate) =>
        replicate.Counts!.Aggregate(unchecked((long)0xCBF29CE484222325), (hash, count) =>
            (hash ^ (long)count) * 0x100000001B3
        );
}
