using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>A numeric column's distinct known values in ascending order, and the model's functions of them.</summary>
internal sealed class KnownNumbers
{
    // A factor with more levels than this follows the number so closely that a curve serves as well.
    private const int MostBands = 24;

    public KnownNumbers(CaptureData data, Covariate column, Donor[] ascending, IEnumerable<ModelVariable> variables)
    {
        int[] rows = Array.ConvertAll(ascending, donor => donor.Row);
        Values = Vectors.Pick(column.Numbers!, rows);
        Counts = Array.ConvertAll(ascending, donor => donor.Count);

        double all = Vectors.Sum(Counts);
        double below = 0;
        Scores = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            Scores[i] = Normal.InvCDF(0, 1, (below + (Counts[i] / 2)) / all);
            below += Counts[i];
        }

        var picked = new Lazy<CaptureData>(() => data.WithBasesOf(data).Pick(rows));
        Covariate[] evaluated = [.. variables.SelectMany(variable => variable.Evaluate(picked.Value))];
        Covariate[] factors = Array.FindAll(evaluated, one => !one.IsNumeric && one.LevelNames.Length <= MostBands);
        Bands = [.. factors, .. evaluated.Where(one => one.IsNumeric && !one.IsContinuous)];
        IEnumerable<Covariate> finite = evaluated.Where(one =>
            one is { IsNumeric: true, MissingCount: 0, HasInfinity: false }
        );
        Functions = [.. finite.Select(one => one.Numbers!), .. factors.SelectMany(Indicators)];
    }

    public double[] Values { get; }

    /// <summary>The number of individuals with each value.</summary>
    public double[] Counts { get; }

    /// <summary>The normal score of each value's middle rank.</summary>
    public double[] Scores { get; }

    /// <summary>The model's functions that go in steps, such as cut().</summary>
    public Covariate[] Bands { get; }

    /// <summary>All the model's functions of the values, with an indicator for each band.</summary>
    public double[][] Functions { get; }

    private static IEnumerable<double[]> Indicators(Covariate band) =>
        band.Codes!.Distinct().Select(level => Array.ConvertAll(band.Codes!, code => code == level ? 1.0 : 0));
}
