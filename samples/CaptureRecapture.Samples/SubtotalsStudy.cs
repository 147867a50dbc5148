namespace CaptureRecapture.Samples;

/// <summary>The coverage of subgroups and sums, of small subgroups, and of bootstraps with few clusters.</summary>
internal static class SubtotalsStudy
{
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);

    /// <summary>A subgroup and a sum, in each setting of <see cref="DefaultsStudy"/> that has them.</summary>
    public static void OfEveryModel(int runs)
    {
        Console.WriteLine("| model and setting | interval | total | a subgroup | a sum |\n|---|---|--:|--:|--:|");
        Scores parish = Parish(runs);
        Console.WriteLine(
            $"| area frame, geometric, the parish | log-normal | {parish.Total} | {parish.Subgroups} | {parish.Sums} |"
        );
        foreach ((int index, (IPopulationGenerator generator, StudyMethod method)) in DefaultsStudy.Settings.Index())
        {
            if (generator is ParishGenerator || method.Model is not PopulationModel || method.Bootstrap is not null)
                continue;

            // The refits behind a Huggins model's test of fit are slow, and are not measured here.
            bool testsFit = method.Model is HugginsModel && generator is not Fieldwork { LossRate: > 0 };
            var analysis = new Analysis(method.Model)
            {
                By = "part",
                Sums = ["amount"],
                FitReplicates = testsFit ? 0 : null,
            };
            Scores scores = Scores.Of(
                random => Labels.Known(generator.Generate(random)),
                _ => analysis,
                IsSlow(method.Model) ? runs / 4 : runs,
                500 + index
            );
            Console.WriteLine($"| {method.Name} | {scores.Total} | {scores.Subgroups} | {scores.Sums} |");
        }
    }

    /// <summary>
    /// Subgroups of 10 to 50 in a population of 1,000; and whole populations of which few are missed.
    /// </summary>
    public static void OfSmallGroups(int runs)
    {
        (string Name, Func<int, Analysis> Analysis)[] methods =
        [
            ("Huggins", _ => new(new HugginsModel("list")) { By = "village" }),
            ("log-linear", _ => new(LogLinearModel.Independence()) { By = "village" }),
            ("Chapman", _ => new(Chapman) { By = "village" }),
            ("Chapman, each group a stratum", _ => new(new StratifiedModel(Chapman, "village"))),
            ("Chapman, fitted within each group", _ =>
                new(new ClassicModel(ClassicEstimator.Chapman) { Stratum = "village" }) { By = "village" }
            ),
            ("Huggins, an effect for each group", _ =>
                new(new HugginsModel("list + factor(village)")) { By = "village" }
            ),
            ("recommended", _ => new(new RecommendedModel()) { By = "village" }),
            ("Huggins, parametric bootstrap", run => new(new HugginsModel("list"))
                {
                    By = "village",
                    Bootstrap = new ParametricBootstrap { Seed = run, Replicates = 399 },
                }),
            ("Chapman, parametric bootstrap", run => new(Chapman)
                {
                    By = "village",
                    Bootstrap = new ParametricBootstrap { Seed = run, Replicates = 399 },
                }),
            ("Chapman, semiparametric bootstrap", run => new(Chapman)
                {
                    By = "village",
                    Bootstrap = new SemiparametricBootstrap { Seed = run, Replicates = 399 },
                }),
        ];
        (int Size, double Seen)[] groups =
        [
            (10, 0.6),
            (10, 0.94),
            (20, 0.8),
            (20, 0.94),
            (50, 0.6),
            (50, 0.9),
            (50, 0.98),
        ];
        IEnumerable<string> headings = groups.Select(group => $"{group.Size}, {100 * group.Seen}% seen");
        Console.WriteLine(
            $"| model | {string.Join(" | ", headings)} |\n|---{string.Concat(groups.Select(_ => "|--:"))}|"
        );
        foreach ((string name, Func<int, Analysis> analysis) in methods)
        {
            IEnumerable<Score> scores = groups.Select(group =>
                SmallGroups(analysis, group.Size, group.Seen, runs / 10)
            );
            Console.WriteLine($"| {name} | {string.Join(" | ", scores)} |");
        }

        IEnumerable<Score> whole = groups.Select(group => SmallTotal(group.Size, group.Seen, runs));
        Console.WriteLine($"| Huggins, four lists, the group as the whole population | {string.Join(" | ", whole)} |");
    }

    /// <summary>
    /// The semiparametric bootstrap of Chapman's estimator, with few clusters in all or in each stratum.
    /// </summary>
    public static void OfClusters(int runs)
    {
        Console.WriteLine("| strata | clusters in each | alike | differing |\n|--:|--:|--:|--:|");
        foreach (
            (int strata, int clusters) in new[] { (1, 3), (1, 5), (1, 10), (1, 30), (3, 2), (5, 2), (30, 2), (10, 3) }
        )
            Console.WriteLine(
                $"| {strata} | {clusters} | {Clusters(strata, clusters, 0, runs)} | "
                    + $"{Clusters(strata, clusters, 1, runs)} |"
            );
    }

    /// <summary>The census weight's counties, and its total of a skewed variable.</summary>
    public static void OfCensus(int runs)
    {
        Console.WriteLine(
            "| survey | farms in a county | log sd of the variable | total | counties | sum |\n"
                + "|---|--:|--:|--:|--:|--:|"
        );
        foreach (int every in (int[])[8, 2])
        {
            foreach ((int county, double logSd) in new[] { (10, 1), (50, 1.5), (200, 2), (1000, 2.5) })
            {
                Scores scores = Census(every, county, logSd, runs);
                Console.WriteLine(
                    $"| 1 segment in {every} | {county} | {logSd} | "
                        + $"{scores.Total} | {scores.Subgroups} | {scores.Sums} |"
                );
            }
        }
    }

    public static Score SmallGroups(Func<int, Analysis> analysis, int size, double seen, int runs)
    {
        Population population = Population.Independent(1000, 2, seen, villageSize: size);
        Dictionary<string, double> truths = Enumerable
            .Range(0, 1000 / size)
            .ToDictionary(village => $"{village}", _ => (double)size);
        KnownPopulation Generate(Random random) => new(population.Generate(random).Data!, 1000, truths);
        return Scores.Of(Generate, analysis, runs, seed: 600).Subgroups;
    }

    public static Score Clusters(int strata, int clusters, double logitSd, int runs)
    {
        int size = Math.Max(20, 600 / (strata * clusters));
        var population = new Population(strata * clusters * size, 2, (one, list, _) =>
            list == 0 ? logitSd * one.Village : 0
        )
        {
            VillageSize = size,
        };
        KnownPopulation Generate(Random random)
        {
            SimulatedPopulation whole = population.Generate(random);
            return Labels.Known(whole) with { Data = whole.Data!.Define("stratum", $"floor(village / {clusters})") };
        }

        Analysis AnalysisOf(int run) =>
            new(Chapman)
            {
                Bootstrap = new SemiparametricBootstrap
                {
                    Cluster = "village",
                    ClusterStratum = "stratum",
                    Seed = run,
                },
            };
        return Scores.Of(Generate, AnalysisOf, runs, seed: 601).Total;
    }

    public static Scores Census(int surveysOneIn, int county, double logSd, int runs)
    {
        var census = new MatchedCensus(4000)
        {
            SurveysOneIn = surveysOneIn,
            CountySize = county,
            LogSd = logSd,
        };
        var analysis = new Analysis(MatchedCensus.Model) { By = "county", Sums = ["acres"] };
        return Scores.Of(census.GenerateKnown, _ => analysis, runs, seed: 602);
    }

    // The parish has no labels. But its number of farms in each stratum, and of those under 50 acres, is fixed.
    private static Scores Parish(int runs)
    {
        var truths = new Dictionary<string, double> { ["40"] = 105, ["small"] = 180 };
        KnownPopulation Generate(Random random)
        {
            SimulatedPopulation parish = new ParishGenerator().Generate(random);
            return new KnownPopulation(parish.Data!.Define("small", "ifelse(acres < 50, 1, 0)"), parish.Size, truths);
        }

        AreaFrameModel geometric = PaperStudies.ParishModel(AreaFrameMethod.Geometric);
        var analysis = new Analysis(geometric) { By = "stratum", Sums = ["small"] };
        return Scores.Of(Generate, _ => analysis, runs, seed: 604);
    }

    private static bool IsSlow(IPopulationModel model) =>
        model switch
        {
            MultipleImputation imputation => IsSlow(imputation.Model),
            StratifiedModel strata => IsSlow(strata.Model),
            _ => model is RecommendedModel or LatentClassModel or GraphAverageModel,
        };

    private static Score SmallTotal(int size, double seen, int runs)
    {
        Population population = Population.Independent(size, 4, seen);
        var analysis = new Analysis(new HugginsModel("list")) { FitReplicates = 0 };
        return Scores.Of(random => Labels.Known(population.Generate(random)), _ => analysis, runs, seed: 603).Total;
    }
}
