using System.Buffers;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The conditional likelihood with unobserved heterogeneity: log A − log φ, where A is the chance of a row's history
/// and φ that of being seen, each averaged over the classes. Response 0 is the number of individuals, and response
/// 1 + k is 1 if they are on list k.
/// </summary>
internal sealed unsafe class MixedKernel(Mixing mixing, LayerKinds kinds) : RowKernel
{
    public override int CrossedCount => Pair(0, kinds.Predictors.Length);

    public override int Crossed(int a, int b)
    {
        int lower = Array.IndexOf(kinds.Predictors, Math.Min(a, b));
        int higher = Array.IndexOf(kinds.Predictors, Math.Max(a, b));
        return a == b || lower < 0 || higher < 0 ? -1 : Pair(lower, higher);
    }

    /// <summary>The position among the crossed curvatures of two of the kinds' predictors.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Pair(int lower, int higher) => (higher * (higher - 1) / 2) + lower;

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        T[] rented = ArrayPool<T>.Shared.Rent(ClassChances<T>.Size(mixing, kinds) + ClassSums<T>.Size(mixing, kinds));
        Span<T> memory = rented;
        var chances = new ClassChances<T>(mixing, kinds, ref memory);
        var sums = new ClassSums<T>(mixing, kinds, ref memory);
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            chances.Load(tile, i);
            sums.LoadHistories(tile, i);
            T logLikelihood = sums.AddClasses(chances);
            T individuals = T.Load(tile.Response(0) + i);
            (individuals * logLikelihood).Store(tile.Value + i);
            sums.Store(tile, i, individuals);
        }
        ArrayPool<T>.Shared.Return(rented);
    }

    /// <summary>
    /// Each row's unseen individuals n(1 − φ)/φ as the value, their variance as the spare, and their gradient as the
    /// score.
    /// </summary>
    public sealed class Unseen(Mixing mixing, LayerKinds kinds) : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            T[] rented = ArrayPool<T>.Shared.Rent(ClassChances<T>.Size(mixing, kinds));
            Span<T> memory = rented;
            var chances = new ClassChances<T>(mixing, kinds, ref memory);
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                chances.Load(tile, i);
                T weight = T.Of(1) / ClassChances<T>.Sum(chances.Seen);
                T population = T.Load(tile.Response(0) + i) * weight;
                T unseen = population * ClassChances<T>.Sum(chances.Missed);
                unseen.Store(tile.Value + i);
                (unseen * weight).Store(tile.Spare + i);
                if (tile.NeedValue)
                    StoreGradient(tile, i, chances, default(T) - population, weight);
            }
            ArrayPool<T>.Shared.Return(rented);
        }

        // The gradient of n/φ is −n/φ times that of log φ.
        private void StoreGradient<T>(in Tile tile, nint i, in ClassChances<T> chances, T factor, T weight)
            where T : struct, ILanes<T>
        {
            T ofScale = default;
            for (int k = 0; k < kinds.Count; k++)
            {
                T slope = default;
                for (int c = 0; c < mixing.Nodes.Length; c++)
                {
                    T part = T.Of(kinds.Firsts[k]) * weight * chances.Missed[c] * chances.On(c)[k];
                    slope += part;
                    ofScale += T.Of(mixing.Nodes[c]) * part;
                }
                (factor * slope).Store(tile.Score(kinds.Predictors[k]) + i);
            }

            (factor * ofScale).Store(tile.Score(kinds.Predictors[kinds.Count]) + i);
            if (mixing.FitsShare)
                (factor * ((weight * chances.Seen[1]) - chances.Shares[1])).Store(tile.Score(kinds.Predictors[^1]) + i);
        }
    }
}
