using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>
/// A census of farms in segments of ten, and an area survey of some segments. A farm's neighbours share part of
/// its size, and a tenth as many other holdings may be taken for farms.
/// </summary>
/// <param name="farms">The number of farms.</param>
internal sealed class MatchedCensus(int farms) : IPopulationGenerator
{
    private const int SegmentSize = 11;

    public static CensusModel Model { get; } =
        new("size")
        {
            Survey = "survey",
            Counted = "counted",
            Eligible = "farm",
            Listed = "listed",
            Responded = "responded",
            Segment = "segment",
        };

    /// <summary>The survey has one segment in this many.</summary>
    public int SurveysOneIn { get; init; } = 8;

    /// <summary>The number of farms in each <c>county</c>.</summary>
    public int CountySize { get; init; } = 200;

    /// <summary>
    /// The standard deviation of the logarithm of <c>acres</c>, which has no bearing on who is counted.
    /// </summary>
    public double LogSd { get; init; } = 1;

    public SimulatedPopulation Generate(Random random) => new(Draw(random, farm => Labels.Amount(farm, LogSd)), farms);

    /// <summary>A census whose acres are drawn afresh, with their true total and the size of each county.</summary>
    public KnownPopulation GenerateKnown(Random random)
    {
        double[] acres = [.. LogNormal.Samples(random, 0, LogSd).Take(2 * farms)];
        Dictionary<string, double> truths = Enumerable
            .Range(0, farms / CountySize)
            .ToDictionary(county => $"{county}", _ => (double)CountySize);
        truths["acres"] = acres[..farms].Sum();
        return new KnownPopulation(Draw(random, holding => acres[holding]), farms, truths);
    }

    // The farms are numbered first, and then the other holdings.
    private CaptureData Draw(Random random, Func<int, double> acresOf)
    {
        bool Happens(double logit) => random.NextDouble() < SpecialFunctions.Logistic(logit);

        List<Holding> seen = [];
        for (int segment = 0; segment < farms / (SegmentSize - 1); segment++)
        {
            bool isSurveyed = segment % SurveysOneIn == 0;
            double shared = Normal.Sample(random, 0, 0.5);
            for (int i = 0; i < SegmentSize; i++)
            {
                bool isFarm = i > 0;
                double size = shared + Normal.Sample(random, isFarm ? 0 : -1, 0.8);
                bool listed = Happens(1.6 + (0.7 * size));
                bool responded = listed && Happens(1 - (0.2 * size));
                bool counted = responded && Happens((isFarm ? 2.4 : 1) + (0.6 * size));
                int number = isFarm ? (segment * (SegmentSize - 1)) + i - 1 : farms + segment;
                if (isSurveyed || counted)
                    seen.Add(new Holding(number, segment, size, isSurveyed, isFarm, listed, responded, counted));
            }
        }

        return CaptureData.FromObjects(
            seen,
            [("survey", one => one.IsSurveyed), ("counted", one => one.Counted)],
            [
                ("segment", one => one.Segment),
                ("size", one => one.Size),
                ("farm", one => one.IsSurveyed ? one.IsFarm : null),
                ("listed", one => one.Listed),
                ("responded", one => one.Responded),
                ("county", one => one.Segment * (SegmentSize - 1) / CountySize),
                ("acres", one => acresOf(one.Number)),
                ("part", one => Labels.Part(one.Number)),
                ("amount", one => Labels.Amount(one.Number)),
            ]
        );
    }

    private sealed record Holding(
        int Number,
        int Segment,
        double Size,
        bool IsSurveyed,
        bool IsFarm,
        bool Listed,
        bool Responded,
        bool Counted
    );
}
