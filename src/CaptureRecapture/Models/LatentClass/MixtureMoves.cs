using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The Metropolis moves of the latent-class model. The data fix each list's size far more tightly than any one
/// parameter, so most moves change several at once in a way that keeps those sizes.
/// </summary>
/// <param name="problem">The data and the priors.</param>
/// <param name="posterior">Decides on each move.</param>
/// <param name="random">Draws the steps, for each lane.</param>
/// <param name="schedule">Picks the classes and lists, for all the lanes alike.</param>
internal sealed class MixtureMoves<T>(
    MixtureProblem problem,
    MixturePosterior<T> posterior,
    LaneRandom<T> random,
    RandomStream schedule
)
    where T : unmanaged, ILanes<T>
{
    // The prior puts the large classes first. A sweep visits so many of them, and one of the rest.
    private const int LeadingClasses = 4;

    // Weights mix more slowly than chances.
    private const int WeightMoves = 2;

    private readonly int classes = problem.Classes;
    private readonly int lists = problem.Table.Lists;
    private readonly Mixture<T> proposed = posterior.Proposed;

    // The logarithm of the smallest step worth taking, which is about the standard error of a large class's share.
    private T logFinest;

    private static T Zero => T.Of(0);

    private static T One => T.Of(1);

    /// <summary>Moves a mixture, under the likelihood raised to a power.</summary>
    [MethodImpl(Jit.Hot)]
    public void Sweep(Mixture<T> mixture, T power)
    {
        posterior.Start(mixture, power);
        logFinest = T.Of(0.5) - LaneMath.Log(Precision(mixture.Tail(0)));
        for (int k = 0; k < Math.Min(classes, LeadingClasses); k++)
            MoveClass(k);
        if (classes > LeadingClasses)
            MoveClass(schedule.Next(LeadingClasses, classes));
        if (classes > 1)
        {
            // A large class in the last place is a trap, which swaps of neighbours leave only slowly.
            SwapLabels(0, classes - 1);
            RedrawFrom(schedule.Next(classes - 1));
        }
        ShiftLeastSeen();
    }

    // A step up and the same step down are each other's inverse.
    [MethodImpl(Jit.Inline)]
    private static T Factor(T step) => T.IfPositive(step, One + step, One / (One - step));

    [MethodImpl(Jit.Inline)]
    private static T IfProbability(T chance, T value) => T.IfPositive(chance * (One - chance), value, Zero);

    [MethodImpl(Jit.Inline)]
    private static T IfAboveFloor(T weight, T value) => T.IfPositive(weight - T.Of(Mixture<T>.Floor), value, Zero);

    // Multiplies a chance's odds, and gives the ratio of its uniform prior on that scale.
    [MethodImpl(Jit.Inline)]
    private static T ScaleOdds(ref T chance, T factor)
    {
        T scale = One / T.MultiplyAdd(chance, factor - One, One);
        chance *= factor * scale;
        return IfProbability(chance, factor * scale * scale);
    }

    [MethodImpl(Jit.Hot)]
    private void MoveClass(int k)
    {
        for (int list = 0; list < lists; list++)
        {
            if (classes == 1 || schedule.Next(2) == 0)
                ShiftChance(k, list);
            else
                TradeChances(k, Partner(k), list);
        }

        SlideAlongRidge(k);
        for (int repeat = 0; repeat < WeightMoves && classes > 1; repeat++)
        {
            ScaleWeight(k);
            Absorb(k, Partner(k));
            if (repeat > 0)
                SlideAlongRidge(k);
        }
        if (k + 1 < classes)
            SwapLabels(k, k + 1);
    }

    // Another class: a leading one, or one before it.
    private int Partner(int k)
    {
        int among = Math.Min(classes, Math.Max(k + 1, LeadingClasses));
        return (k + schedule.Next(1, among)) % among;
    }

    [MethodImpl(Jit.Hot)]
    private void ShiftChance(int k, int list)
    {
        T step = random.Step(T.Of(1), T.Of(3)) / Precision(proposed.Weight(k));
        posterior.Decide(1UL << k, ScaleOdds(ref proposed.Chance(k, list), Factor(step)), weighsPrior: false);
    }

    // Puts more of one class on a list, and as many fewer of another.
    [MethodImpl(Jit.Hot)]
    private void TradeChances(int k, int other, int list)
    {
        ref T own = ref proposed.Chance(k, list);
        ref T theirs = ref proposed.Chance(other, list);
        T listed = (proposed.Weight(k) * own) + (proposed.Weight(other) * theirs);

        // The step's size may depend only on what the move keeps.
        T room = LaneMath.Min(listed, LaneMath.Min(proposed.Weight(k), proposed.Weight(other)));
        T amount = room * random.Step(T.Of(-1), T.Of(0.5)) / Precision(room);
        own += amount / proposed.Weight(k);
        theirs -= amount / proposed.Weight(other);
        T ratio = IfProbability(own, IfProbability(theirs, One));
        posterior.Decide((1UL << k) | (1UL << other), ratio, weighsPrior: false);
    }

    [MethodImpl(Jit.Hot)]
    private void ScaleWeight(int k)
    {
        T ratio = SetWeight(k, proposed.Weight(k) * Factor(WideStep()));
        posterior.Decide(1UL << k, ratio, weighsPrior: true);
    }

    // Makes a class larger and harder to see, or the reverse, so that as many of it are seen. This is what moves N.
    [MethodImpl(Jit.Hot)]
    private void SlideAlongRidge(int k)
    {
        T factor = Factor(WideStep());
        T ratio = One;
        T seenBefore = ChanceSeen(k);
        for (int list = 0; list < lists; list++)
            ratio *= ScaleOdds(ref proposed.Chance(k, list), factor);
        ratio *= SetWeight(k, proposed.Weight(k) * seenBefore / ChanceSeen(k));
        posterior.Decide(1UL << k, ratio, weighsPrior: true);
    }

    // Moves members into a class from another, or back, with their chances. The ratio is the Jacobian.
    [MethodImpl(Jit.Hot)]
    private void Absorb(int k, int other)
    {
        T factor = Factor(WideStep());
        T kept = One / factor;
        T donor = proposed.Weight(other);
        T ratio = SetWeight(other, donor - (proposed.Weight(k) * (factor - One)));
        ratio *= SetWeight(k, proposed.Weight(k) * factor) * donor / proposed.Weight(other);
        for (int list = 0; list < lists; list++)
        {
            ref T chance = ref proposed.Chance(k, list);
            chance = (kept * chance) + ((One - kept) * proposed.Chance(other, list));
            ratio *= IfProbability(chance, kept);
        }
        posterior.Decide((1UL << k) | (1UL << other), ratio, weighsPrior: true);
    }

    [MethodImpl(Jit.Hot)]
    private void SwapLabels(int k, int other)
    {
        T weight = proposed.Weight(k);
        T ratio = SetWeight(k, proposed.Weight(other)) * SetWeight(other, weight);
        for (int list = 0; list < lists; list++)
        {
            T chance = proposed.Chance(k, list);
            proposed.Chance(k, list) = proposed.Chance(other, list);
            proposed.Chance(other, list) = chance;
        }
        posterior.Decide((1UL << k) | (1UL << other), ratio, weighsPrior: true);
    }

    // Draws from the prior the weights from a class on, and the chances of the classes after it.
    [MethodImpl(Jit.Hot)]
    private void RedrawFrom(int first)
    {
        const double Prior = MixtureProblem.ConcentrationPrior;
        T floor = T.Of(Mixture<T>.Floor);
        T tail = proposed.Tail(first);
        T logTail = LaneMath.Log(tail);
        T logTotal = LaneMath.Log(proposed.Tail(0));

        // A sum of floors is not the true tail.
        T ratio = IfAboveFloor(tail / T.Of(2 * classes), One);
        for (int k = first; k < classes - 1; k++)
        {
            // With α integrated out, the fall in the log tail at each stick is Lomax.
            T rate = T.Of(Prior) + logTotal - logTail;
            T pareto = LaneMath.Exp(LaneMath.Log(random.Uniform()) * T.Of(-1 / (Prior + k)));
            logTail -= rate * (pareto - One);
            T rest = LaneMath.Exp(LaneMath.Max(logTail, T.Of(-LaneMath.LogitLimit)));
            proposed.Weight(k) = LaneMath.Max(tail - rest, floor);
            tail = rest;
            for (int list = 0; list < lists; list++)
                proposed.Chance(k + 1, list) = random.Uniform();
        }

        proposed.Weight(classes - 1) = LaneMath.Max(tail, floor);
        proposed.LogLastWeight = logTail;
        posterior.DecideOnPriorDraw((1UL << classes) - (1UL << first), ratio);
    }

    // A walk on the logit of its beta prior, below the share that is seen.
    [MethodImpl(Jit.Hot)]
    private void ShiftLeastSeen()
    {
        double seenShape = problem.Table.Observed;
        double missedShape = problem.MostUnobserved + 1;
        T spread = T.Of(Math.Sqrt((1 / seenShape) + (1 / missedShape)));
        ref T least = ref posterior.Current.LeastSeen;
        T next = least;
        T isAllowed = ScaleOdds(ref next, Factor(spread * random.Step(T.Of(-3), T.Of(1.5))));
        isAllowed = T.IfPositive(posterior.Seen - next, isAllowed, Zero);

        T logOdds =
            (T.Of(seenShape) * LaneMath.Log(next / least))
            + (T.Of(missedShape) * LaneMath.Log((One - next) / (One - least)));
        T accepts = T.IfPositive(isAllowed, logOdds - LaneMath.Log(random.Uniform()), Zero);
        least = T.IfPositive(accepts, next, least);
    }

    // The root of the number seen that a weight stands for: the inverse of a relative standard error.
    [MethodImpl(Jit.Inline)]
    private T Precision(T weight) =>
        T.Sqrt(One + (posterior.Power * T.Of(problem.Table.Observed) * weight / proposed.Tail(0)));

    [MethodImpl(Jit.Inline)]
    private T WideStep() => random.Step(logFinest, T.Of(1.5));

    [MethodImpl(Jit.Inline)]
    private T ChanceSeen(int k)
    {
        T missed = One;
        for (int list = 0; list < lists; list++)
            missed *= One - proposed.Chance(k, list);
        return One - missed;
    }

    // Gives 1, or 0 if the weight was or would be at the floor.
    [MethodImpl(Jit.Inline)]
    private T SetWeight(int k, T weight)
    {
        T isAllowed = IfAboveFloor(proposed.Weight(k), IfAboveFloor(weight, One));
        proposed.Weight(k) = weight;
        if (k == classes - 1)
            proposed.LogLastWeight = LaneMath.Log(weight);
        return isAllowed;
    }
}
