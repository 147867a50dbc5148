using CaptureRecapture.Linkage;

namespace CaptureRecapture.Samples;

/// <summary>Linkage where the overlap is small, and many pairs are relatives or neighbours.</summary>
internal static class HouseholdStudy
{
    private const int ListSize = 1000;

    // With no overlap, the lists are drawn from a population of this size.
    private const int Neighbourhood = 10_000;

    private static readonly ClassicModel Model = new(ClassicEstimator.Chapman);

    private static readonly FieldComparison[] Fields =
    [
        new("first", FieldKind.Name),
        new("last", FieldKind.Name),
        new("born", FieldKind.Date),
        new("sex", FieldKind.Exact),
        new("address", FieldKind.Name),
        new("postcode", FieldKind.Exact),
    ];

    public static void Run(int runs)
    {
        Console.WriteLine(
            "| fields | overlap | slips | false links in 1,000 records | missed links % | pooled: "
                + "bias % | pooled: coverage % | true identities: coverage % |\n|---|--:|--:|--:|--:|--:|--:|--:|"
        );
        (string Name, FieldComparison[] Fields)[] choices =
        [
            ("all six", Fields),
            ("names and sex", [Fields[0], Fields[1], Fields[3]]),
        ];
        foreach ((string name, FieldComparison[] fields) in choices)
        {
            foreach (double overlap in (double[])[0, 0.02, 0.1])
            {
                foreach (double errorRate in (double[])[0.05, 0.15])
                {
                    Outcome[] outcomes =
                    [
                        .. ParallelEnumerable.Range(0, runs).Select(run => Try(fields, overlap, errorRate, run)),
                    ];
                    Console.WriteLine(
                        $"| {name} | {100 * overlap}% | {100 * errorRate}% | {Describe(outcomes, overlap)} |"
                    );
                }
            }
        }
    }

    private static string Describe(Outcome[] outcomes, double overlap)
    {
        string falseLinks =
            $"{1000 * outcomes.Sum(one => one.Quality.FalseLinks) / outcomes.Sum(one => one.Records):0.00}";
        if (overlap == 0)
            return $"{falseLinks} | | | |";

        double missed = outcomes.Sum(one => one.Quality.MissedLinks);
        double correct = outcomes.Sum(one => one.Quality.CorrectLinks);
        double bias = outcomes.Select(one => one.Ratio).Order().ElementAt(outcomes.Length / 2) - 1;
        return $"{falseLinks} | {100 * missed / (missed + correct):0.0} | {100 * bias:0.0} | "
            + $"{100 * outcomes.Average(one => one.Covers):0.0} | "
            + $"{100 * outcomes.Average(one => one.TruthCovers):0.0}";
    }

    private static Outcome Try(FieldComparison[] fields, double overlap, double errorRate, int run)
    {
        int size = overlap == 0 ? Neighbourhood : (int)(ListSize / overlap);
        RecordTable[] lists = People.InHouseholds(
            new Random((1000 * size) + run),
            size,
            errorRate,
            (double)ListSize / size,
            disjoint: overlap == 0
        );
        LinkageResult linkage = new ProbabilisticLinker(fields) { Threads = 1 }.Link(lists);
        var outcome = new Outcome(linkage.Evaluate("true_id"), lists.Sum(list => list.RowCount));
        if (overlap == 0)
            return outcome;

        double Covers(IPopulationFit fit) =>
            fit.Status == FitStatus.Estimated && fit.Interval().Lower <= size && size <= fit.Interval().Upper ? 1 : 0;

        PooledFit pooled = linkage.Pool(Model.WithThreads(1), seed: run);
        PopulationFit known = Model.Fit(new DeterministicLinker([
                ["true_id"],
            ]).Link(lists).Data);
        return outcome with
        {
            Ratio =
                pooled.Status == FitStatus.Estimated
                    ? pooled.Estimate.Total / known.Estimate.Total
                    : double.PositiveInfinity,
            Covers = Covers(pooled),
            TruthCovers = Covers(known),
        };
    }

    private sealed record Outcome(LinkageQuality Quality, double Records)
    {
        /// <summary>The pooled estimate over that from the true identities.</summary>
        public double Ratio { get; init; }

        public double Covers { get; init; }

        public double TruthCovers { get; init; }
    }
}
