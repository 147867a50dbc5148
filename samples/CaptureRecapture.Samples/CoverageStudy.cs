namespace CaptureRecapture.Samples;

/// <summary>The coverage of 95% intervals in Zwane's 20 settings, and for the geometric model in the parish.</summary>
internal static class CoverageStudy
{
    public static void EveryInterval(int runs) => Run(runs, [null], EveryMethod);

    public static void DoubleBootstrap(int runs) => Run(runs, [null, 1], DoubleMethods);

    /// <summary>The best recipes again, on new populations and with less Monte Carlo error.</summary>
    public static void Closest(int runs) => Run(runs, [null, 1], ClosestMethods, seed: 100);

    private static StudyMethod[] EveryMethod(IPopulationModel model) =>
        [
            new("Wald", model) { Interval = IntervalMethod.Wald },
            new("log-normal", model),
            new("log-Wald", model) { Interval = IntervalMethod.LogWald },
            .. Resampled<ParametricBootstrap>("P", model),
            .. Resampled<SemiparametricBootstrap>("SP", model),
            .. Resampled<NonparametricBootstrap>("NP", model),
        ];

    private static StudyMethod[] Resampled<T>(string kind, IPopulationModel model)
        where T : Bootstrap, new()
    {
        // One bootstrap gives both the percentile and the BCa interval.
        var bca = new T { Method = IntervalMethod.Bca };
        return
        [
            new($"{kind} pct", model) { Bootstrap = bca, Interval = IntervalMethod.Percentile },
            new($"{kind} BCa", model) { Bootstrap = bca },
            new($"{kind} t", model) { Bootstrap = new T { Method = IntervalMethod.Studentized } },
        ];
    }

    private static StudyMethod[] DoubleMethods(IPopulationModel model) =>
        [
            new("P double", model) { Bootstrap = Nested<ParametricBootstrap>() },
            new("NP double", model) { Bootstrap = Nested<NonparametricBootstrap>() },
        ];

    private static T Nested<T>()
        where T : Bootstrap, new() =>
        new()
        {
            Method = IntervalMethod.Double,
            Replicates = 199,
            InnerReplicates = 50,
        };

    private static StudyMethod[] ClosestMethods(IPopulationModel model) =>
        [new("log-normal", model), new("P pct", model) { Bootstrap = new ParametricBootstrap() }];

    private static void Run(int runs, double?[] priors, Func<IPopulationModel, StudyMethod[]> methods, int seed = 0)
    {
        foreach (double? prior in priors)
        {
            (string Name, IPopulationGenerator Generator, IPopulationModel Model)[] settings =
            [
                .. PaperStudies.ZwaneSettings.Select(s =>
                    (
                        $"{s.Size}, {s.Intercept}",
                        new LogisticGenerator(s.Size, s.Intercept),
                        HugginsModel.PerList("x").WithPriorSd(prior)
                    )
                ),
                ("parish", new ParishGenerator(), PaperStudies.ParishModel(AreaFrameMethod.Geometric, prior)),
            ];
            string[] names = [.. methods(settings[0].Model).Select(method => method.Name)];
            Console.WriteLine(
                $"\n{(prior is null ? "No prior" : $"Prior sd {prior}")}, {runs:#,0} runs:\n"
                    + $"\n| N, A | {string.Join(" | ", names)} |\n|---|{string.Concat(names.Select(_ => "--:|"))}"
            );
            List<IReadOnlyList<MethodSummary>> results = [];
            foreach ((string name, IPopulationGenerator generator, IPopulationModel model) in settings)
            {
                var study = new SimulationStudy(generator, methods(model)) { Runs = runs, Seed = seed + results.Count };
                IReadOnlyList<MethodSummary> summaries = study.Run().Methods;
                results.Add(summaries);
                IEnumerable<string> coverages = summaries.Select(summary => $"{100 * summary.Coverage.Value:0.0}");
                Console.WriteLine($"| {name} | {string.Join(" | ", coverages)} |");
            }

            void Summarise(string label, Func<IEnumerable<MethodSummary>, string> of) =>
                Console.WriteLine(
                    $"| {label} | {string.Join(" | ", names.Select((_, m) => of(results.Select(row => row[m]))))} |"
                );
            Summarise("settings in 93.5–96.5", all =>
                $"{all.Count(summary => summary.Coverage.Value is >= 0.93495 and <= 0.96505)}"
            );
            Summarise("least % finite", all => $"{all.Min(summary => PercentFinite(summary, runs)):0.0}");
        }
    }

    private static double PercentFinite(MethodSummary summary, int runs) =>
        100 - (100.0 * (summary.InfiniteIntervals + summary.Unbounded + summary.Failed) / runs);
}
