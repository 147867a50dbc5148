using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The latent-class posterior with the memberships, N and α summed out, and Metropolis's rule for it. A move changes
/// some classes of <see cref="Proposed"/> and calls <see cref="Decide"/>, which leaves both mixtures alike again.
/// </summary>
internal sealed class MixturePosterior<T>
    where T : unmanaged, ILanes<T>
{
    // Keeps a logarithm finite where rounding leaves a chance at zero or below.
    private const double Tiny = 1e-300;

    private readonly HistoryCounts table;
    private readonly HistoryTree tree;
    private readonly LaneRandom<T> random;
    private readonly int classes;

    // For each class, its weight times its chance at each node of the tree. Only the leaves are kept up to date.
    private readonly LaneArray<T>[] shares;
    private readonly LaneArray<T>[] proposedShares;

    // The leaves' sums over the classes.
    private readonly LaneArray<T> sums;
    private readonly LaneArray<T> proposedSums;
    private readonly LaneArray<T> factors;
    private readonly int firstLeaf;

    private T logPrior;

    public MixturePosterior(MixtureProblem problem, LaneRandom<T> random)
    {
        table = problem.Table;
        tree = problem.Tree;
        classes = problem.Classes;
        this.random = random;
        shares = Vectors.Generate(classes, _ => new LaneArray<T>(tree.Nodes.Length));
        proposedShares = Vectors.Generate(classes, _ => new LaneArray<T>(tree.Nodes.Length));
        sums = new LaneArray<T>(tree.Leaves);
        proposedSums = new LaneArray<T>(tree.Leaves);
        factors = new LaneArray<T>(2 * table.Lists);
        firstLeaf = tree.Nodes.Length - tree.Leaves;
        Proposed = new Mixture<T>(classes, table.Lists);
        Current = Proposed;
    }

    public Mixture<T> Current { get; private set; }

    public Mixture<T> Proposed { get; }

    /// <summary>The power that the likelihood is raised to: 1 for the posterior, and 0 for the prior.</summary>
    public T Power { get; private set; }

    public T LogLikelihood { get; private set; }

    /// <summary>The chance of being on any list.</summary>
    public T Seen => T.Of(1) - (sums[0] / Current.Tail(0));

    /// <summary>Takes up a mixture. Working its sums out afresh also clears their rounding errors.</summary>
    [MethodImpl(Jit.Hot)]
    public void Start(Mixture<T> mixture, T power)
    {
        mixture.Normalise();
        mixture.CopyTo(Proposed);
        Current = mixture;
        Power = power;
        for (int h = 0; h < tree.Leaves; h++)
            sums[h] = T.Of(0);
        for (int k = 0; k < classes; k++)
        {
            LaneArray<T> ofClass = shares[k];
            Multiply(k, ofClass);
            for (int h = 0; h < tree.Leaves; h++)
                sums[h] += ofClass[firstLeaf + h];
        }

        LogLikelihood = LogLikelihoodOf(sums, mixture.Tail(0));
        logPrior = LogPrior();
    }

    /// <summary>Accepts or refuses the proposal, in each lane.</summary>
    /// <param name="changed">The classes that the move changed, as bits.</param>
    /// <param name="ratio">What the move multiplies the odds of accepting by; 0 to refuse.</param>
    /// <param name="weighsPrior">Whether the weights' prior counts: they changed, and were not drawn from it.</param>
    [MethodImpl(Jit.Hot)]
    public void Decide(ulong changed, T ratio, bool weighsPrior)
    {
        ProposeSums(changed);
        T total = Proposed.Tail(0);
        T logLikelihood = LogLikelihoodOf(proposedSums, total);
        T proposedPrior = weighsPrior ? LogPrior() : logPrior;

        T logOdds = (Power * (logLikelihood - LogLikelihood)) + (proposedPrior - logPrior);
        T accepts = logOdds + LaneMath.Log(ratio / random.Uniform());
        accepts = T.IfPositive(ratio, accepts, T.Of(0));
        accepts = T.IfPositive(total - proposedSums[0] - (Current.LeastSeen * total), accepts, T.Of(0));

        LogLikelihood = T.IfPositive(accepts, logLikelihood, LogLikelihood);
        logPrior = T.IfPositive(accepts, proposedPrior, logPrior);
        Settle(changed, accepts);
    }

    /// <summary>The same for weights that were drawn from their prior, which therefore cancels.</summary>
    public void DecideOnPriorDraw(ulong changed, T ratio)
    {
        Decide(changed, ratio, weighsPrior: false);
        logPrior = LogPrior();
    }

    [MethodImpl(Jit.Inline)]
    private static void Settle(ref T current, ref T proposed, T accepts)
    {
        current = T.IfPositive(accepts, proposed, current);
        proposed = current;
    }

    [MethodImpl(Jit.Inline)]
    private void Settle(ulong changed, T accepts)
    {
        Settle(ref Current.LogLastWeight, ref Proposed.LogLastWeight, accepts);
        for (int h = 0; h < tree.Leaves; h++)
            sums[h] = T.IfPositive(accepts, proposedSums[h], sums[h]);
        for (; changed != 0; changed &= changed - 1)
        {
            int k = BitOperations.TrailingZeroCount(changed);
            Settle(ref Current.Weight(k), ref Proposed.Weight(k), accepts);
            for (int list = 0; list < table.Lists; list++)
                Settle(ref Current.Chance(k, list), ref Proposed.Chance(k, list), accepts);

            LaneArray<T> before = shares[k];
            LaneArray<T> after = proposedShares[k];
            for (int node = firstLeaf; node < tree.Nodes.Length; node++)
                before[node] = T.IfPositive(accepts, after[node], before[node]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void ProposeSums(ulong changed)
    {
        LaneArray<T> source = sums;
        LaneArray<T> target = proposedSums;
        for (; changed != 0; changed &= changed - 1)
        {
            int k = BitOperations.TrailingZeroCount(changed);
            LaneArray<T> before = shares[k];
            LaneArray<T> after = proposedShares[k];
            Multiply(k, after);
            for (int h = 0, node = firstLeaf; node < tree.Nodes.Length; h++, node++)
                target[h] = source[h] + (after[node] - before[node]);
            source = target;
        }
    }

    // A proposed class's weight times its chance at each node.
    [MethodImpl(Jit.Hot)]
    private void Multiply(int k, LaneArray<T> products)
    {
        LaneArray<T> chances = factors;
        for (int list = 0; list < table.Lists; list++)
        {
            chances[2 * list] = T.Of(1) - Proposed.Chance(k, list);
            chances[(2 * list) + 1] = Proposed.Chance(k, list);
        }

        (int Parent, int Factor)[] nodes = tree.Nodes;
        products[0] = Proposed.Weight(k);
        for (int node = 1; node < nodes.Length; node++)
            products[node] = products[nodes[node].Parent] * chances[nodes[node].Factor];
    }

    // That of the histories, given that they were seen.
    [MethodImpl(Jit.Hot)]
    private T LogLikelihoodOf(LaneArray<T> chances, T total)
    {
        double[] counts = table.Counts;
        T overSeen = T.Of(1) / (total - chances[0]);
        T sum = T.Of(0);
        for (int h = 0; h < counts.Length; h++)
        {
            T chance = T.Clamp(chances[1 + h] * overSeen, T.Of(Tiny), T.Of(1));
            sum = T.MultiplyAdd(T.Of(counts[h]), LaneMath.Log(chance), sum);
        }
        return sum;
    }

    // The stick-breaking prior's density for the logarithms of the proposed weights, with α integrated out.
    [MethodImpl(Jit.Hot)]
    private T LogPrior()
    {
        T tail = Proposed.Weight(classes - 1);
        T sticks = T.Of(1);
        for (int k = classes - 2; k >= 0; k--)
        {
            tail += Proposed.Weight(k);
            sticks *= Proposed.Weight(k) / tail;
        }

        T rate = T.Of(MixtureProblem.ConcentrationPrior) + LaneMath.Log(tail) - Proposed.LogLastWeight;
        T shape = T.Of(MixtureProblem.ConcentrationPrior + classes - 1);
        return LaneMath.Log(LaneMath.Max(sticks, T.Of(Tiny))) - (shape * LaneMath.Log(rate));
    }
}
