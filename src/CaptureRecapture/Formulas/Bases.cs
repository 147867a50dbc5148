namespace CaptureRecapture;

/// <summary>
/// scale(), poly() and ns(). What they take from the data (a mean, knots, the steps that make columns orthogonal) comes
/// from the individuals of the original data, so that a coefficient means the same in every replicate, imputation and
/// prediction.
/// </summary>
internal sealed class Bases(Scope scope, Formula formula, CallExpression call)
{
    private const int MostColumns = 20;

    public Variable Evaluate()
    {
        Variable x = scope.Numeric(formula, call.Argument);
        x.RequireOneAxis(formula, call);

        int size = call.Function == "scale" ? 1 : scope.Whole(formula, call.Arguments[1].Value, 1, MostColumns);
        (double[] values, double[] counts) = scope.BasisValues(formula, call.Argument, x);
        if (values.Length <= size)
        {
            throw formula.Error(
                call,
                $"it needs {size + 1} different values, but {Show.Quote(call.Argument.Text)} has {values.Length}."
            );
        }

        // Each column is worked out at the basis's own values, which settle it, and then at those wanted.
        double[] all = [.. values, .. x.AlongItsAxis()];
        var made = new Orthonormal(counts, all.Length);
        double[] linear = made.Add(all);
        double[] knots = call.Function == "ns" ? Knots(values, counts, size) : [];
        for (int j = 1; j < size; j++)
        {
            // Multiplying the last column by x keeps the digits that plain powers would lose.
            double[] last = made.Columns[^1];
            made.Add(
                call.Function == "ns"
                    ? Array.ConvertAll(all, value => Spline(value, knots, j - 1))
                    : [.. last.Zip(linear, (a, b) => a * b)]
            );
        }

        // As in R, poly() has columns of length 1. The others get a standard deviation of 1.
        double stretch = call.Function == "poly" ? 1 : Math.Sqrt(Vectors.Sum(counts) - 1);
        Variable[] columns =
        [
            .. made
                .Columns.Skip(1)
                .Select(column => x.WithValues([.. column.Skip(values.Length).Select(value => stretch * value)])),
        ];
        return size == 1 ? columns[0] : columns[0] with { Basis = columns };
    }

    // A natural cubic spline is a straight line beyond its outer knots.
    private static double Spline(double x, double[] knots, int j)
    {
        static double Cube(double value) => value <= 0 ? 0 : value * value * value;
        double Difference(int knot) => (Cube(x - knots[knot]) - Cube(x - knots[^1])) / (knots[^1] - knots[knot]);
        return Difference(j) - Difference(knots.Length - 2);
    }

    // R's default quantile, of values in order that each stand for some individuals.
    private static double Quantile(double[] values, double[] counts, double probability)
    {
        double At(double rank)
        {
            int i = 0;
            for (double passed = counts[0]; passed <= rank && i < values.Length - 1; passed += counts[i])
                i++;
            return values[i];
        }

        double position = (Vectors.Sum(counts) - 1) * probability;
        double below = Math.Floor(position);
        return At(below) + ((position - below) * (At(below + 1) - At(below)));
    }

    private double[] Knots(double[] values, double[] counts, int freedom)
    {
        double[] knots = Vectors.Generate(freedom + 1, k => Quantile(values, counts, (double)k / freedom));
        int tied = Vectors.FirstPosition(freedom, k => knots[k] == knots[k + 1]);
        if (tied >= 0)
        {
            throw formula.Error(
                call,
                $"two knots fall on {Show.Exact(knots[tied])}, which many individuals have. Use a lower df."
            );
        }
        return knots;
    }

    /// <summary>
    /// Gram-Schmidt over the individuals. The first rows of a column are the basis's own values, and the rest follow
    /// along.
    /// </summary>
    private sealed class Orthonormal
    {
        private readonly double[] counts;

        public Orthonormal(double[] counts, int length)
        {
            this.counts = counts;
            Add(Vectors.Generate(length, _ => 1.0));
        }

        /// <summary>The constant, and then the columns added.</summary>
        public List<double[]> Columns { get; } = [];

        public double[] Add(double[] raw)
        {
            // The second round removes what rounding left of the first.
            double[] column = [.. raw];
            foreach (double[] earlier in Columns.Concat(Columns))
                Vectors.AddScaled(column, -Product(column, earlier), earlier);

            double length = Math.Sqrt(Product(column, column));
            Columns.Add(Array.ConvertAll(column, value => value / length));
            return Columns[^1];
        }

        private double Product(double[] a, double[] b)
        {
            double sum = 0;
            for (int i = 0; i < counts.Length; i++)
                sum += counts[i] * a[i] * b[i];
            return sum;
        }
    }
}
