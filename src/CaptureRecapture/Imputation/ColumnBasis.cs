namespace CaptureRecapture;

/// <summary>
/// The functions of a column through which it enters an imputation model, as the outcome or as a predictor.
/// </summary>
/// <param name="AtLevel">Each function's value at each level, indexed [level][function].</param>
/// <param name="Main">
/// How many of them, from the first, are its main functions. The rest allow curves that the model does not name.
/// </param>
internal sealed record ColumnBasis(double[][] AtLevel, int Main)
{
    // Beyond this skewness, the powers of a number would rest on its few largest values, so its normal score is used.
    private const double MostSkewness = 1;

    // A function is left out if the earlier ones leave less than this share of its variance. The model's own are kept
    // unless they repeat others, since year and year² are nearly collinear and yet describe a curve.
    private const double LeastNewShare = 0.02;
    private const double LeastNewShareIfNamed = 1e-16;

    public int Size => AtLevel[0].Length;

    /// <summary>
    /// Helmert's contrasts, all of one length, so that a prior treats every category alike. With two categories, the
    /// coefficient is the log odds ratio.
    /// </summary>
    public static ColumnBasis OfCategories(int levels)
    {
        static double Contrast(int level, int last)
        {
            double scale = 1 / Math.Sqrt(2.0 * last * (last + 1));
            if (level > last)
                return 0;
            return level == last ? last * scale : -scale;
        }

        double[] AtLevel(int level) => Vectors.Generate(levels - 1, j => Contrast(level, j + 1));
        return new ColumnBasis(Vectors.Generate(levels, AtLevel), levels - 1);
    }

    /// <summary>
    /// The model's own functions, the number itself, and then its square and cube. Each is averaged within the bins,
    /// and they are made orthonormal over the known individuals.
    /// </summary>
    public static ColumnBasis OfNumbers(KnownNumbers numbers, int[][] bins)
    {
        double[] sizes = Array.ConvertAll(bins, bin => bin.Sum(i => numbers.Counts[i]));
        double[] shares = Shares(sizes);
        List<double[]> functions = [];
        void Offer(double[] values, double leastNewShare)
        {
            double MeanIn(int bin) => bins[bin].Sum(i => numbers.Counts[i] * (values[i] - values[0])) / sizes[bin];

            double[] function = Standardised(Vectors.Generate(bins.Length, MeanIn), shares);
            foreach (double[] earlier in functions)
                Vectors.AddScaled(function, -MeanProduct(function, earlier, shares), earlier);
            if (MeanProduct(function, function, shares) > leastNewShare)
                functions.Add(Standardised(function, shares));
        }

        foreach (double[] named in numbers.Functions)
            Offer(named, LeastNewShareIfNamed);
        double[] scale = Symmetric(numbers);
        Offer(scale, LeastNewShare);
        int main = functions.Count;
        Offer(Array.ConvertAll(scale, value => value * value), LeastNewShare);
        Offer(Array.ConvertAll(scale, value => value * value * value), LeastNewShare);

        double[] AtLevel(int bin) => [.. functions.Select(function => function[bin])];
        return new ColumnBasis(Vectors.Generate(bins.Length, AtLevel), main);
    }

    private static double[] Symmetric(KnownNumbers numbers)
    {
        double[] shares = Shares(numbers.Counts);
        double[] standard = Standardised(numbers.Values, shares);
        double skewness = MeanProduct(standard, Array.ConvertAll(standard, value => value * value), shares);
        return Math.Abs(skewness) <= MostSkewness ? standard : numbers.Scores;
    }

    private static double[] Shares(double[] counts)
    {
        double all = Vectors.Sum(counts);
        return Array.ConvertAll(counts, count => count / all);
    }

    // A constant becomes zeros.
    private static double[] Standardised(double[] values, double[] shares)
    {
        double mean = Vectors.Dot(values, shares);
        double[] centred = Array.ConvertAll(values, value => value - mean);
        double spread = Math.Sqrt(MeanProduct(centred, centred, shares));
        return Array.ConvertAll(centred, value => spread > 0 ? value / spread : 0);
    }

    private static double MeanProduct(double[] first, double[] second, double[] shares)
    {
        double sum = 0;
        for (int i = 0; i < shares.Length; i++)
            sum += shares[i] * first[i] * second[i];
        return sum;
    }
}
