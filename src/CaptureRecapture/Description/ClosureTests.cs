using System.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Tests of whether individuals joined or left the population between the occasions. They mean something only if the
/// lists are in order of time.
/// </summary>
public sealed class ClosureTests
{
    internal ClosureTests(CaptureData data)
    {
        (OtisZ, OtisIndividuals) = Otis(data);
        (StanleyBurnhamChiSquare, StanleyBurnhamDegreesOfFreedom) = new StanleyBurnham(data).Overall();
    }

    /// <summary>
    /// The statistic of Otis and others, which is negative if individuals' captures are bunched in time. It allows for
    /// differences in catchability, but trends and responses to capture mislead it. NaN if nobody was caught more than
    /// once and also missed.
    /// </summary>
    public double OtisZ { get; }

    /// <summary>Its lower tail.</summary>
    public double OtisPValue => double.IsNaN(OtisZ) ? double.NaN : Normal.CDF(0, 1, OtisZ);

    /// <summary>
    /// Stanley and Burnham's statistic. It allows for differences between occasions, but not between individuals. NaN
    /// if an occasion has no captures.
    /// </summary>
    public double StanleyBurnhamChiSquare { get; }

    /// <summary>Its degrees of freedom.</summary>
    public int StanleyBurnhamDegreesOfFreedom { get; }

    /// <summary>Its upper tail.</summary>
    public double StanleyBurnhamPValue =>
        double.IsNaN(StanleyBurnhamChiSquare)
            ? double.NaN
            : new DevianceTest(StanleyBurnhamChiSquare, StanleyBurnhamDegreesOfFreedom).PValue;

    /// <summary>How many individuals Otis's statistic rests on.</summary>
    internal double OtisIndividuals { get; }

    /// <summary>The two tests.</summary>
    public override string ToString() =>
        Show.Lines(
            $"Otis: z = {Show.Number(OtisZ, "0.00")}, p = {Show.Number(OtisPValue, "g2")}",
            $"Stanley-Burnham: X² = {Show.Number(StanleyBurnhamChiSquare, "0.00")} on "
                + $"{StanleyBurnhamDegreesOfFreedom} df, p = {Show.Number(StanleyBurnhamPValue, "g2")}"
        );

    // Among those caught k times, compares the mean span from first to last capture with what chance would give.
    private static (double Z, double Individuals) Otis(CaptureData data)
    {
        int t = data.ListNames.Length;
        var caught = new double[t + 1];
        var spans = new double[t + 1];
        for (int row = 0; row < data.RowCount; row++)
        {
            ulong history = data.Histories[row];
            int times = BitOperations.PopCount(history);
            caught[times] += data.CountAt(row);
            spans[times] +=
                data.CountAt(row) * (BitOperations.Log2(history) - BitOperations.TrailingZeroCount(history));
        }

        int[] used = Vectors.Positions(t, k => k >= 2 && caught[k] > 0);
        double excess = used.Sum(k => (spans[k] / caught[k]) - ((k - 1.0) * (t + 1) / (k + 1)));
        double variance = used.Sum(k => 2.0 * (t - k) * (k - 1) * (t + 1) / ((k + 2) * (k + 1) * (k + 1) * caught[k]));
        return (excess / Math.Sqrt(variance), used.Sum(k => caught[k]));
    }
}
