using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Abernethy et al.'s parish of 907 round farms on a grid of square-mile segments. The area survey (<c>jas</c>) samples
/// segments by stratum and sees every farm with land in one; the <c>census</c> depends on size, on <c>x2</c> to
/// <c>x5</c> and on a hidden variable. The other covariates are <c>stratum</c>, <c>acres</c> and <c>stratum_acres</c>,
/// and for the survey's farms <c>segment</c> and <c>segment_stratum</c>.
/// </summary>
public sealed class ParishGenerator : IPopulationGenerator
{
    private const double AcresInSegment = 640;

    // The paper's map is lost. This one is filled row by row with the same number of segments in each stratum.
    private static readonly SegmentGrid Grid = new(28, 29);
    private static readonly (int Name, int FirstSegment, int Segments, int Sampled, int[] Farms)[] Strata =
    [
        (13, 0, 454, 50, [23, 96, 117, 140, 112, 70, 37, 39, 60, 39, 27, 23]),
        (20, 454, 28, 5, [5, 4, 2, 2, 2, 0, 0, 0, 2, 2, 0, 0]),
        (40, 496, 316, 20, [6, 46, 10, 7, 14, 8, 8, 1, 4, 1, 0, 0]),
    ];

    private static readonly (int Least, int Most)[] Acres =
    [
        (1, 9),
        (10, 49),
        (50, 69),
        (70, 99),
        (100, 139),
        (140, 179),
        (180, 219),
        (220, 259),
        (260, 499),
        (500, 999),
        (1000, 1999),
        (2000, 3000),
    ];

    /// <inheritdoc/>
    public SimulatedPopulation Generate(Random random)
    {
        Dictionary<int, int> sampled = [];
        foreach ((int name, int first, int segments, int size, _) in Strata)
        {
            for (int goal = sampled.Count + size; sampled.Count < goal; )
                sampled.TryAdd(first + random.Next(segments), name);
        }

        List<ulong> histories = [];
        List<double[]> farms = [];
        foreach ((int name, int first, int segments, _, int[] counts) in Strata)
        {
            foreach ((int least, int most) in counts.SelectMany((count, band) => Enumerable.Repeat(Acres[band], count)))
            {
                double acres = least + ((most - least) * random.NextDouble());
                int home = first + random.Next(segments);
                int segment = Grid.Touched(
                        (home % Grid.Width) + random.NextDouble(),
                        (home / Grid.Width) + random.NextDouble(),
                        acres / AcresInSegment
                    )
                    .FirstOrDefault(sampled.ContainsKey, -1);
                double[] normals = [.. Normal.Samples(random, 0, 1).Take(5)];
                histories.Add(
                    (segment < 0 ? 0UL : 1)
                        | (
                            SimulatedPopulation.DrawHistory(
                                random,
                                5 + (1.5 * Math.Log(acres / AcresInSegment)) + normals.Sum()
                            ) << 1
                        )
                );
                farms.Add([
                    name,
                    acres,
                    segments * AcresInSegment,
                    .. normals[..4],
                    segment < 0 ? double.NaN : segment,
                    segment < 0 ? double.NaN : sampled[segment],
                ]);
            }
        }

        string[] columns = ["stratum", "acres", "stratum_acres", "x2", "x3", "x4", "x5", "segment", "segment_stratum"];
        return SimulatedPopulation.Of(
            ["jas", "census"],
            [.. histories],
            [.. columns.Select((column, j) => Covariate.FromNumbers(column, farms.Select(farm => farm[j])))]
        );
    }
}
