using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Draws one column's missing values. The regression's coefficients are drawn too, so that the imputations carry their
/// uncertainty.
/// </summary>
internal static class ConditionalDraws
{
    // The usual number, as in R's mice.
    private const int Donors = 5;

    // Fitted means that agree to this share of the values' range are ties, which rounding must not break.
    private const double TiedShare = 1e-9;

    // A weak prior on the logits keeps a level that some predictor separates from giving infinite coefficients.
    private const double SlopeSd = 3;
    private const double InterceptSd = 10;

    // The coefficients are then drawn with far more noise than this leaves.
    private const double Tolerance = 1e-6;

    // Comparers that never report equality, so that a binary search ends at the edge of a run of ties.
    private static readonly Comparer<double> AtLeast = Comparer<double>.Create(
        (value, target) => value < target ? -1 : 1
    );
    private static readonly Comparer<double> Above = Comparer<double>.Create(
        (value, target) => value <= target ? -1 : 1
    );

    /// <summary>Known values picked at random, to start the chain.</summary>
    public static Covariate FromMargin(Covariate column, RandomStream random)
    {
        int[] known = KnownRows(column);
        return Fill(column, _ => known[random.Next(known.Length)]);
    }

    /// <summary>
    /// Predictive mean matching: takes the value of one of the known rows whose fitted mean is nearest.
    /// </summary>
    public static Covariate MatchMeans(Covariate column, Regressor[] predictors, RandomStream random)
    {
        int[] known = KnownRows(column);
        double centre = known.Average(row => column.Numbers![row]);
        double[] values = Array.ConvertAll(column.Numbers!, value => double.IsNaN(value) ? 0 : value - centre);
        Design design = Regressor.Design(column.Length, 1, predictors);

        // Least squares on the known rows.
        double[] fitted = new double[design.Size];
        double[] gram = new double[design.Size * design.Size];
        var sums = new RowObjective(design, new GramKernel(2), [Known(column), new Response(values)]);
        sums.Evaluate(new double[design.Size], false, fitted, gram);
        var factor = new Cholesky(design.Size);
        int rank = factor.FindBasis(gram, [.. Enumerable.Range(0, design.Size)], new int[design.Size]);
        factor.Solve(fitted, fitted);
        double[] means = Vectors.Pick(design.Predict(fitted)[0], known);

        // A draw from the posterior: first the residual deviation, then the coefficients.
        double squares = known.Select((row, i) => Math.Pow(values[row] - means[i], 2)).Sum();
        double deviation = Math.Sqrt(squares / ChiSquared.Sample(random, Math.Max(1, known.Length - rank)));
        double[] drawn = [.. fitted];
        Vectors.AddScaled(drawn, deviation, factor.Draw(() => Normal.Sample(random, 0, 1)));

        // The missing rows' means under the draw are matched to the known rows' under the fit.
        double[] targets = design.Predict(drawn)[0];
        double grain = TiedShare * Vectors.Longest(values);
        if (grain > 0)
            means = Array.ConvertAll(means, mean => grain * Math.Round(mean / grain));
        Array.Sort(means, known);
        return Fill(column, row => known[Donor(means, targets[row], random)]);
    }

    /// <summary>A logistic or multinomial regression, and a draw from its probabilities.</summary>
    public static Covariate DrawLevels(
        Covariate column,
        Regressor[] predictors,
        RandomStream random,
        CancellationToken cancellationToken
    )
    {
        int others = column.LevelNames.Length - 1;
        if (others == 0)
            return FromMargin(column, random);
        RegressionRows rows = RegressionRows.Of(column, predictors);
        Design design = Regressor.Design(rows.Count, others, rows.Predictors);
        var objective = new RowObjective(design, new MultinomialKernel(others), rows.Responses);
        var penalty = new double[design.Size * design.Size];
        foreach ((int j, DesignBlock block) in design.BlockOfColumn.Index())
            penalty[(j * design.Size) + j] = Math.Pow(block.IsIntercept ? InterceptSd : SlopeSd, -2);
        var solver = new NewtonSolver(design.Size) { Penalty = penalty, CancellationToken = cancellationToken };
        if (solver.Maximise(objective, Tolerance) != NewtonOutcome.Converged)
        {
            throw new ArithmeticException(
                $"The imputation model for {Show.Quote(column.Name)} did not converge. "
                    + "Look for extreme values in the other covariates."
            );
        }
        Vectors.AddScaled(solver.Coefficients, 1, solver.Factor.Draw(() => Normal.Sample(random, 0, 1)));

        double[][] logits = design.Predict(solver.Coefficients);
        int[] codes = [.. column.Codes!];
        for (int row = Array.IndexOf(codes, -1); row >= 0; row = Array.IndexOf(codes, -1, row))
            codes[row] = DrawLevel(logits, rows.RowOf?[row] ?? row, random);
        return new Covariate(column.Name, codes, column.LevelNames);
    }

    // The largest of the logits plus Gumbel noise is a draw from their softmax.
    [MethodImpl(Jit.Hot)]
    private static int DrawLevel(double[][] logits, int row, RandomStream random)
    {
        int best = 0;
        double highest = double.NegativeInfinity;
        for (int level = 0; level <= logits.Length; level++)
        {
            double logit = level == 0 ? 0 : logits[level - 1][row];
            double noisy = logit - Math.Log(-Math.Log(random.NextDouble()));
            best = noisy > highest ? level : best;
            highest = Math.Max(highest, noisy);
        }
        return best;
    }

    private static int[] KnownRows(Covariate column) => Vectors.Positions(column.Length, row => !column.IsMissing(row));

    public static Response Known(Covariate column) =>
        new(Vectors.Generate(column.Length, row => column.IsMissing(row) ? 0.0 : 1));

    /// <summary>Gives each missing row the value of another.</summary>
    public static Covariate Fill(Covariate column, Func<int, int> donor)
    {
        int[] rows = Vectors.Generate(column.Length, row => column.IsMissing(row) ? donor(row) : row);
        return column.Take(rows);
    }

    // One of the nearest few at random, and then any of the rows that tie with it: with only factors as predictors,
    // those are many.
    private static int Donor(double[] sorted, double target, RandomStream random)
    {
        int above = Bound(sorted, target, strict: false);
        int below = above - 1;
        int chosen = 0;
        for (int steps = random.Next(Math.Min(Donors, sorted.Length)); steps >= 0; steps--)
        {
            bool aboveIsNearer =
                below < 0 || (above < sorted.Length && sorted[above] - target < target - sorted[below]);
            chosen = aboveIsNearer ? above++ : below--;
        }

        return random.Next(Bound(sorted, sorted[chosen], strict: false), Bound(sorted, sorted[chosen], strict: true));
    }

    // The first position whose value is at least, or strictly above, the target.
    private static int Bound(double[] sorted, double target, bool strict) =>
        ~Array.BinarySearch(sorted, target, strict ? Above : AtLeast);
}
