namespace CaptureRecapture.Samples;

/// <summary>The coverage of every interval that is a default somewhere, where the model is right.</summary>
internal static class DefaultsStudy
{
    private static readonly HugginsModel ByX = new("list + x");
    private static readonly ClassicModel Chapman = new(ClassicEstimator.Chapman);
    private static readonly AutomaticBootstrap Automatic = new();

    private static readonly Population WithX = new(500, 3, (one, list, _) => -0.8 + (0.2 * list) + (0.7 * one.X));
    private static readonly Population ByGroup = new(1000, 2, (one, list, _) => -1 + (0.3 * list) + one.Group);
    private static readonly Population TrapHappy = new(300, 6, (_, _, before) => before > 0 ? -0.3 : -1);
    private static readonly Population Three = Population.Independent(500, 3, 0.7);

    /// <summary>Each default, with a population and the method that gives it.</summary>
    public static IEnumerable<(IPopulationGenerator Population, StudyMethod Method)> Settings =>
        [
            .. OfRecords(),
            .. OfTables(),
            .. OfClassic(),
            .. OfWrappers(),
            .. OfStrataAndAverages(),
            .. OfDependentLists(),
            .. OfHistoriesAlone(),
            .. FieldDefaults.Settings,
        ];

    public static void Run(int runs)
    {
        Console.WriteLine("| model and setting | interval | coverage % |\n|---|---|--:|");
        foreach ((int index, (IPopulationGenerator population, StudyMethod method)) in Settings.Index())
            Console.WriteLine($"| {method.Name} | {Coverage(population, method, runs, seed: 200 + index)} |");
    }

    /// <summary>The default of <c>caprec loglinear</c>, on independent lists.</summary>
    public static void Search(int runs)
    {
        double[] shares = [0.3, 0.6, 0.875, 0.97];
        var method = new StudyMethod("stepwise", new StepwiseSearch())
        {
            Bootstrap = new AutomaticBootstrap { Method = IntervalMethod.Bca },
        };
        Console.WriteLine(
            $"| N, lists | {string.Join(" | ", shares.Select(seen => $"{100 * seen:0.#}% seen"))} |\n"
                + "|---|--:|--:|--:|--:|"
        );
        int seed = 300;
        foreach (int size in (int[])[200, 1000])
        {
            for (int lists = 3; lists <= 5; lists++)
            {
                List<string> cells = [];
                foreach (double seen in shares)
                    cells.Add(Coverage(Population.Independent(size, lists, seen), method, runs, seed++));
                Console.WriteLine($"| {size:#,0}, {lists} | {string.Join(" | ", cells)} |");
            }
        }
    }

    private static string Coverage(IPopulationGenerator population, StudyMethod method, int runs, int seed)
    {
        MethodSummary summary = new SimulationStudy(population, [method]) { Runs = runs, Seed = seed }
            .Run()
            .Methods[0];
        return $"{100 * summary.Coverage.Value:0.0}";
    }

    private static (IPopulationGenerator, StudyMethod)[] OfRecords()
    {
        AreaFrameModel geometric = PaperStudies.ParishModel(AreaFrameMethod.Geometric);
        var conditional = new AreaFrameModel(AreaFrameMethod.Conditional, "x") { Survey = "A", Census = "B" };
        var twoLists = new Population(1000, 2, (one, list, _) => list == 0 ? -1 : 0.5 + (0.7 * one.X));
        double Logit(Individual one, int list, int before) => -0.8 + (0.7 * one.X) + (0.5 * one.Group);

        return
        [
            (WithX, new("Huggins, 3 lists, N = 500 | log-normal", ByX)),
            (WithX, new("the same, with a bootstrap | parametric percentile", ByX) { Bootstrap = Automatic }),
            (
                TrapHappy,
                new("Huggins with `previous`, 6 occasions, N = 300 | log-normal", new HugginsModel("previous"))
            ),
            (
                new Population(500, 3, Logit) { Value = one => one.Group },
                new(
                    "Huggins, a subgroup of 250 | log-normal",
                    new Part(new HugginsModel("x + group"), fit => fit.TotalsBy("group")["second"])
                )
            ),
            (
                new Population(500, 3, Logit) { Value = Population.Age },
                new(
                    "Huggins, a variable's total | log-normal",
                    new Part(new HugginsModel("x + group"), fit => fit.TotalOf("age"))
                )
            ),
            (new ParishGenerator(), new("area frame, geometric, the parish | log-normal", geometric)),
            (twoLists, new("area frame, conditional, N = 1,000 | log-normal", conditional)),
            (
                twoLists,
                new("the same, with a bootstrap | semiparametric percentile", conditional) { Bootstrap = Automatic }
            ),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfTables()
    {
        var referred = new Population(1000, 3, (_, _, before) => -1 + (0.5 * before));
        var occasions = new Population(200, 6, (_, _, _) => -1.5);
        var subgroup = new Population(1000, 3, (one, _, _) => -1 + one.Group) { Value = one => 1 - one.Group };
        LogLinearModel independence = LogLinearModel.Independence();
        return
        [
            (Three, new("log-linear, independence, N = 500 | profile", independence)),
            (Three, new("the same, with a bootstrap | parametric percentile", independence) { Bootstrap = Automatic }),
            (
                Three,
                new("the same, with the interval of a formula that has no intercept | log-normal", independence)
                {
                    Interval = IntervalMethod.LogNormal,
                }
            ),
            (Population.Independent(200, 3, 0.97), new("independence, 97% of 200 seen | profile", independence)),
            (referred, new("pairwise, dependent lists, N = 1,000 | profile", LogLinearModel.Pairwise())),
            (occasions, new("Mh Chao, 6 occasions, N = 200 | profile", LogLinearModel.Mh(Heterogeneity.Chao))),
            (TrapHappy, new("Mb, 6 occasions, N = 300 | profile", LogLinearModel.Mb())),
            (
                subgroup,
                new(
                    "log-linear, a subgroup of 500 | log-normal",
                    new Part(new LogLinearModel("(A + B + C) * group"), fit => fit.TotalsBy("group")["first"])
                )
            ),
            (Three, new("stepwise search, ignoring the choice | profile", new StepwiseSearch())),
            (Three, new("forward search by AIC, ignoring the choice | profile", new ForwardSearch())),
            (Three, new("all models by AIC, ignoring the choice | profile", new AllModelsSearch())),
            (
                Three,
                new("the same, with a bootstrap | semiparametric percentile", new AllModelsSearch())
                {
                    Bootstrap = Automatic,
                }
            ),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfClassic()
    {
        Population usual = Population.Independent(500, 2, 0.6);
        return
        [
            (usual, new("Chapman, 60% of 500 seen | log-normal", Chapman)),
            (usual, new("the same, with a bootstrap | parametric percentile", Chapman) { Bootstrap = Automatic }),
            (usual, new("Petersen, the same | log-normal", new ClassicModel(ClassicEstimator.Petersen))),
            (Population.Independent(100, 2, 0.97), new("Chapman, 97% of 100 seen | exact", Chapman)),
            (Population.Independent(100, 2, 0.3), new("Chapman, 30% of 100 seen | exact", Chapman)),
            (Population.Independent(100, 2, 0.88), new("Chapman, 88% of 100 seen | either, by the counts", Chapman)),
            (
                ByGroup,
                new(
                    "Chapman in 2 strata, N = 1,000 | log-normal",
                    new ClassicModel(ClassicEstimator.Chapman) { Stratum = "group" }
                )
            ),
            (Three, new("sample coverage, N = 500 | log-normal", new ClassicModel(ClassicEstimator.SampleCoverage))),
            (Three, new("its one-step form | log-normal", new ClassicModel(ClassicEstimator.SampleCoverageOneStep))),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfHistoriesAlone()
    {
        // A referral is the log odds ratio of the two lists.
        var referred = new Population(600, 3, (_, _, _) => -1) { Referrals = [(0, 1, Math.Log(2))] };
        return
        [
            (Three, new("latent classes, 3 independent lists, N = 500 | credible", new LatentClassModel())),
            (referred, new("the average over graphs, a referral, N = 600 | credible", new GraphAverageModel())),
            (Three, new("sensitivity, ξ = 1, 3 lists, N = 500 | log-normal", new SensitivityModel())),
            (
                referred,
                new(
                    "ξ = 0.5 on a margin of 2 of 3 lists, N = 600 | log-normal",
                    new SensitivityModel { Xi = [0.5], Margin = ["A", "B"] }
                )
            ),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfWrappers()
    {
        var incomplete = new Population(300, 2, (one, _, _) => 1 + (0.5 * one.X)) { MissingShare = _ => 0.2 };
        var villages = new Population(1000, 2, (one, list, _) => list == 0 ? 0.5 + one.Village : 0.5);
        var alone = new Population(500, 2, (_, _, _) => 1.5) { VillageSize = 1 };
        var byVillage = new SemiparametricBootstrap { Cluster = "village" };
        var brief = new AutomaticBootstrap { Replicates = 199 };
        return
        [
            (incomplete, new("20 imputations, N = 300 | log-normal, by Rubin's rules", new MultipleImputation(ByX))),
            (
                incomplete,
                new(
                    "2 imputations, with a bootstrap of 199 | semiparametric percentile",
                    new MultipleImputation(ByX) { Imputations = 2 }
                )
                {
                    Bootstrap = brief,
                }
            ),
            (
                Population.Independent(500, 2, 0.9),
                new(
                    "a model of one's own, 90% of 500 seen, a bootstrap of 199 | semiparametric percentile",
                    new Part(Chapman, fit => fit.Estimate)
                )
                {
                    Bootstrap = brief,
                }
            ),
            (villages, new("50 clusters of 20 | semiparametric percentile", Chapman) { Bootstrap = byVillage }),
            (alone, new("500 clusters of 1, 97% seen | semiparametric percentile", Chapman) { Bootstrap = byVillage }),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfStrataAndAverages()
    {
        var strata = new StratifiedModel(ByX, "group");
        var byGroup = new Population(1000, 3, (one, _, _) => -1 + one.Group + (0.5 * one.X));
        var referred = new Population(1000, 3, (_, list, before) => -1 + (list == 1 ? 0.7 * before : 0));
        var average = new ModelAverage(new AllModelsSearch());
        return
        [
            (byGroup, new("Huggins in 2 strata, N = 1,000 | log-normal", strata)),
            (byGroup, new("the same, with a bootstrap | parametric percentile", strata) { Bootstrap = Automatic }),
            (Three, new("the average of all models, independent lists, N = 500 | log-normal", average)),
            (referred, new("the same, one dependent pair, N = 1,000 | log-normal", average)),
            (
                referred,
                new("the same, with a bootstrap of 199 | semiparametric percentile", average)
                {
                    Bootstrap = new AutomaticBootstrap { Replicates = 199 },
                }
            ),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfDependentLists()
    {
        static double Logit(Individual one, int list, int before) => -1 + (0.6 * one.X) + (0.5 * one.Group);
        (int, int, double)[] referral = [(0, 1, 1)];
        var referred = new Population(600, 3, Logit) { Referrals = referral };
        HugginsModel dependent = HugginsModel.PerList("x + group").WithDependence(["A", "B"]);
        var recommended = new RecommendedModel("x + group");
        var withGaps = new Population(300, 2, (one, _, _) => 0.7 * one.X) { MissingShare = _ => 0.2 };
        return
        [
            (referred, new("Huggins with a dependence, 3 lists, N = 600 | log-normal", dependent)),
            (referred, new("the same, with a bootstrap | parametric percentile", dependent) { Bootstrap = Automatic }),
            (referred, new("the recommended model, the same | credible", recommended)),
            (
                new Population(600, 3, Logit) { Referrals = referral, Value = one => one.Group },
                new(
                    "the same, a subgroup of 300 | credible",
                    new Part(recommended, fit => fit.TotalsBy("group")["second"])
                )
            ),
            (
                new Population(600, 3, Logit) { Referrals = referral, Value = Population.Age },
                new("the same, a variable's total | credible", new Part(recommended, fit => fit.TotalOf("age")))
            ),
            (
                ByGroup,
                new(
                    "the recommended model in 2 strata, 2 lists, N = 1,000 | credible",
                    new StratifiedModel(new RecommendedModel(), "group")
                )
            ),
            (
                withGaps,
                new(
                    "the recommended model, 10 imputations, 2 lists, N = 300 | credible",
                    new MultipleImputation(new RecommendedModel("x")) { Imputations = 10 }
                )
            ),
        ];
    }

    /// <summary>Presents any one of a model's totals as its estimate, for a study to measure.</summary>
    private sealed class Part(IPopulationModel model, Func<IPopulationFit, PopulationEstimate> pick) : IPopulationModel
    {
        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        )
        {
            IPopulationFit fit = model.Fit(data, progress, cancellationToken);
            return fit.Status == FitStatus.Estimated
                ? new PopulationFit(this, data, pick(fit))
                : PopulationFit.NotEstimable(this, data, fit.Reason!);
        }
    }
}
