namespace CaptureRecapture;

/// <summary>A model that can say what becomes of individuals with some predictors.</summary>
internal interface IOutcomeModel
{
    /// <summary>Their chance of being seen.</summary>
    double Seen(ReadOnlySpan<double> predictors);

    /// <summary>Adds to <paramref name="seen"/> how many of them have each history, or each number of times.</summary>
    void Draw(ReadOnlySpan<double> predictors, double size, RandomStream random, Dictionary<ulong, double> seen);
}

/// <summary>
/// Fits replicates of a likelihood that needs each individual's own outcome, and not sums over a row. Generated
/// individuals therefore get rows of their own, which copy those of the design. As in <see cref="HistorySampler"/>,
/// each one seen stands for ⌊1/φ⌋ like it, and one more with probability equal to the fraction.
/// </summary>
internal sealed class RedrawingRefitter(
    LogitSolution solution,
    IOutcomeModel model,
    Targets targets,
    CancellationToken cancellationToken
) : Refitter
{
    private readonly Dictionary<ulong, double> seen = [];
    private LogitRefitter? onSameRows;

    // This one's last generated fit; and, for inner replicates, the workspace whose last fit they are generated from.
    private Source last = new(solution.Likelihood, targets, solution.Coefficients);
    private RedrawingRefitter? outer;

    public override void Refit(double[] counts, Replicate result)
    {
        onSameRows ??= new LogitRefitter(solution, targets, cancellationToken);
        onSameRows.Refit(counts, result);
    }

    public override void Simulate(RandomStream random, Replicate result)
    {
        Source source = outer?.last ?? new Source(solution.Likelihood, targets, solution.Coefficients);
        List<(int Row, ulong Outcome, double Count)> drawn = Draw(source, random, result.Missed);
        if (drawn.Count == 0)
        {
            result.Fail();
            return;
        }

        int[] rows = [.. drawn.Select(one => one.Row)];
        CaptureData data = source.Likelihood.Data.Drawn(
            rows,
            [.. drawn.Select(one => one.Outcome)],
            [.. drawn.Select(one => one.Count)]
        );
        LogitLikelihood likelihood = source.Likelihood.On(data, source.Likelihood.Design.Pick(rows));
        Targets picked = source.Targets.Pick(data, rows);
        LogitFitter fitter = solution.CreateFitter(likelihood, picked, cancellationToken);
        solution.Start.CopyTo(fitter.Solver.Coefficients, 0);
        fitter.Maximise(exactly: false);
        fitter.Summarise(result);
        last = new Source(likelihood, picked, fitter.Solver.Coefficients);
    }

    public override Refitter CreateInner() =>
        new RedrawingRefitter(solution, model, targets, cancellationToken) { outer = this };

    private List<(int Row, ulong Outcome, double Count)> Draw(Source source, RandomStream random, double[] missed)
    {
        Design design = source.Likelihood.Design;
        var predictors = new double[design.Predictors];
        List<(int, ulong, double)> drawn = [];
        Array.Clear(missed);
        for (int row = 0; row < design.Rows; row++)
        {
            design.PredictRow(source.Coefficients, row, predictors);
            double individuals = source.Likelihood.Data.CountAt(row);
            double weight = 1 / model.Seen(predictors);
            double whole = Math.Floor(weight);
            double unseen = (individuals * whole) + random.Binomial(individuals, weight - whole);

            seen.Clear();
            model.Draw(predictors, unseen, random, seen);
            foreach ((ulong outcome, double count) in seen)
            {
                drawn.Add((row, outcome, count));
                unseen -= count;
            }
            source.Targets.Add(row, unseen, missed);
        }
        return drawn;
    }

    private sealed record Source(LogitLikelihood Likelihood, Targets Targets, double[] Coefficients);
}
