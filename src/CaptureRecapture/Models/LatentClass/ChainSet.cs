namespace CaptureRecapture;

/// <summary>All the chains of one try, plain or tempered, which are run in rounds.</summary>
internal sealed class ChainSet
{
    /// <summary>
    /// Each chain is one of the posterior's batches, so their differences give its Monte Carlo error.
    /// </summary>
    public const int Chains = PosteriorDraws.Batches;

    // The sweeps over which the likelihood is brought in, so that chains from the prior can find different modes.
    private const int CoolingSweeps = 200;

    // The ladder is respaced after a round of this many sweeps, and then after rounds of double the length.
    private const int FirstTuning = 100;
    private const int Tunings = 3;

    // The first part of each chain's draws is warm-up, however long it runs; or more, if one was slow to settle.
    private const double WarmUpShare = 0.2;
    private const double LongWarmUpShare = 0.5;

    private readonly MixtureProblem problem;
    private readonly ChainGroup[] groups;
    private readonly int mostDraws;
    private readonly int? threads;
    private readonly CancellationToken cancellationToken;
    private Ladder ladder;
    private int sweepsForEachDraw = 1;

    /// <param name="problem">The data and the priors.</param>
    /// <param name="levels">The number of temperatures.</param>
    /// <param name="mostDraws">A chain that would have more draws than this is thinned. It is even.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="threads">The limit on threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ChainSet(
        MixtureProblem problem,
        int levels,
        int mostDraws,
        long seed,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        this.problem = problem;
        this.mostDraws = mostDraws;
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        ladder = Ladder.Even(levels, problem.Table.Observed);
        groups =
        [
            .. Vectors
                .Generate(Chains, chain => new RandomStream(seed, (levels * Chains) + chain))
                .Chunk(Lanes(Workers.Available(threads)))
                .Select(streams => ChainGroup.Of(problem, levels, streams, new RandomStream(seed, -levels))),
        ];
    }

    /// <summary>The sweeps that each chain has made, at all its levels.</summary>
    public long Sweeps { get; private set; }

    /// <summary>What <see cref="WarmUp"/> costs a tempered chain at each level.</summary>
    public static int TemperedWarmUp => CoolingSweeps + (FirstTuning * ((1 << Tunings) - 1));

    /// <summary>The sweeps that one more draw costs.</summary>
    public long SweepsForEachDraw => (long)sweepsForEachDraw * ladder.Levels;

    private int Draws => groups[0].Totals[0].Count;

    /// <summary>Cools the chains, and spaces the ladder.</summary>
    public void WarmUp()
    {
        double observed = problem.Table.Observed;
        Run(CoolingSweeps, (group, sweep) =>
            group.Sweep(ladder, Math.Pow(observed, ((sweep + 1.0) / CoolingSweeps) - 1))
        );
        for (int round = 0; round < Tunings && ladder.Levels > 1; round++)
        {
            Array.ForEach(groups, group => Array.Clear(group.Refusals));
            Run(FirstTuning << round, (group, _) => group.Sweep(ladder, 1));
            ladder = ladder.Respaced(
                Vectors.Generate(ladder.Levels - 1, gap => groups.Sum(group => group.Refusals[gap]))
            );
        }
    }

    /// <summary>Adds draws to each chain, for no more than so many sweeps.</summary>
    public void Advance(long sweeps)
    {
        long end = Sweeps + sweeps;
        while (true)
        {
            if (Draws == mostDraws)
                Thin();
            int draws = (int)Math.Min(mostDraws - Draws, (end - Sweeps) / SweepsForEachDraw);
            if (draws == 0)
                return;
            Run((long)draws * sweepsForEachDraw, SweepAndRecord);
        }
    }

    /// <summary>The draws after the warm-up, with their diagnostics.</summary>
    /// <param name="earlierSweeps">Those of an earlier try.</param>
    public ChainRun Result(long earlierSweeps)
    {
        ChainRun After(double warmUp)
        {
            double[] Kept(List<double> chain) => [.. chain[(int)(warmUp * chain.Count)..]];
            double[][] totals = [.. groups.SelectMany(group => group.Totals).Select(Kept)];
            return new ChainRun(totals, ChainDiagnostics.Of(totals), earlierSweeps + Sweeps, ladder.Levels);
        }

        ChainRun most = After(WarmUpShare);
        if (most.HasConverged)
            return most;

        ChainRun late = After(LongWarmUpShare);
        return late.HasConverged ? late : most;
    }

    // The widest vectors that leave each thread a group of chains.
    private static int Lanes(int threads)
    {
        int lanes = LaneMath.NativeWidth / 64;
        while (lanes > 2 && Chains / (lanes / 2) <= threads)
            lanes /= 2;
        return lanes;
    }

    private void SweepAndRecord(ChainGroup group, long sweep)
    {
        group.Sweep(ladder, 1);
        if ((sweep + 1) % sweepsForEachDraw == 0)
            group.Record();
    }

    private void Thin()
    {
        foreach (List<double> chain in groups.SelectMany(group => group.Totals))
        {
            double[] kept = [.. chain.Where((_, i) => i % 2 == 1)];
            chain.Clear();
            chain.AddRange(kept);
        }
        sweepsForEachDraw *= 2;
    }

    private void Run(long sweeps, Action<ChainGroup, long> step)
    {
        void RunGroup(int index)
        {
            for (long sweep = 0; sweep < sweeps; sweep++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                step(groups[index], sweep);
            }
        }

        Workers.For(groups.Length, threads, _ => RunGroup, null, cancellationToken);
        Sweeps += sweeps * ladder.Levels;
    }
}
