namespace CaptureRecapture;

/// <summary>
/// The directions in which a likelihood never stops rising. The solver follows just one of them; if it sends a
/// probability to 1 that another would send to 0, the total only looks settled.
/// </summary>
internal sealed class RecessionCone(Design design, Contrast[] constraints, bool[] free) : IGenerators
{
    // Each costs a linear program. If any row can go either way, one of those nearest the divide can.
    private const int MostRowsChecked = 24;

    // Between these logits a row's weight still moves with its logit, so the total's slope shows whether it is free.
    private const double HighestModerate = 3;
    private const double LowestModerate = -5;

    private readonly double[][] logits = Vectors.Generate(design.Predictors, _ => new double[design.Rows]);

    public int Count => constraints.Length;

    /// <summary>In a logistic regression, a success's logit must not fall, and a failure's must not rise.</summary>
    public static IEnumerable<Contrast> OfRegression(Design design, int predictor, Response trials, Response successes)
    {
        for (int row = 0; row < design.Rows; row++)
        {
            if (trials.At(row) > 0)
            {
                yield return successes.At(row) > 0
                    ? Contrast.Positive(row, predictor)
                    : Contrast.Negative(row, predictor);
            }
        }
    }

    /// <summary>Whether some row's chance of being seen could fall at no cost to the likelihood.</summary>
    /// <param name="likelihood">The likelihood.</param>
    /// <param name="responses">The counts that were fitted.</param>
    /// <param name="solver">The solver, at its answer.</param>
    /// <param name="inflated">
    /// Whether the total is so large as to drown the slope of a row with a moderate logit, so that those must be
    /// checked too.
    /// </param>
    public static bool CanLowerDetection(
        LogitLikelihood likelihood,
        Response[] responses,
        NewtonSolver solver,
        bool inflated
    )
    {
        Design design = likelihood.Design;
        var candidates = likelihood
            .Doubtful(responses, design.Predict(solver.Coefficients))
            .Where(row => inflated || row.Logit is > HighestModerate or < LowestModerate);
        Contrast[] doubtful =
        [
            .. candidates
                .DistinctBy(row => row.Logit)
                .OrderBy(row => row.Logit)
                .Take(MostRowsChecked)
                .Select(row => row.Predictor),
        ];
        if (doubtful.Length == 0)
            return false;

        // A coefficient that is aliased or has a prior cannot run to infinity.
        var free = new bool[design.Size];
        foreach (int column in solver.Active.AsSpan(0, solver.ActiveCount))
            free[column] = solver.Penalty is null || solver.Penalty[(column * design.Size) + column] == 0;
        IGenerators cone = likelihood.Cone(responses, free);
        return doubtful.Any(row => Cone.Separate(cone, row.Vector(design, free), solver.CancellationToken) is not null);
    }

    public void Multiply(double[] direction, double[] products)
    {
        for (int k = 0; k < logits.Length; k++)
            design.Predict(direction, k, logits[k], withOffsets: false);
        for (int i = 0; i < products.Length; i++)
        {
            (int row, int plus, int minus, _) = constraints[i];
            double added = plus < 0 ? 0 : logits[plus][row];
            double taken = minus < 0 ? 0 : logits[minus][row];
            products[i] = added - taken;
        }
    }

    public double[] Generator(int index) => constraints[index].Vector(design, free);
}
