namespace CaptureRecapture.Linkage;

/// <summary>Measures a count that is above what chance would give.</summary>
internal static class Excesses
{
    /// <summary>The Poisson log-likelihood ratio of a count against its expected value.</summary>
    public static double LogRatio(double seen, double expected) =>
        (seen * Math.Log(seen / expected)) - (seen - expected);
}
