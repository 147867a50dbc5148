using CaptureRecapture.IO;

namespace CaptureRecapture.Samples;

/// <summary>The recommended estimator on real tables whose total is known. It reads them from ../shared.</summary>
internal static class KnownTotals
{
    private const string Folder = "../shared/data/public";

    // A table made from fewer individuals than this says little of any method.
    private const int LeastSeen = 20;

    private static readonly (string Name, int Total)[] Counted =
    [
        ("rabbits", 135),
        ("taxicabs", 420),
        ("golf-tees", 250),
        ("hepatitis-a", 545),
    ];

    private static readonly string[] WithinLists =
    [
        "uk",
        "netherlands",
        "western-us",
        "kosovo",
        "hiv",
        "hepatitis-a",
        "hare",
        "golf-tees",
    ];

    /// <summary>A file in which every column is a list, but for any named count.</summary>
    public static CaptureData Read(string path)
    {
        string[] columns = File.ReadLines(path).First().Split(',');
        var layout = new CaptureLayout
        {
            Lists = [.. columns.Except(["count"])],
            Count = columns.Contains("count") ? "count" : null,
        };
        return CaptureFile.Read(path, layout);
    }

    public static void Run()
    {
        if (!Directory.Exists(Folder))
        {
            Console.WriteLine($"This sample needs the public tables in {Folder}.");
            return;
        }

        Console.WriteLine(
            "| table | seen | truth | recommended | stepwise | independence | calibrated |\n"
                + "|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach ((string name, int total) in Counted)
        {
            CaptureData data = Read($"{Folder}/{name}.csv");
            AnalysisResult[] results = Analyses(data);
            IEnumerable<string> cells = results
                .Select(result => $"{result.Fit.Estimate.Total:0}, {Describe(result.Interval, total)}")
                .Append(Describe(results[0].CalibratedInterval, total));
            Console.WriteLine($"| {name} | {data.Observed} | {total} | {string.Join(" | ", cells)} |");
        }

        List<(string Name, long Total, AnalysisResult[] Results)> tables = [.. WithinLists.SelectMany(Within)];
        Console.WriteLine($"\nOne list's size from the others, in {tables.Count} tables:");
        (string Label, Func<AnalysisResult[], ConfidenceInterval?> Interval)[] methods =
        [
            ("calibrated", results => results[0].CalibratedInterval),
            ("credible", results => results[0].Interval),
            ("stepwise", results => results[1].Interval),
            ("independence", results => results[2].Interval),
        ];
        foreach ((string label, Func<AnalysisResult[], ConfidenceInterval?> intervalOf) in methods)
        {
            string[] missed =
            [
                .. tables.Where(table => !Holds(intervalOf(table.Results), table.Total)).Select(table => table.Name),
            ];
            Console.WriteLine($"{label} holds {tables.Count - missed.Length}; it misses {string.Join(", ", missed)}");
        }
    }

    // Everyone on one list is a population of known size, in which the other lists found some.
    private static IEnumerable<(string, long, AnalysisResult[])> Within(string name)
    {
        CaptureData all = Read($"{Folder}/{name}.csv");
        foreach ((int list, string listName) in all.Lists.Index())
        {
            int[] others = [.. Enumerable.Range(0, all.Lists.Count).Except([list])];
            int[] rows =
            [
                .. Enumerable
                    .Range(0, all.RowCount)
                    .Where(row => all.IsOnList(row, list) && others.Any(other => all.IsOnList(row, other))),
            ];
            if (rows.Sum(all.CountAt) < LeastSeen)
                continue;

            CaptureData data = CaptureData.FromArrays(
                others.Select(other => (all.Lists[other], Array.ConvertAll(rows, row => all.IsOnList(row, other)))),
                counts: rows.Select(row => (int)all.CountAt(row))
            );
            yield return ($"{name} {listName}", all.ListSize(list), Analyses(data));
        }
    }

    private static AnalysisResult[] Analyses(CaptureData data)
    {
        // With more lists, a search in each replicate takes minutes.
        const int MostListsToBootstrap = 10;
        IntervalMethod? ofSearch = data.Lists.Count <= MostListsToBootstrap ? IntervalMethod.Bca : null;
        return
        [
            new Analysis(new RecommendedModel()).Run(data),
            new Analysis(new StepwiseSearch()) { Interval = ofSearch }.Run(data),
            new Analysis(LogLinearModel.Independence()).Run(data),
        ];
    }

    private static bool Holds(ConfidenceInterval? interval, double total) =>
        interval is not null && interval.Lower <= total && total <= interval.Upper;

    private static string Describe(ConfidenceInterval? interval, double total) =>
        $"{interval!.Lower:0} to {interval.Upper:0}{(Holds(interval, total) ? "" : ", a miss")}";
}
