namespace CaptureRecapture.Samples;

/// <summary>
/// How often a warning comes where a model is right, and how often it fails to come where the interval misses.
/// </summary>
internal static class WarningsStudy
{
    public static void Run(int runs)
    {
        Console.WriteLine(
            "| setting | warning | coverage % | warned % | missed, and not warned % |\n|---|---|--:|--:|--:|"
        );
        Searches(runs);
        Fits(runs);
        Priors(runs);

        // Only list A records x.
        var oneSided = new Population(1000, 2, (one, _, _) => -0.3 + (0.7 * one.X))
        {
            MissingShare = history => history[0] == '0' ? 1 : 0,
        };
        Measure(
            "x known on one list, with one slope for both",
            "imputed-by-assumption",
            oneSided,
            new Analysis(new MultipleImputation(new HugginsModel("list + x"))),
            runs
        );
    }

    private static void Searches(int runs)
    {
        var search = new Analysis(new StepwiseSearch()) { Interval = IntervalMethod.Bca };
        void Try(string setting, Population population) => Measure(setting, "rival-model", population, search, runs);

        Try("stepwise, 3 independent lists", Population.Independent(1000, 3, 0.7));
        Try("stepwise, 5 independent lists", Population.Independent(1000, 5, 0.7));
        Try("stepwise, 3 lists, hidden logit sd 1", new Population(1000, 3, (one, _, _) => -0.8 + one.Hidden));
        Try(
            "stepwise, 5 lists, hidden logit sd 0.7",
            new Population(1000, 5, (one, _, _) => -1.5 + (0.7 * one.Hidden))
        );
        Try(
            "stepwise, 4 lists, each capture adds 0.3 to later logits",
            new Population(1000, 4, (_, _, before) => -1.2 + (0.3 * before))
        );
    }

    private static void Fits(int runs)
    {
        var huggins = new Analysis(new HugginsModel("list + x"));
        void Try(string setting, int size, int lists, double intercept, double hidden) =>
            Measure(
                setting,
                "poor-fit",
                new Population(size, lists, (one, _, _) => intercept + (0.7 * one.X) + (hidden * one.Hidden)),
                huggins,
                runs
            );

        Try("Huggins, 3 lists, the right model", 1000, 3, -0.8, 0);
        Try("Huggins, 6 lists, the right model", 1000, 6, -1.2, 0);
        Try("Huggins, 12 occasions, N = 100, the right model", 100, 12, -2, 0);
        Try("Huggins, 3 lists, hidden logit sd 1", 1000, 3, -0.8, 1);
        Try("Huggins, 6 lists, hidden logit sd 1", 1000, 6, -1.2, 1);
    }

    private static void Priors(int runs)
    {
        void Try(string setting, int size, string formula, Func<double, double> logit) =>
            Measure(
                $"prior of 1, N = {size:#,0}, {setting}",
                "prior-moves-total",
                new Population(size, 2, (one, _, _) => logit(one.X)),
                new Analysis(HugginsModel.PerList(formula).WithPriorSd(1)),
                runs
            );

        foreach (int size in (int[])[100, 1000])
        {
            foreach (double slope in (double[])[0.5, 1.5, 2, 3])
                Try($"both slopes {slope}", size, "x", x => slope * x);
        }

        static double Curved(double x) => 0.5 - (0.4 * x * x);

        Try("`age + I(age^2)`", 1000, "age + I(age^2)", Curved);
        Try("the same, centred", 1000, "age + I((age - 45)^2)", Curved);
    }

    private static void Measure(string setting, string code, Population population, Analysis analysis, int runs)
    {
        (bool Covers, bool Warned) Try(int run)
        {
            SimulatedPopulation truth = population.Generate(new Random(run));
            AnalysisResult result = analysis.Run(truth.Data!);
            bool covers =
                result.Interval is { } interval && interval.Lower <= truth.Size && truth.Size <= interval.Upper;
            return (covers, result.Interval is null || result.Warnings.Any(warning => warning.Code == code));
        }

        (bool Covers, bool Warned)[] trials = [.. ParallelEnumerable.Range(1, runs).Select(Try)];
        string Percent(Func<(bool Covers, bool Warned), bool> test) => $"{100.0 * trials.Count(test) / runs:0.0}";

        string[] figures =
        [
            Percent(trial => trial.Covers),
            Percent(trial => trial.Warned),
            Percent(trial => !trial.Covers && !trial.Warned),
        ];
        Console.WriteLine($"| {setting} | `{code}` | {string.Join(" | ", figures)} |");
    }
}
