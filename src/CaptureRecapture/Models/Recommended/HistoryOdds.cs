using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The odds of being seen on a few lists, as a sum over their histories.</summary>
internal sealed class HistoryOdds<T>(ModelTerms terms, EnumeratedGroup group) : DrawKernel<T>(terms)
    where T : struct, ILanes<T>
{
    // Above this logit a list is as good as certain, so the rest of the logit just multiplies the sum.
    private const double CertainLogit = 30;

    // What the dependences multiply each history's odds by. The empty one's stays zero, which leaves it out.
    private readonly T[] tilts = new T[group.Histories.Length];
    private readonly T[] sums = new T[group.Histories.Length];
    private readonly T[] odds = new T[terms.Lists];

    [MethodImpl(Jit.Hot)]
    protected override void Prepare()
    {
        int lists = Terms.Lists;
        ReadOnlySpan<T> dependences = Coefficients.AsSpan(Terms.FirstDependence);
        for (int h = 1; h < tilts.Length; h++)
        {
            T logTilt = default;
            foreach (TermValue term in group.Terms[h])
            {
                if (term.Term >= lists)
                    logTilt = T.MultiplyAdd(T.Of(term.Value), dependences[term.Term - lists], logTilt);
            }
            tilts[h] = LaneMath.Exp(T.Clamp(logTilt, T.Of(-LaneMath.LogitLimit), T.Of(LaneMath.LogitLimit)));
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override T Odds(double[][] columns, int row, out T logFactor)
    {
        T excess = default;
        T effect = default;
        for (int j = 0; j < odds.Length; j++)
        {
            if (j == 0 || Terms.HasOwnSlopes)
                effect = Effect(columns, row, j);
            T logit = Coefficients[j] + effect;
            excess += LaneMath.Max(logit - T.Of(CertainLogit), default);
            odds[j] = LaneMath.Exp(T.Clamp(logit, T.Of(-LaneMath.LogitLimit), T.Of(CertainLogit)));
        }

        // Summing out one list at a time halves the histories.
        T[] from = tilts;
        for (int j = odds.Length - 1; j >= 0; j--)
        {
            int half = 1 << j;
            T onList = odds[j];
            for (int h = 0; h < half; h++)
                sums[h] = T.MultiplyAdd(onList, from[half + h], from[h]);
            from = sums;
        }

        logFactor = excess;
        return sums[0];
    }
}
