using System.Buffers;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The conditional likelihood with unobserved heterogeneity: log A − log φ, where A is the chance of a row's history
/// and φ that of being seen, each averaged over the classes. Response 0 is the number of individuals, and response
/// 1 + k is 1 if they are on list k.
/// </summary>
/// <remarks>
/// Let a be a class's share of A and s its score, and m its missed share over φ and p its chances of first capture. The
/// score is s̄ − ḡ, with s̄ = Σas and ḡ = Σmp. The observed information is the classes' binomial curvatures, less Σassᵀ
/// and Σmppᵀ, plus s̄s̄ᵀ − ḡḡᵀ. The scale moves every logit of a class by its node, so its entries are sums over
/// layers.
/// </remarks>
internal sealed unsafe class MixedKernel(Mixing mixing, int lists, int layers) : RowKernel
{
    private int Predictors => layers + mixing.Parameters;

    public override int CrossedCount => Predictors * (Predictors - 1) / 2;

    public override int Crossed(int a, int b) => a == b ? -1 : Pair(Math.Min(a, b), Math.Max(a, b));

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        T[] rented = ArrayPool<T>.Shared.Rent(ClassChances<T>.Size(mixing, layers) + Sums<T>.Size(mixing, layers));
        Span<T> memory = rented;
        var chances = new ClassChances<T>(mixing, lists, layers, ref memory);
        var sums = new Sums<T>(mixing, lists, layers, ref memory);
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

    [MethodImpl(Jit.Inline)]
    private static int Pair(int lower, int higher) => (higher * (higher - 1) / 2) + lower;

    /// <summary>
    /// Each row's unseen individuals n(1 − φ)/φ as the value, their variance as the spare, and their gradient as the
    /// score.
    /// </summary>
    public sealed class Unseen(Mixing mixing, int lists, int layers) : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            T[] rented = ArrayPool<T>.Shared.Rent(ClassChances<T>.Size(mixing, layers));
            Span<T> memory = rented;
            var chances = new ClassChances<T>(mixing, lists, layers, ref memory);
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

        // The gradient of n/φ is −n/φ times that of log φ. The scores of the recapture layers stay zero.
        private void StoreGradient<T>(in Tile tile, nint i, in ClassChances<T> chances, T factor, T weight)
            where T : struct, ILanes<T>
        {
            T ofScale = default;
            for (int k = 0; k < lists; k++)
            {
                T slope = default;
                for (int c = 0; c < mixing.Nodes.Length; c++)
                {
                    T part = weight * chances.Missed[c] * chances.On(c)[k];
                    slope += part;
                    ofScale += T.Of(mixing.Nodes[c]) * part;
                }
                (factor * slope).Store(tile.Score(k) + i);
            }

            (factor * ofScale).Store(tile.Score(layers) + i);
            if (mixing.FitsShare)
                (factor * ((weight * chances.Seen[1]) - chances.Shares[1])).Store(tile.Score(layers + 1) + i);
        }
    }

    /// <summary>The sums over classes, for one vector of rows.</summary>
    private readonly ref struct Sums<T>
        where T : struct, ILanes<T>
    {
        private readonly Mixing mixing;
        private readonly int lists;
        private readonly int layers;

        // For each layer: 1 if the row was at risk there, and 1 if it was caught.
        private readonly Span<T> trials;
        private readonly Span<T> successes;

        // For each class: its share of A.
        private readonly Span<T> posterior;

        // For each predictor: s̄, ḡ, its binomial curvature with itself, and that with the scale.
        private readonly Span<T> score;
        private readonly Span<T> slope;
        private readonly Span<T> curvature;
        private readonly Span<T> withScale;

        // For each predictor, √a·s and √m·p of each class, so that the sums of squares are dot products.
        private readonly Span<T> roots;

        public Sums(Mixing mixing, int lists, int layers, scoped ref Span<T> memory)
        {
            this.mixing = mixing;
            this.lists = lists;
            this.layers = layers;
            int predictors = layers + mixing.Parameters;
            trials = ClassChances<T>.Take(ref memory, layers);
            successes = ClassChances<T>.Take(ref memory, layers);
            posterior = ClassChances<T>.Take(ref memory, mixing.Nodes.Length);
            score = ClassChances<T>.Take(ref memory, predictors);
            slope = ClassChances<T>.Take(ref memory, predictors);
            curvature = ClassChances<T>.Take(ref memory, predictors);
            withScale = ClassChances<T>.Take(ref memory, predictors);
            roots = ClassChances<T>.Take(ref memory, predictors * Width);
        }

        private int Width => 2 * posterior.Length;

        public static int Size(Mixing mixing, int layers) =>
            (2 * layers) + mixing.Nodes.Length + ((layers + mixing.Parameters) * (4 + (2 * mixing.Nodes.Length)));

        [MethodImpl(Jit.Hot)]
        public void LoadHistories(in Tile tile, nint i)
        {
            // With no layers for recaptures, everyone is at risk in each list's own.
            T marked = default;
            for (int k = 0; k < lists; k++)
            {
                T caught = T.Load(tile.Response(1 + k) + i);
                trials[k] = T.Of(1) - marked;
                successes[k] = trials[k] * caught;
                if (layers == lists)
                    continue;
                if (k > 0)
                {
                    trials[lists + k - 1] = marked;
                    successes[lists + k - 1] = marked * caught;
                }
                marked += successes[k];
            }
        }

        /// <summary>Sums over the classes, and gives one individual's log-likelihood.</summary>
        [MethodImpl(Jit.Hot)]
        public T AddClasses(in ClassChances<T> chances)
        {
            for (int c = 0; c < posterior.Length; c++)
                posterior[c] = chances.Shares[c] * OfHistory(chances.On(c), chances.Off(c));
            T history = ClassChances<T>.Sum(posterior);
            T seen = ClassChances<T>.Sum(chances.Seen);

            score.Clear();
            slope.Clear();
            curvature.Clear();
            withScale.Clear();
            for (int c = 0; c < posterior.Length; c++)
            {
                posterior[c] /= history;
                AddClass(c, chances.Missed[c] / seen, chances.On(c), chances.Off(c));
            }
            if (mixing.FitsShare)
                AddShare(chances.Seen[1] / seen, chances.Missed[1] / seen);
            return LaneMath.Log(history / seen);
        }

        [MethodImpl(Jit.Hot)]
        public void Store(in Tile tile, nint i, T individuals)
        {
            for (int b = 0; b < score.Length; b++)
            {
                (individuals * (score[b] - slope[b])).Store(tile.Score(b) + i);
                for (int a = 0; a < b; a++)
                {
                    T binomial = b == layers ? withScale[a] : default;
                    (individuals * (binomial + FromMixing(a, b))).Store(tile.Crossed(Pair(a, b)) + i);
                }

                // The share's own information is the second class's variance among the seen, less that given a history.
                T own =
                    b > layers
                        ? (slope[b] * (T.Of(1) - slope[b])) - (posterior[0] * posterior[1])
                        : curvature[b] + FromMixing(b, b);
                (individuals * own).Store(tile.Curvature(b) + i);
            }
        }

        [MethodImpl(Jit.Inline)]
        private T OfHistory(Span<T> p, Span<T> q)
        {
            T chance = T.Of(1);
            for (int k = 0; k < layers; k++)
                chance *= T.IfPositive(successes[k], p[k], T.IfPositive(trials[k], q[k], T.Of(1)));
            return chance;
        }

        [MethodImpl(Jit.Hot)]
        private void AddClass(int c, T m, Span<T> p, Span<T> q)
        {
            T a = posterior[c];
            T rootOfA = T.Sqrt(a);
            T rootOfM = T.Sqrt(m);
            T node = T.Of(mixing.Nodes[c]);
            T allScores = default;
            T allChances = default;
            for (int k = 0; k < layers; k++)
            {
                T s = successes[k] - (trials[k] * p[k]);
                T first = k < lists ? p[k] : default;
                T binomial = ((a * trials[k] * p[k]) + (m * first)) * q[k];
                score[k] += a * s;
                slope[k] += m * first;
                curvature[k] += binomial;
                withScale[k] += node * binomial;
                curvature[layers] += node * node * binomial;
                roots[(k * Width) + (2 * c)] = rootOfA * s;
                roots[(k * Width) + (2 * c) + 1] = rootOfM * first;
                allScores += s;
                allChances += first;
            }

            score[layers] += a * node * allScores;
            slope[layers] += m * node * allChances;
            roots[(layers * Width) + (2 * c)] = rootOfA * node * allScores;
            roots[(layers * Width) + (2 * c) + 1] = rootOfM * node * allChances;
        }

        // The logit of the share multiplies the second class's weight, in A and in φ alike.
        private void AddShare(T amongSeen, T m)
        {
            int share = layers + 1;
            score[share] = posterior[1];
            slope[share] = amongSeen;
            Span<T> own = roots.Slice(share * Width, Width);
            own.Clear();
            own[2] = T.Sqrt(posterior[1]);
            own[3] = default(T) - T.Sqrt(m);
        }

        // The information between two predictors, but for the binomial curvatures.
        [MethodImpl(Jit.Inline)]
        private T FromMixing(int a, int b)
        {
            ReadOnlySpan<T> first = roots.Slice(a * Width, Width);
            ReadOnlySpan<T> second = roots.Slice(b * Width, Width);
            T ofHistory = default;
            T ofSeen = slope[a] * slope[b];
            for (int j = 0; j < first.Length; j += 2)
            {
                ofHistory = T.MultiplyAdd(first[j], second[j], ofHistory);
                ofSeen = T.MultiplyAdd(first[j + 1], second[j + 1], ofSeen);
            }
            return (score[a] * score[b]) - ofHistory - ofSeen;
        }
    }
}
