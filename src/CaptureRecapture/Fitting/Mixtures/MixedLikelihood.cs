namespace CaptureRecapture;

/// <summary>
/// The Huggins/Alho likelihood with an effect that is not observed, which all of an individual's captures share.
/// </summary>
/// <param name="data">The rows.</param>
/// <param name="design">The layers, and then the mixing's own predictors.</param>
/// <param name="mixing">How the effect is spread.</param>
internal sealed class MixedLikelihood(CaptureData data, Design design, Mixing mixing)
    : LogitLikelihood(data, design),
        IOutcomeModel
{
    public Mixing Mixing => mixing;

    public int Lists => Data.ListNames.Length;

    /// <summary>The lists' layers, and any for recaptures.</summary>
    public int Layers => Design.Predictors - mixing.Parameters;

    public override bool IsOfHistories => true;

    public override bool IsConcave => false;

    // With no heterogeneity this is the Huggins likelihood, so their criteria can be compared.
    public override string Basis => nameof(HugginsLikelihood);

    public override RowKernel Kernel => new MixedKernel(mixing, new LayerKinds(Design, Lists, mixing));

    public override RowKernel UnseenKernel => new MixedKernel.Unseen(mixing, new LayerKinds(Design, Lists, mixing));

    public override string WhyUnbounded =>
        Data.HasNoOverlap
            ? HugginsLikelihood.NoOverlap
            : "the chance of capture runs to zero for a part of the population, which could then be of any size";

    public override Response[] Responses(double[]? counts) =>
        [new Response(counts), .. Vectors.Generate(Lists, k => new Response(null, Data.Histories, 1UL << k, 1UL << k))];

    public override double Weight(int row, double[][] logits) => 1 / Seen(PredictorsOf(row, logits));

    public override double OnList(int row, int list, double[][] logits) =>
        mixing.Chance(PredictorsOf(row, logits), list..(list + 1));

    public override OptionalTerm[] OptionalTerms(int[] active) => [new MixingStarts(this, active).Term()];

    public double Seen(ReadOnlySpan<double> predictors) => mixing.Chance(predictors, ..Lists);

    public void Draw(ReadOnlySpan<double> predictors, double size, RandomStream random, Dictionary<ulong, double> seen)
    {
        Span<double> chances = stackalloc double[Layers];
        double shareLeft = 1;
        for (int c = 0; c < mixing.Nodes.Length && size > 0; c++)
        {
            double share = mixing.Share(c, predictors);
            double members = random.Binomial(size, share < shareLeft ? share / shareLeft : 1);
            size -= members;
            shareLeft -= share;
            if (members == 0)
                continue;

            for (int k = 0; k < chances.Length; k++)
                chances[k] = LaneMath.Logistic(predictors[k] + mixing.Shift(c, predictors));
            Split(chances, 0, 0, members, random, seen);
        }
    }

    // Those who share a history up to some list are split by each later one. The caught go on in a call of their own.
    private void Split(
        ReadOnlySpan<double> chances,
        int list,
        ulong history,
        double size,
        RandomStream random,
        Dictionary<ulong, double> seen
    )
    {
        for (; list < Lists && size > 0; list++)
        {
            int layer = history != 0 && Layers > Lists ? Lists + list - 1 : list;
            double caught = random.Binomial(size, chances[layer]);
            if (caught > 0)
                Split(chances, list + 1, history | (1UL << list), caught, random, seen);
            size -= caught;
        }

        if (size > 0 && history != 0)
            seen[history] = seen.GetValueOrDefault(history) + size;
    }
}
