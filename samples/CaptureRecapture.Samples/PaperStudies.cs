namespace CaptureRecapture.Samples;

/// <summary>The simulation studies of the papers, with their percentile intervals from 1,000 replicates.</summary>
internal static class PaperStudies
{
    private static readonly Bootstrap Parametric = new ParametricBootstrap { Method = IntervalMethod.Percentile };
    private static readonly Bootstrap Nonparametric = new NonparametricBootstrap { Method = IntervalMethod.Percentile };

    public static IEnumerable<(int Size, double Intercept)> ZwaneSettings =>
        from size in (int[])[50, 100, 250, 500]
        from intercept in (double[])[-1, -0.5, 0, 0.5, 1]
        select (size, intercept);

    public static AreaFrameModel ParishModel(AreaFrameMethod method, double? priorSd = null) =>
        new(method, "log(acres) + x2 + x3 + x4 + x5")
        {
            Survey = "jas",
            Census = "census",
            Stratum = method is AreaFrameMethod.StratumArea or AreaFrameMethod.Geometric ? "stratum" : null,
            Area = method is AreaFrameMethod.StratumArea or AreaFrameMethod.Geometric ? "acres" : null,
            StratumArea = method == AreaFrameMethod.StratumArea ? "stratum_acres" : null,
            SegmentArea = method == AreaFrameMethod.Geometric ? 640 : null,
            PriorSd = priorSd,
        };

    public static void Zwane(int runs)
    {
        HugginsModel plain = HugginsModel.PerList("x");
        StudyMethod[] methods =
        [
            new("nonparametric", plain) { Bootstrap = Nonparametric },
            new("parametric", plain) { Bootstrap = Parametric },
            new("prior", plain.WithPriorSd(1)) { Bootstrap = Parametric },
        ];
        Console.WriteLine(
            "| N | A | mean | median | nonparametric % | parametric % | RMSE | no estimate | prior: "
                + "RMSE | prior: parametric % |\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((int index, (int size, double intercept)) in ZwaneSettings.Index())
        {
            IReadOnlyList<MethodSummary> r = new SimulationStudy(new LogisticGenerator(size, intercept), methods)
            {
                Runs = runs,
                Seed = index,
            }
                .Run()
                .Methods;
            Console.WriteLine(
                $"| {size} | {intercept} | {size + r[0].Bias.Value:#,0.0} | {size + r[0].MedianBias:0.0} | "
                    + $"{100 * r[0].Coverage.Value:0.0} | {100 * r[1].Coverage.Value:0.0} | "
                    + $"{Math.Sqrt(r[0].MeanSquaredError.Value):#,0.0} | {r[0].Unbounded + r[0].Failed} | "
                    + $"{Math.Sqrt(r[2].MeanSquaredError.Value):0.0} | {100 * r[2].Coverage.Value:0.0} |"
            );
        }
    }

    public static void Parish(int runs) =>
        Print(
            new ParishGenerator(),
            runs,
            [
                new("all-variables", ParishModel(AreaFrameMethod.AllVariables)) { Bootstrap = Parametric },
                new("stratum-area", ParishModel(AreaFrameMethod.StratumArea)) { Bootstrap = Parametric },
                new("conditional", ParishModel(AreaFrameMethod.Conditional)) { Bootstrap = Nonparametric },
            ]
        );

    public static void ParishOtherMethods(int runs) =>
        Print(
            new ParishGenerator(),
            runs,
            [
                new("geometric", ParishModel(AreaFrameMethod.Geometric)) { Bootstrap = Parametric },
                new("conditional, prior", ParishModel(AreaFrameMethod.Conditional, 1)) { Bootstrap = Nonparametric },
                new("conditional, prior, by segment", ParishModel(AreaFrameMethod.Conditional, 1))
                {
                    Bootstrap = new NonparametricBootstrap
                    {
                        Method = IntervalMethod.Percentile,
                        Cluster = "segment",
                        ClusterStratum = "segment_stratum",
                    },
                },
            ]
        );

    public static void Green(int runs)
    {
        StudyMethod[] Methods(params string[][] groups) =>
            [
                new("partial quasi-symmetry", LogLinearModel.PartialQuasiSymmetry(groups)),
                new("quasi-symmetry", LogLinearModel.QuasiSymmetry()),
                new("pairwise", LogLinearModel.Pairwise()),
                new("independence", LogLinearModel.Independence()),
            ];

        Console.WriteLine("Case 1");
        Print(HeterogeneityGenerator.FiveLists, runs, Methods(["A", "B"], ["C", "D", "E"]));
        Console.WriteLine("\nCase 2");
        Print(HeterogeneityGenerator.FourLists, runs, Methods(["A"], ["B", "C", "D"]));
    }

    private static void Print(IPopulationGenerator generator, int runs, StudyMethod[] methods) =>
        Console.WriteLine(new SimulationStudy(generator, methods) { Runs = runs }.Run());
}
