namespace CaptureRecapture.Samples;

/// <summary>How far sums of many strata, the test of a Huggins fit and its predictions can be trusted.</summary>
internal static class EverydayStudy
{
    public static void Strata(int runs)
    {
        (string Name, int Lists, IPopulationModel Model)[] models =
        [
            ("Petersen", 2, new ClassicModel(ClassicEstimator.Petersen)),
            ("Chapman", 2, new ClassicModel(ClassicEstimator.Chapman)),
            ("independence, 3 lists", 3, LogLinearModel.Independence()),
        ];
        (int Strata, int Size)[] designs = [(4, 200), (20, 200), (100, 200), (100, 1000)];
        Console.WriteLine(
            "| model | "
                + $"{string.Join(" | ", designs.Select(design => $"{design.Strata} strata of {design.Size:#,0}"))} "
                + "|\n|---|--:|--:|--:|--:|"
        );
        foreach ((string name, int lists, IPopulationModel model) in models)
        {
            string Cell((int Strata, int Size) design)
            {
                int size = design.Strata * design.Size;
                var population = new Population(size, lists, (_, _, _) => lists == 2 ? -0.4 : -1)
                {
                    VillageSize = design.Size,
                };
                IPopulationFit[] fits = Repeat(runs, population, data =>
                    new StratifiedModel(model, "village").Fit(data)
                );
                double covered = fits.Average(fit =>
                    fit.Status == FitStatus.Estimated && Holds(fit.Interval(), size) ? 100 : 0
                );
                double warned = fits.Average(fit =>
                    fit.Warnings.Any(warning => warning.Code == "small-strata") ? 100 : 0
                );
                return $"{covered:0} ({warned:0})";
            }

            Console.WriteLine($"| {name} | {string.Join(" | ", designs.Select(Cell))} |");
        }
    }

    public static void Checks(int runs)
    {
        (string Name, string Formula, Population Population)[] settings =
        [
            ("the right model, 3 lists, N = 200", "list + x", new(200, 3, (one, _, _) => -0.5 + (0.7 * one.X))),
            ("the right model, 6 occasions, N = 100", "x", new(100, 6, (one, _, _) => -1 + (0.7 * one.X))),
            (
                "the right model, with `previous`",
                "previous + x",
                new(200, 6, (one, _, before) => -1 + Math.Min(before, 1) + (0.7 * one.X))
            ),
            (
                "hidden differences (sd 1), 6 occasions, N = 200",
                "x",
                new(200, 6, (one, _, _) => -1 + (0.7 * one.X) + one.Hidden)
            ),
            (
                "an ignored response to capture (+1), the same",
                "x",
                new(200, 6, (one, _, before) => -1 + Math.Min(before, 1) + (0.7 * one.X))
            ),
        ];
        var atOne = new RecordTable("new", [Covariate.FromNumbers("x", [1])]);
        double truth = MathNet.Numerics.SpecialFunctions.Logistic(-0.5 + 0.7);
        Console.WriteLine("| setting | times caught, p ≤ 0.05 | first captures, p ≤ 0.05 |\n|---|--:|--:|");
        foreach ((string name, string formula, Population population) in settings)
        {
            HugginsFit[] fits =
            [
                .. Repeat(runs, population, data => new HugginsModel(formula).Fit(data))
                    .Where(fit => fit.Status == FitStatus.Estimated),
            ];
            GoodnessOfFit[] checks = [.. fits.Select((fit, run) => fit.CheckFit(seed: run))];
            Console.WriteLine(
                $"| {name} | {checks.Average(check => check.FrequencyPValue <= 0.05 ? 100 : 0):0.0} | "
                    + $"{checks.Average(check => check.FirstCapturePValue <= 0.05 ? 100 : 0):0.0} |"
            );
        }

        CapturePrediction[] predictions = Repeat(runs, settings[0].Population, data =>
            new HugginsModel("list + x").Fit(data).Predict(atOne)[0]
        );
        Console.WriteLine(
            "\nPredictions at x = 1 in the first setting cover "
                + $"{predictions.Average(one => Holds(one.Lists["A"].Interval!, truth) ? 100 : 0):0.0}% for a list, "
                + "and "
                + $"{predictions.Average(one => Holds(one.Seen.Interval!, 1 - Math.Pow(1 - truth, 3)) ? 100 : 0):0.0}% "
                + "for any list."
        );
    }

    private static bool Holds(ConfidenceInterval interval, double truth) =>
        interval.Lower <= truth && truth <= interval.Upper;

    private static T[] Repeat<T>(int runs, Population population, Func<CaptureData, T> analyse) =>
        [
            .. ParallelEnumerable
                .Range(0, runs)
                .AsOrdered()
                .Select(run => analyse(population.Generate(new Random(7919 * (run + 1))).Data!)),
        ];
}
