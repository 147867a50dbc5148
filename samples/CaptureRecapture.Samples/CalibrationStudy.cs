namespace CaptureRecapture.Samples;

/// <summary>The calibrated interval on real tables of known total, which it reads from ../shared.</summary>
internal static class CalibrationStudy
{
    private const string Path = "../shared/data/public/known-totals.json";

    // With more lists, a search in each replicate takes minutes, and so does the average over graphs.
    private const int MostListsToBootstrap = 6;
    private const int MostListsForGraphs = 5;

    private static readonly string[] Kinds = ["known", "one list", "enumerated"];

    /// <summary>Each method's coverage by kind of table, and the width by how complete the lists seem.</summary>
    public static void Compare()
    {
        if (!HasTables())
            return;
        foreach (bool firstTwo in (bool[])[false, true])
        {
            RealTable[] tables = RealTable.Read(Path, firstTwo);
            AnalysisResult[] results = Recommended(tables);
            Console.WriteLine(
                $"\n| {(firstTwo ? "two lists" : "all lists")} | {string.Join(" | ", Kinds)} | all | held % | "
                    + "upper/lower |\n|---|--:|--:|--:|--:|--:|--:|"
            );
            PrintRow("calibrated", tables, Array.ConvertAll(results, result => result.CalibratedInterval));
            PrintRow("credible", tables, Array.ConvertAll(results, result => result.Interval));
            foreach ((string name, Func<CaptureData, Analysis?> analysisOf) in OtherMethods(firstTwo))
                PrintRow(
                    name,
                    tables,
                    Array.ConvertAll(tables, table => analysisOf(table.Data)?.Run(table.Data).Interval)
                );
            PrintWidths(tables, results);
        }
    }

    /// <summary>
    /// Chooses each default allowance from a grid of round numbers: the one that holds most tables within a limit on
    /// the median width, with ties broken by the score. It then chooses again without each source in turn, and tries
    /// that choice on the source's own tables.
    /// </summary>
    public static void Choose()
    {
        if (!HasTables())
            return;
        Choose(
            "all lists",
            firstTwo: false,
            2.5,
            Grid([0.4, 0.5, 0.7], [2, 2.5, 3, 4], [0.01, 0.03, 0.1], [0.25, 0.5, 0.75, 1])
        );
        Choose(
            "two lists",
            firstTwo: true,
            4,
            Grid([0.5, 0.7, 1], [3, 5, 8, 12], [0.01, 0.03, 0.1], [0.5, 1, 1.5, 2, 3])
        );
    }

    private static bool HasTables()
    {
        if (!File.Exists(Path))
            Console.WriteLine($"This sample needs the public tables in {Path}.");
        return File.Exists(Path);
    }

    private static AnalysisResult[] Recommended(RealTable[] tables) =>
        Array.ConvertAll(tables, table => new Analysis(new RecommendedModel()).Run(table.Data));

    private static IEnumerable<(string, Func<CaptureData, Analysis?>)> OtherMethods(bool firstTwo)
    {
        if (firstTwo)
            return [("Chapman", _ => new Analysis(new ClassicModel(ClassicEstimator.Chapman)))];
        return
        [
            ("latent classes", _ => new Analysis(new LatentClassModel())),
            ("graph average", data =>
                data.Lists.Count <= MostListsForGraphs ? new Analysis(new GraphAverageModel()) : null
            ),
            ("stepwise", data => new Analysis(new StepwiseSearch())
            {
                Interval = data.Lists.Count <= MostListsToBootstrap ? IntervalMethod.Bca : null,
            }),
            ("independence", _ => new Analysis(LogLinearModel.Independence())),
        ];
    }

    // A table on which the method has no interval is left out.
    private static void PrintRow(string name, RealTable[] tables, ConfidenceInterval?[] intervals)
    {
        (string Kind, IntervalGrade Grade)[] graded =
        [
            .. tables
                .Zip(intervals)
                .Where(both => both.Second is not null)
                .Select(both => (both.First.Kind, IntervalGrade.Of(both.Second!, both.First.Truth))),
        ];
        static string Held(IEnumerable<IntervalGrade> grades) => $"{grades.Count(one => one.Holds)}/{grades.Count()}";

        IntervalGrade[] all = Array.ConvertAll(graded, one => one.Grade);
        IEnumerable<string> byKind = Kinds.Select(kind =>
            Held(graded.Where(one => one.Kind == kind).Select(one => one.Grade))
        );
        double percent = 100.0 * all.Count(one => one.Holds) / all.Length;
        Console.WriteLine(
            $"| {name} | {string.Join(" | ", byKind)} | {Held(all)} | {percent:0} "
                + $"| {IntervalGrade.MedianRatio(all):0.0} |"
        );
    }

    private static void PrintWidths(RealTable[] tables, AnalysisResult[] results)
    {
        Console.WriteLine(
            "\n| the model's share seen | tables | credible: held, upper/lower | calibrated |\n|---|--:|--:|--:|"
        );
        foreach ((double least, double most) in new[] { (0, 0.5), (0.5, 0.8), (0.8, 0.95), (0.95, 1) })
        {
            int[] members =
            [
                .. Enumerable
                    .Range(0, tables.Length)
                    .Where(i =>
                        results[i].OverallCompleteness!.Value > least && results[i].OverallCompleteness!.Value <= most
                    ),
            ];
            string Cell(Func<AnalysisResult, ConfidenceInterval?> intervalOf)
            {
                IntervalGrade[] grades = Array.ConvertAll(members, i =>
                    IntervalGrade.Of(intervalOf(results[i])!, tables[i].Truth)
                );
                return $"{grades.Count(one => one.Holds)}, {IntervalGrade.MedianRatio(grades):0.0}";
            }

            Console.WriteLine(
                $"| {100 * least} to {100 * most}% | {members.Length} | {Cell(result => result.Interval)} | "
                    + $"{Cell(result => result.CalibratedInterval)} |"
            );
        }
    }

    private static Allowance[] Grid(double[] lows, double[] highs, double[] medians, double[] highHiddens) =>
        [
            .. from low in lows
            from high in highs
            from median in medians
            from highHidden in highHiddens
            select new Allowance(low, high, median, highHidden),
        ];

    private static void Choose(string name, bool firstTwo, double widest, Allowance[] grid)
    {
        RealTable[] tables = RealTable.Read(Path, firstTwo);
        AnalysisResult[] results = Recommended(tables);
        IntervalGrade[] GradesOf(Allowance allowance) =>
            [
                .. tables.Zip(results, (table, result) =>
                    IntervalGrade.Of(allowance.Interval(result.Fit.Estimate), table.Truth)
                ),
            ];

        IntervalGrade[][] grades = [.. grid.AsParallel().AsOrdered().Select(GradesOf)];
        int Best(string? without)
        {
            IntervalGrade[][] kept = Array.ConvertAll(grades, row =>
                row.Where((_, i) => tables[i].Source != without).ToArray()
            );
            return Enumerable
                .Range(0, grid.Length)
                .Where(j => IntervalGrade.MedianRatio(kept[j]) <= widest)
                .OrderByDescending(j => kept[j].Count(one => one.Holds))
                .ThenBy(j => kept[j].Sum(one => one.Score))
                .First();
        }

        static string Describe(IntervalGrade[] some) =>
            $"holds {some.Count(one => one.Holds)} of {some.Length}, "
            + $"upper/lower {IntervalGrade.MedianRatio(some):0.00}, score {some.Average(one => one.Score):0.00}";

        int best = Best(without: null);
        IntervalGrade[] heldOut = [.. tables.Select((table, i) => grades[Best(table.Source)][i])];
        Console.WriteLine($"{name}: {grid[best]}\n  on all the tables, it {Describe(grades[best])}");
        Console.WriteLine($"  chosen without each table's source, it {Describe(heldOut)}");
    }
}
