using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Draws one column's missing values. The regression's coefficients are drawn too, so that the imputations carry their
/// uncertainty.
/// </summary>
internal static class ConditionalDraws
{
    private const int Donors = 5;

    // A weak prior on the logits keeps a level that some predictor separates from giving infinite coefficients.
    private const double SlopeSd = 3;
    private const double InterceptSd = 10;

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
        Design design = Build(column.Length, 1, predictors);
        double[] fitted = new double[design.Size];
        double[] drawn = new double[design.Size];
        double[] gram = new double[design.Size * design.Size];
        new RowObjective(design, new GramKernel(2), [Known(column), new Response(values)]).Evaluate(
            drawn,
            false,
            fitted,
            gram
        );
        var factor = new Cholesky(design.Size);
        int rank = factor.FindBasis(gram, [.. Enumerable.Range(0, design.Size)], new int[design.Size]);
        factor.Solve(fitted, fitted);

        double[] means = Vectors.Pick(design.Predict(fitted)[0], known);
        double squares = known.Select((row, i) => Math.Pow(values[row] - means[i], 2)).Sum();
        fitted.CopyTo(drawn, 0);
        Vectors.AddScaled(
            drawn,
            Math.Sqrt(squares / ChiSquared.Sample(random, Math.Max(1, known.Length - rank))),
            factor.Draw(() => Normal.Sample(random, 0, 1))
        );
        double[] targets = design.Predict(drawn)[0];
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
        Design design = Build(column.Length, others, predictors);
        ulong[] levels = Array.ConvertAll(column.Codes!, code => (ulong)code);
        var objective = new RowObjective(
            design,
            new MultinomialKernel(others),
            [
                Known(column),
                .. Enumerable
                    .Range(1, others)
                    .Select(level => new Response(null, levels, ulong.MaxValue, (ulong)level)),
            ]
        );
        var solver = new NewtonSolver(design.Size)
        {
            Penalty =
            [
                .. design.BlockOfColumn.Select(block => Math.Pow(block.IsIntercept ? InterceptSd : SlopeSd, -2)),
            ],
            CancellationToken = cancellationToken,
        };
        if (solver.Maximise(objective, 1e-6) != NewtonOutcome.Converged)
        {
            throw new ArithmeticException(
                $"The imputation model for {Show.Quote(column.Name)} did not converge. "
                    + "Look for extreme values in the other covariates."
            );
        }
        Vectors.AddScaled(solver.Coefficients, 1, solver.Factor.Draw(() => Normal.Sample(random, 0, 1)));

        // The largest of the logits plus Gumbel noise is a draw from their softmax.
        double[][] logits = design.Predict(solver.Coefficients);
        int[] codes =
        [
            .. column.Codes!.Select(
                (code, row) =>
                    code >= 0
                        ? code
                        : Enumerable
                            .Range(0, others + 1)
                            .MaxBy(level =>
                                (level == 0 ? 0 : logits[level - 1][row]) - Math.Log(-Math.Log(random.NextDouble()))
                            )
            ),
        ];
        return new Covariate(column.Name, codes, column.LevelNames);
    }

    private static int[] KnownRows(Covariate column) =>
        [.. Enumerable.Range(0, column.Length).Where(row => !column.IsMissing(row))];

    private static Response Known(Covariate column) =>
        new([.. Enumerable.Range(0, column.Length).Select(row => column.IsMissing(row) ? 0.0 : 1)]);

    private static Covariate Fill(Covariate column, Func<int, int> donor)
    {
        int[] rows = [.. Enumerable.Range(0, column.Length).Select(row => column.IsMissing(row) ? donor(row) : row)];
        return column.IsNumeric
            ? new Covariate(column.Name, Vectors.Pick(column.Numbers!, rows))
            : new Covariate(column.Name, Vectors.Pick(column.Codes!, rows), column.LevelNames);
    }

    private static Design Build(int rows, int outcomes, Regressor[] predictors)
    {
        if (outcomes * (1L + predictors.Sum(column => Math.Max(1, column.Levels))) > DesignBuilder.MostColumns)
        {
            throw new NotSupportedException(
                $"An imputation model would have over {Show.Count(DesignBuilder.MostColumns)} coefficients. "
                    + "Use factors with fewer levels."
            );
        }
        return new Design(
            rows,
            outcomes,
            Enumerable
                .Range(0, outcomes)
                .SelectMany(k =>
                {
                    double[] loading = [.. Enumerable.Range(0, outcomes).Select(other => other == k ? 1.0 : 0)];
                    return predictors
                        .Select(column =>
                            column.Codes is null
                                ? new DesignBlock([""], [new DesignPart(loading, column.Numbers)])
                                : new DesignBlock(
                                    new string[column.Levels - 1],
                                    [new DesignPart(loading, null)],
                                    column.Codes,
                                    [.. Enumerable.Range(-1, column.Levels)]
                                )
                        )
                        .Prepend(new DesignBlock([""], [new DesignPart(loading, null)]) { IsIntercept = true });
                })
        );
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
            chosen =
                below < 0 || (above < sorted.Length && sorted[above] - target < target - sorted[below])
                    ? above++
                    : below--;
        }
        return random.Next(Bound(sorted, sorted[chosen], strict: false), Bound(sorted, sorted[chosen], strict: true));
    }

    // The first position whose value is at least, or strictly above, the target.
    private static int Bound(double[] sorted, double target, bool strict) =>
        ~Array.BinarySearch(sorted, target, strict ? Above : AtLeast);
}
