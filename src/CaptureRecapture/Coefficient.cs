using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>One row of a coefficient table, on the scale of the covariates as given.</summary>
public sealed class Coefficient
{
    // Beyond these degrees of freedom, Student's t is the normal to five digits.
    private const double NearlyNormal = 1e6;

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
    public double PValue
    {
        get
        {
            if (double.IsNaN(ZValue))
                return double.NaN;
            return UsesStudent
                ? 2 * StudentT.CDF(0, 1, DegreesOfFreedom, -Math.Abs(ZValue))
                : SpecialFunctions.Erfc(Math.Abs(ZValue) / Math.Sqrt(2));
        }
    }

    /// <summary>
    /// The exponential of the estimate: the odds ratio for one unit of a covariate or, in a log-linear model, between
    /// two lists that interact.
    /// </summary>
    public double OddsRatio => Math.Exp(Estimate);

    /// <summary>
    /// Finite for one that was pooled from a few imputations, whose tests and intervals use Student's t.
    /// </summary>
    internal double DegreesOfFreedom { get; init; } = double.PositiveInfinity;

    internal bool UsesStudent => DegreesOfFreedom <= NearlyNormal;

    /// <summary>The Wald interval. Its limits are NaN where the estimate is not finite.</summary>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    public ConfidenceInterval Interval(double level = 0.95) => Transformed(level, limit => limit);

    /// <summary>The interval of <see cref="OddsRatio"/>.</summary>
    /// <param name="level">The confidence level, between 0 and 1.</param>
    public ConfidenceInterval OddsRatioInterval(double level = 0.95) => Transformed(level, Math.Exp);

    /// <summary>The name and the estimate.</summary>
    public override string ToString() => $"{Name} = {Show.Number(Estimate)}";

    internal Coefficient Shifted(double offset) => new(Name, Estimate + offset, StandardError);

    /// <summary>The probability whose logit this is.</summary>
    internal Proportion AsProbability(double level)
    {
        ConfidenceInterval? limits = double.IsNaN(StandardError) ? null : Transformed(level, SpecialFunctions.Logistic);
        return new Proportion(SpecialFunctions.Logistic(Estimate), limits);
    }

    private ConfidenceInterval Transformed(double level, Func<double, double> increasing)
    {
        double half = Special.StudentDeviate(Require.Level(level), DegreesOfFreedom) * StandardError;
        return new ConfidenceInterval(
            increasing(Estimate - half),
            increasing(Estimate + half),
            level,
            IntervalMethod.Wald
        );
    }
}
