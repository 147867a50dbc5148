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

    // Four that the data shows, and one that it hides.
    private const int NormalVariables = 5;

    private static readonly string[] Columns =
    [
        "stratum",
        "acres",
        "stratum_acres",
        "x2",
        "x3",
        "x4",
        "x5",
        "segment",
        "segment_stratum",
    ];

    // The paper's map is lost. This one is filled row by row with the same number of segments in each stratum.
    private static readonly SegmentGrid Grid = new(28, 29);
    private static readonly Stratum[] Strata =
    [
        new(13, FirstSegment: 0, Segments: 454, Sampled: 50, [23, 96, 117, 140, 112, 70, 37, 39, 60, 39, 27, 23]),
        new(20, FirstSegment: 454, Segments: 28, Sampled: 5, [5, 4, 2, 2, 2, 0, 0, 0, 2, 2, 0, 0]),
        new(40, FirstSegment: 496, Segments: 316, Sampled: 20, [6, 46, 10, 7, 14, 8, 8, 1, 4, 1, 0, 0]),
    ];

    private static readonly (int Least, int Most)[] SizeBands =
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
        Dictionary<int, int> sampled = SampleSegments(random);
        List<(ulong History, double[] Values)> farms = [];
        foreach (Stratum stratum in Strata)
        {
            var bands = stratum.FarmsInBand.SelectMany((count, band) => Enumerable.Repeat(SizeBands[band], count));
            foreach ((int least, int most) in bands)
            {
                double acres = least + ((most - least) * random.NextDouble());
                farms.Add(DrawFarm(stratum, acres, sampled, random));
            }
        }

        Covariate[] columns =
        [
            .. Columns.Select((name, j) => Covariate.FromNumbers(name, farms.Select(farm => farm.Values[j]))),
        ];
        return SimulatedPopulation.Of(["jas", "census"], [.. farms.Select(farm => farm.History)], columns);
    }

    // The survey's segments, each with its stratum.
    private static Dictionary<int, int> SampleSegments(Random random)
    {
        Dictionary<int, int> sampled = [];
        foreach (Stratum stratum in Strata)
        {
            int goal = sampled.Count + stratum.Sampled;
            while (sampled.Count < goal)
                sampled.TryAdd(stratum.DrawSegment(random), stratum.Name);
        }

        return sampled;
    }

    private static (ulong History, double[] Values) DrawFarm(
        Stratum stratum,
        double acres,
        Dictionary<int, int> sampled,
        Random random
    )
    {
        int home = stratum.DrawSegment(random);
        double x = (home % Grid.Width) + random.NextDouble();
        double y = (home / Grid.Width) + random.NextDouble();
        double area = acres / AcresInSegment;
        int segment = Grid.Touched(x, y, area).FirstOrDefault(sampled.ContainsKey, -1);
        bool inSurvey = segment >= 0;

        double[] normals = [.. Normal.Samples(random, 0, 1).Take(NormalVariables)];
        double censusLogit = 5 + (1.5 * Math.Log(area)) + normals.Sum();
        ulong history = (inSurvey ? 1UL : 0) | (SimulatedPopulation.DrawHistory(random, censusLogit) << 1);

        double[] found = inSurvey ? [segment, sampled[segment]] : [double.NaN, double.NaN];
        return (history, [stratum.Name, acres, stratum.Segments * AcresInSegment, .. normals[..^1], .. found]);
    }

    private sealed record Stratum(int Name, int FirstSegment, int Segments, int Sampled, int[] FarmsInBand)
    {
        public int DrawSegment(Random random) => FirstSegment + random.Next(Segments);
    }
}
