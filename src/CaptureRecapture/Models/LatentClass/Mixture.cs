using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The parameters of the latent-class model, with a chain in each lane.</summary>
internal sealed class Mixture<T>(int classes, int lists)
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The prior often gives weights too small for a double. They are held at this floor, where they count for nothing
    /// in the likelihood, and stay until they are drawn afresh.
    /// </summary>
    public const double Floor = 1e-100;

    private readonly LaneArray<T> values = new((classes * (lists + 1)) + 2);

    /// <summary>
    /// The logarithm of the last class's weight, even below the floor, since the prior depends on it.
    /// </summary>
    public ref T LogLastWeight => ref values[0];

    /// <summary>
    /// A share of the population that the lists must see at least. With a Beta(n, M + 1) prior, it multiplies the
    /// posterior by the chance that no more than M were missed, which is what the limit on N does.
    /// </summary>
    public ref T LeastSeen => ref values[1];

    /// <summary>A start for the chains, with weights and chances all over their range.</summary>
    public static Mixture<T> Scattered(MixtureProblem problem, LaneRandom<T> random)
    {
        var mixture = new Mixture<T>(problem.Classes, problem.Table.Lists);
        for (int k = 0; k < problem.Classes; k++)
        {
            mixture.Weight(k) = random.Uniform();
            for (int list = 0; list < problem.Table.Lists; list++)
                mixture.Chance(k, list) = random.Uniform();

            // No limit is below one unobserved for each observed, so a start that sees most is within it.
            mixture.Chance(k, k % problem.Table.Lists) = T.MultiplyAdd(random.Uniform(), T.Of(0.4), T.Of(0.6));
        }

        double observed = problem.Table.Observed;
        mixture.LogLastWeight = LaneMath.Log(mixture.Weight(problem.Classes - 1));
        mixture.LeastSeen = T.Of(observed / (observed + problem.MostUnobserved + 1));
        return mixture;
    }

    /// <summary>A class's size, in proportion to the others'.</summary>
    [MethodImpl(Jit.Inline)]
    public ref T Weight(int k) => ref values[2 + k];

    /// <summary>The chance that a member of a class is on a list.</summary>
    [MethodImpl(Jit.Inline)]
    public ref T Chance(int k, int list) => ref values[2 + classes + (k * lists) + list];

    /// <summary>The sum of the weights from a class on.</summary>
    [MethodImpl(Jit.Inline)]
    public T Tail(int from)
    {
        T sum = T.Of(0);
        for (int k = classes - 1; k >= from; k--)
            sum += Weight(k);
        return sum;
    }

    /// <summary>Scales the weights to add up to 1.</summary>
    [MethodImpl(Jit.Hot)]
    public void Normalise()
    {
        T floor = T.Of(Floor);
        T factor = T.Of(1) / Tail(0);
        LogLastWeight += LaneMath.Log(factor);
        for (int k = 0; k < classes; k++)
            Weight(k) = T.IfPositive(Weight(k) - floor, LaneMath.Max(Weight(k) * factor, floor), floor);
    }

    [MethodImpl(Jit.Hot)]
    public void CopyTo(Mixture<T> other)
    {
        for (int i = 0; i < (classes * (lists + 1)) + 2; i++)
            other.values[i] = values[i];
    }
}
