namespace CaptureRecapture.Samples;

/// <summary>
/// Imputation where it is hardest: interactions, curves, thin cells and several incomplete columns. Unless a setting
/// says otherwise, 45% of the values are missing for those on one list, and 15% for those on more.
/// </summary>
internal static class AwkwardImputations
{
    public static Setting[] Settings => [.. OfFactors(), .. OfNumbers(), .. OfSeveralColumns()];

    public static void Run(int runs)
    {
        Console.WriteLine(
            "| setting | total | subgroups | sum | slopes | width % | estimated % |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((int index, Setting setting) in Settings.Index())
        {
            Scores scores = setting.Measure(runs, 400 + index);
            Console.WriteLine(
                $"| {setting.Name} | {scores.Total.WithBias()} | {scores.Subgroups.WithBias()} | "
                    + $"{scores.Sums.WithBias()} | {scores.Slopes.WithBias()} | {100 * scores.Total.Width:0.0} | "
                    + $"{100 * scores.Estimated:0.0} |"
            );
        }
    }

    private static double ByHistory(string history) => history.Count(mark => mark == '1') == 1 ? 0.45 : 0.15;

    private static Setting[] OfFactors()
    {
        var additive = new Cohort(2000, 2, (one, list) => -0.4 + (0.3 * list) + one.Male + (0.3 * one.Side))
        {
            SexMissing = ByHistory,
            Slopes = new()
            {
                ["A:sexm"] = 1,
                ["B:sexm"] = 1,
                ["A:male"] = 1,
                ["B:male"] = 1,
            },
        };
        var reversed = new Cohort(4000, 2, (one, _) => 0.2 + (one.Side * (1.4 * one.Male - 0.7)))
        {
            SexMissing = ByHistory,
            Slopes = new() { ["A:regionr1:sexm"] = -2.8, ["B:regionr1:sexm"] = -2.8 },
        };
        Cohort thin = reversed with { Size = 2000, Regions = 25, MaleShareInRegion = region => 0.3 + (region / 60.0) };
        var womenOnly = new Cohort(3000, 3, (one, list) => list == 2 && one.Male == 1 ? double.NegativeInfinity : -0.5)
        {
            SexMissing = ByHistory,
        };
        var chapman = new StratifiedModel(new ClassicModel(ClassicEstimator.Chapman), "region", "sex");
        return
        [
            new("additive: sex and region", additive, HugginsModel.PerList("sex + region")) { By = "sex" },
            new("additive: sex coded 0 and 1", additive, HugginsModel.PerList("male + region"))
            {
                By = "region",
                Sum = "male",
            },
            new("sex reverses between regions, as a formula", reversed, HugginsModel.PerList("region * sex"))
            {
                By = "region,sex",
            },
            new("the same, as four strata", reversed, chapman),
            new("the same, as 50 strata of 40", thin, chapman),
            new(
                "a list of women only, in strata of sex",
                womenOnly,
                new StratifiedModel(LogLinearModel.Independence(), "sex")
            ),
        ];
    }

    private static Setting[] OfNumbers()
    {
        var linear = new Cohort(2000, 2, (one, list) => (0.4 * list) + (0.7 * one.X))
        {
            XMissing = ByHistory,
            Slopes = new() { ["A:log(acres)"] = 0.7, ["B:log(acres)"] = 0.7 },
        };
        var curved = new Cohort(3000, 3, (one, _) => -1 + (0.4 * one.X) + (0.5 * one.X * one.X))
        {
            XMissing = ByHistory,
            Slopes = new() { ["x"] = 0.4, ["I(x^2)"] = 0.5 },
        };
        var reversed = new Cohort(3000, 2, (one, _) => 0.3 + (0.7 * one.Side * one.X))
        {
            XMissing = ByHistory,
            Slopes = new() { ["log(acres)"] = 0.7, ["log(acres):regionr1"] = -1.4 },
        };
        var step = new Cohort(2000, 2, (one, _) => one.X > 0.5 ? 1 : -0.5)
        {
            XMissing = ByHistory,
            Slopes = new() { ["I(x>0.5)TRUE"] = 1.5 },
        };
        return
        [
            new("additive: a skewed number, and a predictor", linear, HugginsModel.PerList("log(acres)"))
            {
                By = "region",
                Sum = "acres",
                Auxiliary = ["z"],
            },
            new("a curve", curved, new HugginsModel("list + x + I(x^2)")) { By = "region" },
            new("a step", step, new HugginsModel("list + I(x > 0.5)")) { By = "region" },
            new("a slope that reverses between regions", reversed, new HugginsModel("list + log(acres) * region"))
            {
                By = "region",
                Sum = "acres",
            },
        ];
    }

    private static Setting[] OfSeveralColumns()
    {
        var both = new Cohort(3000, 2, (one, _) => 0.2 + (0.5 * one.Male) + ((0.7 - (1.2 * one.Male)) * one.X))
        {
            SexMissing = ByHistory,
            XMissing = history => history[0] == '1' ? 0.15 : 0.4,
            Slopes = new() { ["log(acres)"] = 0.7, ["log(acres):sexm"] = -1.2 },
        };
        var ownCovariates = new Cohort(4000, 2, (one, list) => list == 0 ? 0.5 - one.Region : one.Male - 0.5)
        {
            MaleShareInRegion = region => 0.3 + (0.4 * region),
            SexMissing = history => history[0] == '1' ? 0 : 1,
            RegionMissing = history => history[1] == '1' ? 0 : 1,
            Slopes = new() { ["A:regionr1"] = -1 },
        };
        var bayesian = new Cohort(1000, 2, (one, _) => 0.5 + one.Male) { SexMissing = _ => 0.4 };
        return
        [
            new("two columns that interact", both, new HugginsModel("list + log(acres) * sex"))
            {
                By = "sex",
                Sum = "acres",
            },
            new(
                "each list records one column",
                ownCovariates,
                new LogLinearModel("A * region + region * sex + B * sex")
            )
            {
                By = "sex",
            },
            new("the recommended model, 40% missing", bayesian, new RecommendedModel("sex"))
            {
                By = "sex",
                Runs = 0.25,
            },
        ];
    }

    /// <summary>A population, and a model to impute for 20 times.</summary>
    public sealed record Setting(string Name, Cohort Population, IPopulationModel Model)
    {
        public string? By { get; init; }

        public string? Sum { get; init; }

        public string[] Auxiliary { get; init; } = [];

        /// <summary>The share of the runs that a slow model gets.</summary>
        public double Runs { get; init; } = 1;

        public Scores Measure(int runs, int seed)
        {
            Analysis AnalysisOf(int run) =>
                new(
                    new MultipleImputation(Model)
                    {
                        Auxiliary = Auxiliary,
                        Seed = run,
                        Threads = 1,
                    }
                )
                {
                    By = By,
                    Sums = Sum is null ? [] : [Sum],
                };

            return Scores.Of(Population.Generate, AnalysisOf, (int)(Runs * runs), seed);
        }
    }
}
