using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The posterior's maximum under one choice of the prior, and the normal distribution that fits it there.
/// </summary>
/// <param name="Prior">That choice.</param>
/// <param name="Centre">The coefficients.</param>
/// <param name="Axes">
/// Steps of one standard deviation, independent of each other. Axis j has zeros after entry j.
/// </param>
/// <param name="LogVolume">The logarithm of the volume that they span.</param>
internal sealed record Peak(NormalPrior Prior, double[] Centre, double[][] Axes, double LogVolume)
{
    /// <summary>Laplace's approximation to the log marginal likelihood of the choice, but for a constant.</summary>
    public double LogEvidence { get; init; }

    /// <summary>The logarithm of the mean number missed, at the centre.</summary>
    public double LogUnseen { get; init; }

    /// <summary>How much that rises along each axis.</summary>
    public double[] Slopes { get; init; } = [];

    /// <summary>Its standard deviation.</summary>
    public double Spread => Math.Sqrt(Vectors.Dot(Slopes, Slopes));

    /// <summary>Each peak's share of the evidence, or of a power of it. The likeliest must come first.</summary>
    public static double[] Weights(Peak[] peaks, double power = 1)
    {
        double[] weights = Array.ConvertAll(peaks, peak => Math.Exp(power * (peak.LogEvidence - peaks[0].LogEvidence)));
        double sum = Vectors.Sum(weights);
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    /// <summary>
    /// The step of one standard deviation that raises it most; or any, if nobody can have been missed.
    /// </summary>
    public double[] Steepest()
    {
        double spread = Spread;
        return spread > 0 ? Array.ConvertAll(Slopes, slope => slope / spread) : [1, .. new double[Slopes.Length - 1]];
    }

    /// <summary>The part of its variance that comes from the prior, and not from chance in the data.</summary>
    public double VarianceFromPrior()
    {
        double[] steepest = new double[Centre.Length];
        Locate(Slopes, steepest);
        Vectors.AddScaled(steepest, -1, Centre);
        return Prior.Form(steepest);
    }

    /// <summary>The coefficients at so many standard deviations along each axis.</summary>
    [MethodImpl(Jit.Hot)]
    public void Locate(ReadOnlySpan<double> standard, Span<double> point)
    {
        Centre.CopyTo(point);
        for (int j = 0; j < Axes.Length; j++)
            Vectors.AddScaled(point[..(j + 1)], standard[j], Axes[j]);
    }

    /// <summary>The same with its centre at a place on the axes, and each axis stretched.</summary>
    public Peak Moved(double[] standard, double[] stretches)
    {
        double[] centre = new double[Centre.Length];
        Locate(standard, centre);
        return this with
        {
            Centre = centre,
            Axes = [.. Axes.Zip(stretches, (axis, stretch) => Array.ConvertAll(axis, step => stretch * step))],
            LogVolume = LogVolume + stretches.Sum(Math.Log),
            Slopes = [.. Slopes.Zip(stretches, (slope, stretch) => slope * stretch)],
        };
    }
}
