using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The odds of being seen on many lists, as a sum over the numbers of captures. The lists share their slopes, so a row
/// whose covariates multiply each list's odds by s multiplies those of k captures by sᵏ.
/// </summary>
internal sealed class CaptureOdds<T>(ModelTerms terms) : DrawKernel<T>(terms)
    where T : struct, ILanes<T>
{
    // For a row with no effect of its covariates: the odds of each number of captures, over a common factor.
    private readonly T[] byCaptures = new T[terms.Lists + 1];
    private readonly T[] tilts = new T[terms.Lists + 1];
    private T logCommon;

    [MethodImpl(Jit.Hot)]
    protected override void Prepare()
    {
        Array.Clear(byCaptures);
        byCaptures[0] = T.Of(1);
        logCommon = default;
        for (int j = 0; j < Terms.Lists; j++)
        {
            (T on, T off) = LaneMath.Chances(Coefficients[j]);
            SymmetricGroup.AddList(byCaptures.AsSpan(0, j + 2), on, off);
            logCommon -= LaneMath.Log(off);
        }

        SymmetricGroup.Tilts<T>(Terms.Shared, Coefficients.AsSpan(Terms.FirstDependence), tilts);
        for (int k = 1; k < tilts.Length; k++)
            byCaptures[k] *= tilts[k];
    }

    [MethodImpl(Jit.Hot)]
    protected override T Odds(double[][] columns, int row, out T logFactor)
    {
        // Horner's rule in s/(1 + s) and 1/(1 + s), neither of which can overflow.
        (T on, T off) = LaneMath.Chances(Effect(columns, row, 0));
        T sum = default;
        T power = T.Of(1);
        for (int k = byCaptures.Length - 1; k > 0; k--)
        {
            sum = T.MultiplyAdd(byCaptures[k], power, sum) * on;
            power *= off;
        }

        logFactor = logCommon - (T.Of(Terms.Lists) * LaneMath.Log(off));
        return sum;
    }
}
