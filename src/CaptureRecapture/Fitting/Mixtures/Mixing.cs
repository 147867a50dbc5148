using System.Collections.Concurrent;

namespace CaptureRecapture;

/// <summary>
/// How an effect that is not observed is spread over the population, as classes. Class c adds its node times a scale to
/// every logit. Two classes have the nodes 0 and 1, the scale θ, and a fitted share π in the second. The logit-normal
/// has the nodes and weights of a quadrature, and the scale σ.
/// </summary>
/// <remarks>A row's predictors end with the scale and then, for two classes, the logit of π.</remarks>
internal sealed class Mixing
{
    /// <summary>A shift is held within ± this, so that its product with a list's odds cannot overflow.</summary>
    public const double ShiftLimit = 100;

    public static readonly Mixing TwoClasses = new([0, 1], null);

    private static readonly ConcurrentDictionary<int, Mixing> Quadratures = [];

    private Mixing(double[] nodes, double[]? weights)
    {
        Nodes = nodes;
        Weights = weights;
    }

    public double[] Nodes { get; }

    /// <summary>The classes' shares of the population, or null where those are fitted.</summary>
    public double[]? Weights { get; }

    public bool FitsShare => Weights is null;

    /// <summary>The number of its own predictors.</summary>
    public int Parameters => FitsShare ? 2 : 1;

    /// <summary>The names of their coefficients.</summary>
    public string[] CoefficientNames => FitsShare ? ["(Second class)", "(Second class's share)"] : ["(Sigma)"];

    public static Mixing Normal(int order) => Quadratures.GetOrAdd(order, static order =>
        {
            (double[] nodes, double[] weights) = GaussHermite.Rule(order);
            return new Mixing(nodes, weights);
        });

    /// <summary>What a class adds to each logit.</summary>
    public double Shift(int c, ReadOnlySpan<double> predictors) =>
        Math.Clamp(Nodes[c] * predictors[^Parameters], -ShiftLimit, ShiftLimit);

    /// <summary>A class's share of the population.</summary>
    public double Share(int c, ReadOnlySpan<double> predictors) =>
        Weights?[c] ?? LaneMath.Logistic(c == 0 ? -predictors[^1] : predictors[^1]);

    /// <summary>The population's mean chance of being caught in at least one of a run of layers.</summary>
    public double Chance(ReadOnlySpan<double> predictors, Range layers)
    {
        double mean = 0;
        for (int c = 0; c < Nodes.Length; c++)
        {
            double shift = Shift(c, predictors);
            double chance = 0;
            foreach (double logit in predictors[layers])
                chance += (1 - chance) * LaneMath.Logistic(logit + shift);
            mean += Share(c, predictors) * chance;
        }
        return Math.Min(1, mean);
    }
}
