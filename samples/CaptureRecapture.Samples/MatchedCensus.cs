using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>
/// A census of farms in segments of ten, and an area survey of one segment in eight. A farm's neighbours share part of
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

    public SimulatedPopulation Generate(Random random)
    {
        bool Draw(double logit) => random.NextDouble() < SpecialFunctions.Logistic(logit);

        List<Holding> seen = [];
        for (int segment = 0; segment < farms / (SegmentSize - 1); segment++)
        {
            bool isSurveyed = segment % 8 == 0;
            double shared = Normal.Sample(random, 0, 0.5);
            for (int i = 0; i < SegmentSize; i++)
            {
                bool isFarm = i > 0;
                double size = shared + Normal.Sample(random, isFarm ? 0 : -1, 0.8);
                bool listed = Draw(1.6 + (0.7 * size));
                bool responded = listed && Draw(1 - (0.2 * size));
                bool counted = responded && Draw((isFarm ? 2.4 : 1) + (0.6 * size));
                if (isSurveyed || counted)
                    seen.Add(new Holding(segment, size, isSurveyed, isFarm, listed, responded, counted));
            }
        }

        CaptureData data = CaptureData.FromObjects(
            seen,
            [("survey", one => one.IsSurveyed), ("counted", one => one.Counted)],
            [
                ("segment", one => one.Segment),
                ("size", one => one.Size),
                ("farm", one => one.IsSurveyed ? one.IsFarm : null),
                ("listed", one => one.Listed),
                ("responded", one => one.Responded),
            ]
        );
        return new SimulatedPopulation(data, farms);
    }

    private sealed record Holding(
        int Segment,
        double Size,
        bool IsSurveyed,
        bool IsFarm,
        bool Listed,
        bool Responded,
        bool Counted
    );
}
