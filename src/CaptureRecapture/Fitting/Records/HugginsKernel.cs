using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The conditional likelihood: Bernoulli terms less log φ, where φ is the chance of being seen at all. Response 0 is
/// the number of individuals, and response 1 + k the number on list k. With a behavioural response, the numbers first
/// caught on each list follow. With <paramref name="expected"/>, the information takes those still uncaught at their
/// expected numbers, and only it is meaningful.
/// </summary>
internal sealed unsafe class HugginsKernel(int lists, bool behavioural, bool expected = false) : RowKernel
{
    public override int Coupled => lists;

    /// <summary>Whether, when no value is asked for, the number unseen takes its place.</summary>
    public bool CountsUnseen { get; init; }

    /// <summary>
    /// Leaves each list's p in its left column and 1 − p in its right one, and 1/φ and 1 − φ in the columns given.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Detection<T>(in Tile tile, int lists, double* weight, double* missed)
        where T : struct, ILanes<T>
    {
        for (int k = 0; k < lists; k++)
            tile.Probabilities<T>(k, tile.Left(k), tile.Right(k));
        double* left = tile.Left(0);
        double* right = tile.Right(0);
        nint stride = (nint)(tile.Left(1) - left);
        nint width = lists * stride;
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            // φ as a sum of first-capture chances keeps its digits when it is tiny, which 1 − Π(1 − p) does not.
            T seen = T.Load(left + i);
            T miss = T.Load(right + i);
            for (nint at = i + stride; at < width; at += stride)
            {
                seen = T.MultiplyAdd(miss, T.Load(left + at), seen);
                miss *= T.Load(right + at);
            }

            (T.Of(1) / seen).Store(weight + i);
            miss.Store(missed + i);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        // The last list's outputs are written last, so until then they can hold what the lists share.
        double* individuals = tile.Response(0);
        double* weight = tile.Score(lists - 1);
        double* missed = tile.Curvature(lists - 1);
        Detection<T>(tile, lists, weight, missed);
        if (tile.NeedValue)
        {
            double* value = tile.Value;
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
                (T.Load(individuals + i) * LaneMath.Log(T.Load(weight + i))).Store(value + i);
        }
        else if (CountsUnseen)
        {
            double* unseen = tile.Value;
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
                (T.Load(individuals + i) * T.Load(missed + i) * T.Load(weight + i)).Store(unseen + i);
        }

        // With a behavioural response, only those not yet caught are at risk of a first capture.
        double* atRisk = behavioural ? tile.Spare : individuals;
        if (behavioural)
            tile.Copy(individuals, atRisk);
        if (expected)
            tile.Copy(individuals, tile.Value);
        for (int k = 0; k < lists; k++)
        {
            double* caught = tile.Response(behavioural ? 1 + lists + k : 1 + k);
            if (tile.NeedValue)
                LogisticKernel.AddLogLikelihood<T>(tile, k, atRisk, caught, tile.Right(k));
            FirstCapture<T>(tile, k, expected ? tile.Value : atRisk, caught, weight, missed);
            if (expected)
                RemoveExpectedCatch<T>(tile, k, caught);
            if (behavioural)
                Recapture<T>(tile, k, atRisk, caught);
        }
    }

    // With u = m(1 − φ)/φ unseen individuals at risk as well, the score and diagonal are binomial, and the rest is
    // −(p/φ)(u·p)ᵀ.
    [MethodImpl(Jit.Hot)]
    private static void FirstCapture<T>(
        in Tile tile,
        int k,
        double* atRisk,
        double* caught,
        double* weight,
        double* missed
    )
        where T : struct, ILanes<T>
    {
        double* individuals = tile.Response(0);
        double* score = tile.Score(k);
        double* curvature = tile.Curvature(k);
        double* left = tile.Left(k);
        double* right = tile.Right(k);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            T p = T.Load(left + i);
            T inverse = T.Load(weight + i);
            T unseen = T.Load(individuals + i) * T.Load(missed + i) * inverse;
            T expected = p * (T.Load(atRisk + i) + unseen);
            (T.Load(caught + i) - expected).Store(score + i);
            (expected * T.Load(right + i)).Store(curvature + i);
            (p * inverse).Store(left + i);
            (p * unseen).Store(right + i);
        }
    }

    // The value column holds the expected number at risk. A list's expected catch is its real one less its score.
    [MethodImpl(Jit.Hot)]
    private static void RemoveExpectedCatch<T>(in Tile tile, int k, double* caught)
        where T : struct, ILanes<T>
    {
        double* atRisk = tile.Value;
        double* score = tile.Score(k);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            (T.Load(atRisk + i) - (T.Load(caught + i) - T.Load(score + i))).Store(atRisk + i);
    }

    // Those already caught are a plain binomial. Then this list's first captures stop being at risk.
    [MethodImpl(Jit.Hot)]
    private void Recapture<T>(in Tile tile, int k, double* atRisk, double* firstCaught)
        where T : struct, ILanes<T>
    {
        if (k > 0)
        {
            int layer = lists + k - 1;
            double* individuals = tile.Response(0);
            double* onList = tile.Response(1 + k);
            double* marked = tile.Left(layer);
            double* recaught = tile.Right(layer);
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                (T.Load(individuals + i) - T.Load(atRisk + i)).Store(marked + i);
                (T.Load(onList + i) - T.Load(firstCaught + i)).Store(recaught + i);
            }

            LogisticKernel.Binomial<T>(tile, layer, marked, recaught);
        }

        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            (T.Load(atRisk + i) - T.Load(firstCaught + i)).Store(atRisk + i);
    }
}
