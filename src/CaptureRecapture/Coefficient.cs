using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>One row of a coefficient table, on the scale of the covariates as given.</summary>
public sealed class Coefficient
{
    internal Coefficient(string name, double estimate, double standardError)
    {
        Name = name;
        Estimate = estimate;
        StandardError = standardError;
    }

    /// <summary>The column's name, as R would write it.</summary>
    public string Name { get; }

    /// <summary>The estimate: infinite if it runs to infinity, and NaN if the data does not determine it.</summary>
    public double Estimate { get; }

    /// <summary>The standard error, or NaN where the estimate is not finite.</summary>
    public double StandardError { get; }

    /// <summary>The estimate divided by its standard error.</summary>
    public double ZValue => Estimate / StandardError;

    /// <summary>The two-sided Wald p-value for a coefficient of zero.</summary>
    public double PValue => double.IsNaN(ZValue) ? double.NaN : SpecialFunctions.Erfc(Math.Abs(ZValue) / Math.Sqrt(2));

    /// <summary>The name and the estimate.</summary>
    public override string ToString() => $"{Name} = {Show.Number(Estimate)}";
}
