using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The sums over classes that <see cref="MixedKernel"/> needs, for one vector of rows.</summary>
/// <remarks>
/// Let a be a class's share of A and s its score, and m its missed share over φ and p its chances of first capture. The
/// score is s̄ − ḡ, with s̄ = Σas and ḡ = Σmp. The observed information is the classes' binomial curvatures, less Σassᵀ
/// and Σmppᵀ, plus s̄s̄ᵀ − ḡḡᵀ. The scale moves every logit of a class by its node, so its entries are sums over
/// layers.
/// </remarks>
internal readonly unsafe ref struct ClassSums<T>
    where T : struct, ILanes<T>
{
    private readonly Mixing mixing;
    private readonly LayerKinds kinds;

    // For each layer: 1 if the row was caught there, and 1 if it was at risk and was missed.
    private readonly Span<T> hits;
    private readonly Span<T> misses;

    // For each kind: the layers in which the row was at risk, and those in which it was caught.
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

    public ClassSums(Mixing mixing, LayerKinds kinds, scoped ref Span<T> memory)
    {
        this.mixing = mixing;
        this.kinds = kinds;
        int predictors = kinds.Predictors.Length;
        hits = ClassChances<T>.Take(ref memory, kinds.OfLayer.Length);
        misses = ClassChances<T>.Take(ref memory, kinds.OfLayer.Length);
        trials = ClassChances<T>.Take(ref memory, kinds.Count);
        successes = ClassChances<T>.Take(ref memory, kinds.Count);
        posterior = ClassChances<T>.Take(ref memory, mixing.Nodes.Length);
        score = ClassChances<T>.Take(ref memory, predictors);
        slope = ClassChances<T>.Take(ref memory, predictors);
        curvature = ClassChances<T>.Take(ref memory, predictors);
        withScale = ClassChances<T>.Take(ref memory, predictors);
        roots = ClassChances<T>.Take(ref memory, predictors * Width);
    }

    private int Width => 2 * posterior.Length;

    // The positions of the mixing's own predictors.
    private int Scale => trials.Length;

    private int Share => trials.Length + 1;

    public static int Size(Mixing mixing, LayerKinds kinds) =>
        (2 * (kinds.OfLayer.Length + kinds.Count))
        + mixing.Nodes.Length
        + (kinds.Predictors.Length * (4 + (2 * mixing.Nodes.Length)));

    [MethodImpl(Jit.Hot)]
    public void LoadHistories(in Tile tile, nint i)
    {
        trials.Clear();
        successes.Clear();

        // With no layers for recaptures, nobody counts as marked.
        int lists = kinds.Lists;
        T marked = default;
        for (int k = 0; k < lists; k++)
        {
            T caught = T.Load(tile.Response(1 + k) + i);
            AddLayer(k, T.Of(1) - marked, caught);
            if (hits.Length == lists)
                continue;
            if (k > 0)
                AddLayer(lists + k - 1, marked, caught);
            marked += hits[k];
        }
    }

    /// <summary>Sums over the classes, and gives one individual's log-likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    public T AddClasses(in ClassChances<T> chances)
    {
        for (int c = 0; c < posterior.Length; c++)
            posterior[c] = chances.Shares[c] * OfHistory(chances.On(c), chances.Off(c));
        T history = ClassChances<T>.Sum(posterior);
        T perHistory = T.Of(1) / history;
        T perSeen = T.Of(1) / ClassChances<T>.Sum(chances.Seen);

        score.Clear();
        slope.Clear();
        curvature.Clear();
        withScale.Clear();
        for (int c = 0; c < posterior.Length; c++)
        {
            posterior[c] *= perHistory;
            AddClass(c, chances.Missed[c] * perSeen, chances.On(c), chances.Off(c));
        }
        if (mixing.FitsShare)
            AddShare(chances.Seen[1] * perSeen, chances.Missed[1] * perSeen);
        return LaneMath.Log(history * perSeen);
    }

    [MethodImpl(Jit.Hot)]
    public void Store(in Tile tile, nint i, T individuals)
    {
        for (int b = 0; b < score.Length; b++)
        {
            (individuals * (score[b] - slope[b])).Store(tile.Score(kinds.Predictors[b]) + i);
            for (int a = 0; a < b; a++)
            {
                T binomial = b == Scale ? withScale[a] : default;
                (individuals * (binomial + FromMixing(a, b))).Store(tile.Crossed(MixedKernel.Pair(a, b)) + i);
            }

            // The share's own information is the second class's variance among the seen, less that given a history.
            T own =
                b == Share
                    ? (slope[b] * (T.Of(1) - slope[b])) - (posterior[0] * posterior[1])
                    : curvature[b] + FromMixing(b, b);
            (individuals * own).Store(tile.Curvature(kinds.Predictors[b]) + i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void AddLayer(int layer, T atRisk, T caught)
    {
        hits[layer] = atRisk * caught;
        misses[layer] = atRisk - hits[layer];
        trials[kinds.OfLayer[layer]] += atRisk;
        successes[kinds.OfLayer[layer]] += hits[layer];
    }

    [MethodImpl(Jit.Inline)]
    private T OfHistory(Span<T> p, Span<T> q)
    {
        int[] kindOf = kinds.OfLayer;
        T chance = T.Of(1);
        for (int layer = 0; layer < kindOf.Length; layer++)
        {
            int k = kindOf[layer];
            chance *= T.IfPositive(hits[layer], p[k], T.IfPositive(misses[layer], q[k], T.Of(1)));
        }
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
        for (int k = 0; k < trials.Length; k++)
        {
            T s = successes[k] - (trials[k] * p[k]);
            T first = T.Of(kinds.Firsts[k]) * p[k];
            T binomial = ((a * trials[k] * p[k]) + (m * first)) * q[k];
            score[k] += a * s;
            slope[k] += m * first;
            curvature[k] += binomial;
            withScale[k] += node * binomial;
            curvature[Scale] += node * node * binomial;
            roots[(k * Width) + (2 * c)] = rootOfA * s;
            roots[(k * Width) + (2 * c) + 1] = rootOfM * first;
            allScores += s;
            allChances += first;
        }

        score[Scale] += a * node * allScores;
        slope[Scale] += m * node * allChances;
        roots[(Scale * Width) + (2 * c)] = rootOfA * node * allScores;
        roots[(Scale * Width) + (2 * c) + 1] = rootOfM * node * allChances;
    }

    // The logit of the share multiplies the second class's weight, in A and in φ alike.
    private void AddShare(T amongSeen, T m)
    {
        score[Share] = posterior[1];
        slope[Share] = amongSeen;
        Span<T> own = roots.Slice(Share * Width, Width);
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
