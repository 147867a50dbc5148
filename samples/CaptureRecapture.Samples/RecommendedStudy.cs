namespace CaptureRecapture.Samples;

/// <summary>
/// The recommended estimator beside the stepwise search and independence. Its priors were chosen on other settings.
/// </summary>
internal static class RecommendedStudy
{
    // With more lists, a search in each of a thousand replicates takes too long.
    private const int MostListsToSearch = 6;

    public static Setting[] Settings { get; } =
    [
        new("2 independent lists, N = 800", 800, 2, (_, list) => -1.6 + list),
        new("3 independent lists, N = 400", 400, 3, (_, list) => -1.2 + (0.4 * list)),
        new("3 lists, hidden heterogeneity of sd 0.8, N = 1,500", 1500, 3, (one, list) =>
            -1.4 + (0.3 * list) + (0.8 * one.Hidden)
        ),
        new("3 lists, A refers to B (1.2), N = 600", 600, 3, (_, _) => -1.1) { Referrals = [(0, 1, 1.2)] },
        new("3 lists, each refers to the later ones (0.3), N = 3,000", 3000, 3, (_, _) => -1.5)
        {
            Referrals = [(0, 1, 0.3), (0, 2, 0.3), (1, 2, 0.3)],
        },
        new("3 lists, B shuns A's cases (−0.8), N = 1,200", 1200, 3, (_, _) => -0.7) { Referrals = [(0, 1, -0.8)] },
        new("3 lists, two hidden classes 1.2 apart, N = 1,000", 1000, 3, (one, _) => -1.6 + (1.2 * one.Group)),
        new("4 lists, heterogeneity of 0.7 and a referral (0.8), N = 2,000", 2000, 4, (one, list) =>
            -2.2 + (0.3 * list) + (0.7 * one.Hidden)
        )
        {
            Referrals = [(1, 3, 0.8)],
        },
        new("4 lists, heterogeneity that differs by list, N = 1,000", 1000, 4, (one, list) =>
            -1.4 + (0.4 * list * one.Hidden)
        ),
        new("4 lists, skewed heterogeneity, N = 800", 800, 4, (one, _) => -2.4 + Math.Exp(0.6 * one.Hidden)),
        new("5 lists of very unequal sizes, two referrals (1.5), N = 3,000", 3000, 5, (_, list) => -1.5 - (0.7 * list))
        {
            Referrals = [(0, 3, 1.5), (1, 2, 1.5)],
        },
        new("6 sparse lists, heterogeneity of 0.6, N = 1,500", 1500, 6, (one, _) => -3.5 + (0.6 * one.Hidden)),
        new("7 occasions, heterogeneity of 1.1, N = 250", 250, 7, (one, list) =>
            -2 + (0.3 * (list % 2)) + (1.1 * one.Hidden)
        ),
        new("15 occasions, heterogeneity of 0.8, N = 200", 200, 15, (one, _) => -2.8 + (0.8 * one.Hidden)),
        new("25 occasions, two hidden classes 1.5 apart, N = 200", 200, 25, (one, _) => -3.6 + (1.5 * one.Group)),
        new("2 lists, a covariate (0.8), N = 400", 400, 2, (one, _) => -0.4 + (0.8 * one.X)) { Formula = "x" },
        new("2 lists, opposite slopes (±0.6), N = 500", 500, 2, (one, list) => -0.5 + ((1.2 * list) - 0.6) * one.X)
        {
            Formula = "x",
        },
        new("3 lists, two covariates and heterogeneity of 0.6, N = 700", 700, 3, (one, _) =>
            -1.4 + (0.5 * one.X) + (0.7 * one.Group) + (0.6 * one.Hidden)
        )
        {
            Formula = "x + group",
        },
        new("4 lists, a covariate and a referral (1), N = 500", 500, 4, (one, _) => -1.6 + (0.6 * one.X))
        {
            Formula = "x",
            Referrals = [(0, 2, 1)],
        },
        new("*2 lists, heterogeneity of 0.8, N = 800*", 800, 2, (one, _) => -0.5 + (0.8 * one.Hidden)),
        new("*3 lists, two hidden classes 2.5 apart, N = 1,000*", 1000, 3, (one, _) => -2.5 + (2.5 * one.Group)),
        new("*5 occasions, trap-happy (0.7), N = 500*", 500, 5, (_, _) => -1.6) { AfterCapture = 0.7 },
    ];

    public static void Run(int runs)
    {
        Console.WriteLine(
            "| setting | recommended | its median bias % | stepwise | independence |\n|---|--:|--:|--:|--:|"
        );
        foreach ((int index, Setting setting) in Settings.Index())
        {
            IPopulationModel independence =
                setting.Formula == "1" ? new HugginsModel("list") : HugginsModel.PerList(setting.Formula);
            List<StudyMethod> methods =
            [
                new("recommended", new RecommendedModel(setting.Formula)),
                new("independence", independence),
            ];
            if (setting.Lists <= MostListsToSearch)
            {
                methods.Add(
                    new("stepwise", new StepwiseSearch())
                    {
                        Bootstrap = new AutomaticBootstrap { Method = IntervalMethod.Bca },
                    }
                );
            }

            IReadOnlyList<MethodSummary> results = new SimulationStudy(setting.Population, methods)
            {
                Runs = runs,
                Seed = 700 + index,
            }
                .Run()
                .Methods;
            string Cell(MethodSummary? summary) =>
                summary is null
                    ? ""
                    : $"{100 * summary.Coverage.Value:0.0} ({100 * summary.MedianWidth / setting.Size:0})";

            Console.WriteLine(
                $"| {setting.Name} | {Cell(results[0])} | {100 * results[0].MedianBias / setting.Size:0} | "
                    + $"{Cell(results.ElementAtOrDefault(2))} | {Cell(results[1])} |"
            );
        }
    }

    /// <summary>Both intervals in the last three settings, which break the model's assumptions.</summary>
    public static void RunCalibrated(int runs)
    {
        Console.WriteLine("| setting | credible | calibrated |\n|---|--:|--:|");
        foreach ((int index, Setting setting) in Settings.Index().TakeLast(3))
        {
            var analysis = new Analysis(new RecommendedModel(setting.Formula) { Threads = 1 });
            var results = new AnalysisResult[runs];
            Parallel.For(0, runs, run =>
                results[run] = analysis.Run(setting.Population.Generate(new Random((1_000_000 * index) + run)).Data!)
            );
            string Cell(Func<AnalysisResult, ConfidenceInterval?> intervalOf)
            {
                IntervalGrade[] grades = Array.ConvertAll(results, result =>
                    IntervalGrade.Of(intervalOf(result)!, setting.Size)
                );
                return $"{100.0 * grades.Count(one => one.Holds) / runs:0.0} ({IntervalGrade.MedianRatio(grades):0.0})";
            }

            Console.WriteLine(
                $"| {setting.Name} | {Cell(one => one.Interval)} | {Cell(one => one.CalibratedInterval)} |"
            );
        }
    }

    /// <summary>A population, in which an individual has a logit for each list before any is caught.</summary>
    internal sealed record Setting(string Name, int Size, int Lists, Func<Individual, int, double> Logit)
    {
        /// <summary>The covariates that the models are given.</summary>
        public string Formula { get; init; } = "1";

        /// <inheritdoc cref="Population.Referrals"/>
        public (int From, int To, double Logit)[] Referrals { get; init; } = [];

        /// <summary>What having been caught adds to each later logit.</summary>
        public double AfterCapture { get; init; }

        public Population Population =>
            new(Size, Lists, (one, list, before) => Logit(one, list) + (before > 0 ? AfterCapture : 0))
            {
                Referrals = Referrals,
            };
    }
}
