namespace CaptureRecapture;

/// <summary>The fits that leave out one unit each, whose skewness is the acceleration of the BCa interval.</summary>
internal sealed class Jackknife
{
    // A spread below this share of the squared mean is the solver's error, and its skewness means nothing.
    private const double NegligibleSpread = 1e-18;

    private readonly (double Weight, double[] Totals)[] fits;

    public Jackknife(BootstrapRun run, SamplingUnits units, IProgress<double>? progress)
    {
        fits = new (double, double[])[units.JackknifeFits];

        Action<int> StartWorker(int worker)
        {
            Refitter refitter = run.CreateRefitter();
            var sample = new SamplingUnits.Sample(units);
            var result = new Replicate(run.Targets.Count, wantsVariance: false);
            return index =>
            {
                double weight = units.LeaveOut(index, sample);
                refitter.Refit(sample.Counts, result);
                fits[index] = (weight, [.. result.Total]);
            };
        }

        Workers.For(fits.Length, run.Settings.Threads, StartWorker, progress, run.CancellationToken);
    }

    /// <summary>a = Σ d³ / (6 (Σ d²)^1.5), where d is the mean of the leave-one-out estimates less each one.</summary>
    public double Acceleration(int target)
    {
        (double Weight, double Total)[] usable =
        [
            .. fits.Select(fit => (fit.Weight, Total: fit.Totals[target])).Where(fit => double.IsFinite(fit.Total)),
        ];
        double mean = usable.Sum(fit => fit.Weight * fit.Total) / usable.Sum(fit => fit.Weight);
        double squares = usable.Sum(fit => fit.Weight * Math.Pow(mean - fit.Total, 2));
        double cubes = usable.Sum(fit => fit.Weight * Math.Pow(mean - fit.Total, 3));
        return squares > NegligibleSpread * mean * mean ? cubes / (6 * Math.Pow(squares, 1.5)) : 0;
    }

    public AnalysisWarning? Warning()
    {
        int lost = fits.Count(fit => !double.IsFinite(fit.Totals[0]));
        if (lost == 0)
            return null;
        return new AnalysisWarning(
            "jackknife-failed",
            $"The estimate disappears when one record is left out, in {Show.Count(lost)} of "
                + $"{Show.Count(fits.Length)} jackknife fits; the BCa correction ignores those.",
            "The estimate hangs on single records. Treat the interval with caution."
        );
    }
}
