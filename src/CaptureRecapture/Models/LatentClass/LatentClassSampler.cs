namespace CaptureRecapture;

/// <summary>
/// Runs the chains until they are good enough, or the budget is spent. Plain chains are tried first, since tempering
/// costs many times as much for each draw. Every choice rests on the draws alone, and never on the clock.
/// </summary>
internal sealed class LatentClassSampler(
    LatentClassModel model,
    MixtureProblem problem,
    long seed,
    IProgress<double>? progress,
    CancellationToken cancellationToken
)
{
    public const int LeastBudget = 1000;

    // The default budget: about a minute of one core's time, in multiplications for each chain.
    private const double UsualWork = 3e10;
    private const int LeastUsualBudget = 5000;
    private const int MostUsualBudget = 1_000_000;

    // Plain chains get the first share of the budget. After that they are given up for tempered ones, if they look like
    // needing over the second share to converge. Chains that are only slow do better plain.
    private const double LeastPlainShare = 0.1;
    private const double MostPlainShare = 0.5;
    private const int Temperatures = 6;

    // Each level must get at least this many times its warm-up, or tempering is not worth starting.
    private const int LeastTemperedLength = 3;

    // The first round's draws; and the least and the most by which a later round lengthens the chains.
    private const int FirstDraws = 500;
    private const double LeastGrowth = 0.2;
    private const double MostGrowth = 0.5;

    // The chains run on while a limit's Monte Carlo error would draw a warning, up to this many times the draws wanted.
    private const double MostExtraDraws = 4;

    // The draws kept of each chain, unless more are wanted.
    private const int UsualDraws = 2048;

    private double reported;

    /// <summary>The most sweeps that each chain may make.</summary>
    public int Budget { get; } = model.MaxSweeps ?? Math.Max(LeastUsualBudget, SweepsFor(UsualWork, problem.Tree));

    /// <summary>The sweeps that cost roughly so many multiplications, to two figures since users see it.</summary>
    public static int SweepsFor(double work, HistoryTree tree)
    {
        // Each of a sweep's moves takes two classes through the tree, and a logarithm at each leaf.
        double moves = 5 * (tree.Lists + 7);
        double sweeps = Math.Min(
            MostUsualBudget,
            work / (moves * ((2 * tree.Nodes.Length) + (10 * tree.Leaves) + 100))
        );
        double unit = Math.Pow(10, Math.Floor(Math.Log10(sweeps)) - 1);
        return (int)(Math.Round(sweeps / unit) * unit);
    }

    public ChainRun Run()
    {
        Require.Room(
            2.0 * ChainSet.Chains * problem.Classes * problem.Tree.Nodes.Length,
            $"Chains over {Show.Count(problem.Table.Histories.Length)} different histories",
            $"Merge some lists, or lower {OptionNames.Of("LatentClassModel.Classes")}."
        );
        ChainRun plain = Continue(Start(levels: 1), 0, NeedsTempering);
        return NeedsTempering(plain) ? Continue(Start(Temperatures), plain.Sweeps, _ => false) : plain;
    }

    // About how many times as long the chains must be to converge. R-hat's excess falls in proportion to their length.
    private static double ShortOfConverging(ChainRun run) =>
        Math.Max(
            ChainRun.LeastEffectiveDraws / run.Diagnostics.LeastSize,
            (run.Diagnostics.RHat - 1) / (ChainRun.MostRHat - 1)
        );

    private bool NeedsTempering(ChainRun plain) =>
        !plain.HasConverged
        && plain.Sweeps >= LeastPlainShare * Budget
        && plain.Sweeps * ShortOfConverging(plain) > MostPlainShare * Budget
        && Budget - plain.Sweeps >= LeastTemperedLength * Temperatures * ChainSet.TemperedWarmUp;

    private ChainSet Start(int levels)
    {
        int mostDraws = Math.Max(UsualDraws, 2 * (model.EffectiveDraws / 2));
        var chains = new ChainSet(problem, levels, mostDraws, seed, model.Threads, cancellationToken);
        chains.WarmUp();
        chains.Advance(FirstDraws * levels);
        return chains;
    }

    private ChainRun Continue(ChainSet chains, long earlierSweeps, Func<ChainRun, bool> givesUp)
    {
        while (true)
        {
            ChainRun run = chains.Result(earlierSweeps);
            double shortfall = Shortfall(run);
            long left = Budget - run.Sweeps;
            if (shortfall <= 1 || left < chains.SweepsForEachDraw || givesUp(run))
                return run;

            reported = Math.Max(reported, Math.Max(1 / shortfall, (double)run.Sweeps / Budget));
            progress?.Report(reported);
            double growth = Math.Clamp(shortfall - 1, LeastGrowth, MostGrowth);
            chains.Advance(Math.Min(left, (long)(growth * chains.Sweeps)));
        }
    }

    // About how many times as long the chains must be to be done.
    private double Shortfall(ChainRun run)
    {
        double ofSize = model.EffectiveDraws / run.Diagnostics.LeastSize;
        if (!run.HasConverged)
            return Math.Max(1 + LeastGrowth, Math.Max(ofSize, ShortOfConverging(run)));

        double error = PosteriorDraws.OfChains(run.Totals).RelativeError() / Plausibility.LargestMonteCarloShare;
        return Math.Clamp(error * error, ofSize, MostExtraDraws * ofSize);
    }
}
