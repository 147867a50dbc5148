namespace CaptureRecapture;

/// <summary>The vectors that span a cone, given by their products so that they need not be stored.</summary>
internal interface IGenerators
{
    int Count { get; }

    /// <summary>Writes each generator's dot product with a direction.</summary>
    void Multiply(double[] direction, double[] products);

    double[] Generator(int index);
}

/// <summary>
/// The one linear program: is a vector a non-negative combination of others? By Farkas's lemma this decides every
/// question of where a likelihood can run to infinity. It is solved as non-negative least squares, whose residual is
/// the certificate.
/// </summary>
internal static class Cone
{
    // A residual this short, relative to the target, is rounding error; so is a product this small with a unit vector.
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Null if the target is in the cone. Otherwise a unit direction whose product is positive with the target, and
    /// with no generator.
    /// </summary>
    public static double[]? Separate(
        IGenerators generators,
        double[] target,
        CancellationToken cancellationToken = default
    )
    {
        double size = Math.Sqrt(Vectors.Dot(target, target));
        var products = new double[generators.Count];
        var chosen = new List<double[]>();
        var weights = new List<double>();
        double[] residual = [.. target];

        // Each round adds a generator, and few are ever dropped, so only a cycle from rounding can take this many.
        int mostRounds = 100 + (30 * target.Length);
        for (int round = 0; round < mostRounds; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double length = Math.Sqrt(Vectors.Dot(residual, residual));
            if (length <= Tolerance * (size + 1))
                return null;
            for (int j = 0; j < residual.Length; j++)
                residual[j] /= length;

            generators.Multiply(residual, products);
            int best = LargestPositive(products);
            if (best < 0)
                return residual;
            chosen.Add(generators.Generator(best));
            weights.Add(0);
            residual = Refit(chosen, weights, target);
        }

        throw new ArithmeticException(
            "The check for infinite estimates did not finish: "
                + "the model's columns are too nearly collinear. Simplify the model."
        );
    }

    private static int LargestPositive(double[] products)
    {
        int best = -1;
        double largest = Tolerance;
        for (int i = 0; i < products.Length; i++)
        {
            if (products[i] > largest)
            {
                best = i;
                largest = products[i];
            }
        }

        return best;
    }

    // Moves the weights towards the least-squares ones, dropping each generator whose weight reaches zero on the way.
    private static double[] Refit(List<double[]> chosen, List<double> weights, double[] target)
    {
        while (true)
        {
            double[] residual = [.. target];
            double[] free = LeastSquares(chosen, residual);
            double share = 1;
            int blocking = -1;
            for (int i = 0; i < free.Length; i++)
            {
                double reach = ShareUntilZero(weights[i], free[i]);
                if (reach <= share)
                {
                    share = reach;
                    blocking = i;
                }
            }

            for (int i = 0; i < free.Length; i++)
                weights[i] += share * (free[i] - weights[i]);
            if (blocking < 0)
                return residual;
            chosen.RemoveAt(blocking);
            weights.RemoveAt(blocking);
        }
    }

    // How much of the way to its goal a weight can go before it is zero.
    private static double ShareUntilZero(double weight, double goal)
    {
        if (goal > 0)
            return double.PositiveInfinity;
        return weight <= 0 ? 0 : weight / (weight - goal);
    }

    // Gram-Schmidt, run twice over so that a tiny residual is still orthogonal to the columns.
    private static double[] LeastSquares(List<double[]> columns, double[] residual)
    {
        int n = columns.Count;
        var basis = new double[n + 1][];
        var triangle = new double[n + 1, n + 1];
        for (int j = 0; j <= n; j++)
        {
            // The residual is treated as one more column, in place.
            double[] vector = j < n ? [.. columns[j]] : residual;
            basis[j] = vector;
            for (int k = 0; k < 2 * j; k++)
            {
                int i = k % j;
                double part = triangle[i, i] > 0 ? Vectors.Dot(basis[i], vector) / triangle[i, i] : 0;
                triangle[i, j] += part;
                Vectors.AddScaled(vector, -part, basis[i]);
            }

            triangle[j, j] = Vectors.Dot(vector, vector);
        }

        var solution = new double[n];
        for (int i = n - 1; i >= 0; i--)
        {
            solution[i] = triangle[i, n];
            for (int j = i + 1; j < n; j++)
                solution[i] -= triangle[i, j] * solution[j];
        }

        return solution;
    }
}
