using CsCheck;
using FluentAssertions.Numeric;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Tests;

internal static class Examples
{
    public static CaptureData Farms { get; } =
        CaptureFile.Read(Paths.Sample("farms.csv"), new CaptureLayout { Lists = ["jas", "census"] });

    public static CaptureData Table(string file, string lists) =>
        CaptureFile.Read(Paths.Sample(file), new CaptureLayout { Lists = lists.Split(','), Count = "count" });

    /// <summary>The same data with one row for each individual.</summary>
    public static CaptureData Individuals(this CaptureData data) =>
        data.Split(
            [.. Enumerable.Range(0, data.RowCount).SelectMany(row => Enumerable.Repeat(row, (int)data.CountAt(row)))],
            null
        );

    public static CaptureData TwoLists(int both, int first, int second) =>
        CaptureData.FromHistories(["11", "10", "01"], [both, first, second], ["a", "b"]);

    /// <summary>
    /// A table such as "110:4 011:2", with lists A, B, C…, and perhaps a class after a slash: "110/male:4".
    /// </summary>
    public static CaptureData Counts(string cells)
    {
        string[][] parts = [.. cells.Split(' ').Select(cell => cell.Split('/', ':'))];
        return CaptureData.FromHistories(
            parts.Select(cell => cell[0]),
            parts.Select(cell => int.Parse(cell[^1], System.Globalization.CultureInfo.InvariantCulture)),
            parts[0][0].Select((_, k) => $"{(char)('A' + k)}"),
            parts[0].Length == 3 ? [Covariate.FromText("g", parts.Select(cell => cell[1]))] : []
        );
    }

    /// <summary>
    /// Exactly so many individuals seen, with numbers x and z, a factor g of 2 levels and a factor h of 7.
    /// </summary>
    public static CaptureData Simulated(int seed, int rows, int lists, double intercept = -0.3)
    {
        var random = new Random(seed);
        List<(double X, double Z, int G, int H, bool[] On)> seen = [];
        while (seen.Count < rows)
        {
            double x = Normal.Sample(random, 0, 1);
            double z = 50 + (10 * random.NextDouble());
            int g = random.Next(2);
            int h = random.Next(7);
            bool[] on =
            [
                .. Enumerable
                    .Range(0, lists)
                    .Select(k =>
                        random.NextDouble() < LaneMath.Logistic(intercept + (0.2 * (k % 3)) + (0.5 * x) + (0.3 * g))
                    ),
            ];
            if (on.Contains(true))
                seen.Add((x, z, g, h, on));
        }

        return CaptureData.FromArrays(
            Enumerable.Range(0, lists).Select(k => ($"L{k}", seen.Select(row => row.On[k]).ToArray())),
            [
                Covariate.FromNumbers("x", seen.Select(row => row.X)),
                Covariate.FromNumbers("z", seen.Select(row => row.Z)),
                Covariate.FromText("g", seen.Select(row => $"g{row.G}")),
                Covariate.FromText("h", seen.Select(row => $"h{row.H}")),
            ]
        );
    }

    public static CaptureData With(this CaptureData data, string name, Func<int, double> value) =>
        data.WithColumns([
            .. data.Covariates.Where(column => column.Name != name),
            Covariate.FromNumbers(name, Enumerable.Range(0, data.RowCount).Select(value)),
        ]);

    public static double[] Numbers(this CaptureData data, string name) => data.GetCovariate(name).Numbers;

    public static IEnumerable<string> Codes(this IEnumerable<AnalysisWarning> warnings) =>
        warnings.Select(warning => warning.Code);

    /// <summary>Within a tolerance that is relative for values above 1.</summary>
    public static void BeCloseTo(
        this NumericAssertions<double> actual,
        double expected,
        double tolerance = 1e-8,
        string because = ""
    ) => actual.BeApproximately(expected, tolerance * Math.Max(1, Math.Abs(expected)), because);

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    /// <summary>Checks a property on the same cases in every run.</summary>
    public static void Holds<T>(this Gen<T> cases, int count, Action<T> property)
    {
        // CsCheck's own seed fixes only the first case, so each case gets one.
        for (uint index = 0; index < count; index++)
            cases.Sample(property, seed: new PCG(1, 0x9E3779B97F4A7C15 * (index + 1)).ToString(), iter: 1, threads: 1);
    }
}
