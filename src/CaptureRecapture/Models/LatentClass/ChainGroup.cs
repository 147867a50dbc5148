using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Chains that run side by side in the lanes of a vector, on one thread. No lane's numbers depend on another's, so a
/// chain gives the same bits whichever group it is in.
/// </summary>
internal abstract class ChainGroup
{
    /// <summary>For each chain, its draws of the population's size.</summary>
    public abstract List<double>[] Totals { get; }

    /// <summary>How often each level has refused to swap with the next, in all the chains.</summary>
    public abstract double[] Refusals { get; }

    /// <param name="problem">The data and the priors.</param>
    /// <param name="levels">The number of temperatures.</param>
    /// <param name="streams">One for each of 2, 4 or 8 chains.</param>
    /// <param name="schedule">A stream that every group must have a copy of.</param>
    public static ChainGroup Of(MixtureProblem problem, int levels, RandomStream[] streams, RandomStream schedule) =>
        streams.Length switch
        {
            8 => new InLanes<Lanes512>(problem, levels, streams, schedule),
            4 => new InLanes<Lanes256>(problem, levels, streams, schedule),
            _ => new InLanes<Lanes128>(problem, levels, streams, schedule),
        };

    /// <summary>Moves each chain's copy at every level, and then lets neighbours swap levels.</summary>
    /// <param name="ladder">The levels.</param>
    /// <param name="cooled">Multiplies their powers; it is below 1 only at the start.</param>
    public abstract void Sweep(Ladder ladder, double cooled);

    /// <summary>Adds a draw to each chain's <see cref="Totals"/>.</summary>
    public abstract void Record();

    private sealed class InLanes<T> : ChainGroup
        where T : unmanaged, ILanes<T>
    {
        private readonly MixtureProblem problem;
        private readonly RandomStream[] streams;
        private readonly MixturePosterior<T> posterior;
        private readonly MixtureMoves<T> moves;

        // For each copy. A swap exchanges two copies' levels, and leaves their parameters where they are.
        private readonly Mixture<T>[] mixtures;
        private readonly LaneArray<T> powers;
        private readonly LaneArray<T> logLikelihoods;
        private readonly LaneArray<T> seen;

        // For each chain, the copy at each level.
        private readonly int[][] copies;
        private int sweeps;

        public InLanes(MixtureProblem problem, int levels, RandomStream[] streams, RandomStream schedule)
        {
            this.problem = problem;
            this.streams = streams;
            var random = new LaneRandom<T>(streams);
            posterior = new MixturePosterior<T>(problem, random);
            moves = new MixtureMoves<T>(problem, posterior, random, schedule);
            mixtures = Vectors.Generate(levels, _ => Mixture<T>.Scattered(problem, random));
            powers = new LaneArray<T>(levels);
            logLikelihoods = new LaneArray<T>(levels);
            seen = new LaneArray<T>(levels);
            copies = Vectors.Generate(T.Count, _ => Vectors.Generate(levels, level => level));
            Totals = Vectors.Generate(T.Count, _ => new List<double>());
            Refusals = new double[levels - 1];
        }

        public override List<double>[] Totals { get; }

        public override double[] Refusals { get; }

        [MethodImpl(Jit.Hot)]
        public override void Sweep(Ladder ladder, double cooled)
        {
            for (int chain = 0; chain < T.Count; chain++)
            {
                for (int level = 0; level < ladder.Levels; level++)
                    powers[copies[chain][level], chain] = cooled * ladder.Powers[level];
            }

            for (int copy = 0; copy < mixtures.Length; copy++)
            {
                moves.Sweep(mixtures[copy], powers[copy]);
                logLikelihoods[copy] = posterior.LogLikelihood;
                seen[copy] = posterior.Seen;
            }

            // Even and odd neighbours take turns, so that a copy keeps its direction along the ladder.
            for (int level = sweeps++ % 2; level + 1 < ladder.Levels; level += 2)
            {
                for (int chain = 0; chain < T.Count; chain++)
                    TrySwap(chain, level);
            }
        }

        public override void Record()
        {
            double observed = problem.Table.Observed;
            for (int chain = 0; chain < T.Count; chain++)
            {
                double chance = seen[copies[chain][0], chain];
                Totals[chain]
                    .Add(observed + MissedDraws.Next(observed, chance, problem.MostUnobserved, streams[chain]));
            }
        }

        [MethodImpl(Jit.Hot)]
        private void TrySwap(int chain, int level)
        {
            int colder = copies[chain][level];
            int hotter = copies[chain][level + 1];
            double gain = logLikelihoods[hotter, chain] - logLikelihoods[colder, chain];
            if (streams[chain].NextDouble() < Math.Exp((powers[colder, chain] - powers[hotter, chain]) * gain))
                copies[chain].AsSpan(level, 2).Reverse();
            else
                Refusals[level]++;
        }
    }
}
