namespace CaptureRecapture;

/// <summary>The fits that leave out one unit each, whose skewness is the acceleration of the BCa interval.</summary>
internal sealed class Jackknife
{
    // A spread below this share of the squared mean is the solver's error, and its skewness means nothing.
    private const double NegligibleSpread = 1e-18;

    // Only the moments of groups this large are kept. One fit's totals would show the values of the record left out.
    private const int LeastGroup = 8;

    private readonly int fits;

    // Indexed [group][target]. A group that is left to another shard has none.
    private readonly Moments[]?[] groups;

    public Jackknife(BootstrapRun run, SamplingUnits units, IProgress<double>? progress)
    {
        fits = units.JackknifeFits;
        groups = new Moments[]?[Math.Max(1, fits / LeastGroup)];

        Action<int> StartWorker(int worker)
        {
            Refitter refitter = run.CreateRefitter();
            var sample = new SamplingUnits.Sample(units);
            var result = new Replicate(run.Targets.Count, wantsVariance: false);
            return group =>
            {
                var moments = new Moments[run.Targets.Count];
                for (int fit = group; fit < fits; fit += groups.Length)
                {
                    run.CancellationToken.ThrowIfCancellationRequested();
                    double weight = units.LeaveOut(fit, sample);
                    refitter.Refit(sample.Counts, result);
                    for (int target = 0; target < moments.Length; target++)
                        moments[target] = moments[target].With(Moments.Of(weight, result.Total[target]));
                }
                groups[group] = moments;
            };
        }

        var kept = new KeptItems(
            () => $"jackknife; {run.Name}",
            (writer, group) => writer.WriteAll(groups[group]!, Moments.Write),
            (reader, group) => groups[group] = reader.ReadAll(Moments.Read)
        );
        LongJob.For(groups.Length, run.Settings.Threads, StartWorker, kept, progress, run.CancellationToken);
    }

    /// <summary>a = Σ d³ / (6 (Σ d²)^1.5), where d is the mean of the leave-one-out estimates less each one.</summary>
    public double Acceleration(int target)
    {
        Moments all = MomentsOf(target);
        return all.Squares > NegligibleSpread * all.Mean * all.Mean ? -all.Cubes / (6 * Math.Pow(all.Squares, 1.5)) : 0;
    }

    public AnalysisWarning? Warning()
    {
        int lost = MomentsOf(0).Lost;
        if (lost == 0)
            return null;
        return new AnalysisWarning(
            "jackknife-failed",
            $"The estimate disappears when one record is left out, in {Show.Count(lost)} of "
                + $"{Show.Count(fits)} jackknife fits; the BCa correction ignores those.",
            "The estimate hangs on single records. Treat the interval with caution."
        );
    }

    private Moments MomentsOf(int target) =>
        groups.OfType<Moments[]>().Aggregate(default(Moments), (all, group) => all.With(group[target]));

    /// <summary>Some estimates' weight and mean, their sums of powers about it, and how many more had none.</summary>
    private readonly record struct Moments(double Weight, double Mean, double Squares, double Cubes, int Lost)
    {
        public static Moments Of(double weight, double total) =>
            double.IsFinite(total) ? new Moments(weight, total, 0, 0, 0) : new Moments(0, 0, 0, 0, Lost: 1);

        public static void Write(BinaryWriter writer, Moments moments) =>
            writer.WriteNumbers([moments.Weight, moments.Mean, moments.Squares, moments.Cubes, moments.Lost]);

        public static Moments Read(BinaryReader reader)
        {
            double[] numbers = reader.ReadNumbers();
            return new Moments(numbers[0], numbers[1], numbers[2], numbers[3], (int)numbers[4]);
        }

        public Moments With(Moments other)
        {
            double weight = Weight + other.Weight;
            double mean = other.Weight == 0 ? Mean : Mean + ((other.Mean - Mean) * (other.Weight / weight));
            return new Moments(
                weight,
                mean,
                SquaresAbout(mean) + other.SquaresAbout(mean),
                CubesAbout(mean) + other.CubesAbout(mean),
                Lost + other.Lost
            );
        }

        private double SquaresAbout(double centre) => Squares + (Weight * Math.Pow(Mean - centre, 2));

        private double CubesAbout(double centre) =>
            Cubes + (3 * Squares * (Mean - centre)) + (Weight * Math.Pow(Mean - centre, 3));
    }
}
