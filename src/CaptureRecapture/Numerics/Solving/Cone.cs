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
        for (int round = 0; round < 100 + (30 * target.Length); round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double length = Math.Sqrt(Vectors.Dot(residual, residual));
            if (length <= 1e-9 * (size + 1))
                return null;
            for (int j = 0; j < residual.Length; j++)
                residual[j] /= length;
            generators.Multiply(residual, products);
            int best = -1;
            for (int i = 0; i < products.Length; i++)
                best = products[i] > (best < 0 ? 1e-9 : products[best]) ? i : best;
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
                double reach =
                    free[i] > 0 ? double.PositiveInfinity
                    : weights[i] <= 0 ? 0
                    : weights[i] / (weights[i] - free[i]);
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

    // Gram-Schmidt, run twice over so that a tiny residual is still orthogonal to the columns.
    private static double[] LeastSquares(List<double[]> columns, double[] residual)
    {
        int n = columns.Count;
        var basis = new double[n + 1][];
        var triangle = new double[n + 1, n + 1];
        for (int j = 0; j <= n; j++)
        {
            double[] vector = basis[j] = j < n ? [.. columns[j]] : residual;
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
