namespace CaptureRecapture;

/// <summary>Gauss-Hermite quadrature for the standard normal distribution.</summary>
internal static class GaussHermite
{
    // The nodes beyond this have less than 10⁻²⁰ of the weight between them, and are left out.
    private const double Reach = 9.5;
    private const int NewtonRounds = 6;

    /// <summary>The nodes, in increasing order, and their weights.</summary>
    /// <param name="order">The number of nodes before any is left out. It must be odd.</param>
    public static (double[] Nodes, double[] Weights) Rule(int order)
    {
        // The roots are at least π/√n apart, so no step of half that holds two. The first step passes the root at 0.
        double step = Math.PI / Math.Sqrt(order) / 2;
        List<double> positive = [];
        for (double x = step; x < Reach; x += step)
        {
            if (Hermite(order, x) * Hermite(order, x + step) < 0)
                positive.Add(RootNear(order, x + (step / 2)));
        }

        double[] nodes = [.. positive.Select(x => -x).Reverse(), 0, .. positive];
        return (nodes, Array.ConvertAll(nodes, x => 1 / (order * Math.Pow(Hermite(order - 1, x), 2))));
    }

    // Newton's method on the Hermite function, the polynomial times e^(−x²/4), which is nearly a sine wave.
    private static double RootNear(int order, double x)
    {
        for (int round = 0; round < NewtonRounds; round++)
        {
            double value = Hermite(order, x);
            x -= value / ((Math.Sqrt(order) * Hermite(order - 1, x)) - (x * value / 2));
        }
        return x;
    }

    // The polynomials that are orthonormal under the standard normal.
    private static double Hermite(int degree, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            double next = ((x * current) - (Math.Sqrt(k) * previous)) / Math.Sqrt(k + 1);
            previous = current;
            current = next;
        }
        return current;
    }
}
