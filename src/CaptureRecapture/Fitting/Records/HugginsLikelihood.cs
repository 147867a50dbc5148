namespace CaptureRecapture;

/// <summary>The Huggins/Alho conditional likelihood of a data set.</summary>
internal sealed class HugginsLikelihood(CaptureData data, Design design) : LogitLikelihood(data, design)
{
    public const string NoOverlap = "nobody is on more than one list, so the lists do not overlap";

    // A list whose logit is this far below the best list's, or below zero, adds next to nothing to the chance of being
    // seen.
    private const double NegligibleGap = 10;

    public int Lists => Data.ListNames.Length;

    /// <summary>Whether recaptures have layers of their own: for a behavioural response, or for losses.</summary>
    public bool Behavioural => Design.Predictors > Lists;

    /// <summary>Whether one capture changes the chance of later ones.</summary>
    public bool Responds { get; init; }

    public override bool IsOfHistories => true;

    public override RowKernel Kernel => new HugginsKernel(Lists, Behavioural);

    public override RowKernel UnseenKernel => new HugginsUnseenKernel(Lists);

    public override RowKernel? ScoreAndUnseenKernel =>
        Behavioural ? null : new HugginsKernel(Lists, behavioural: false) { CountsUnseen = true };

    public override RowKernel? ExpectedKernel =>
        Behavioural ? new HugginsKernel(Lists, behavioural: true, expected: true) : null;

    public override string WhyUnbounded
    {
        get
        {
            if (Data.HasNoOverlap && !Responds)
                return NoOverlap;
            return Responds
                ? "the first captures do not fall off over the occasions, in all or part of the population"
                : "the lists do not overlap in some part of the population";
        }
    }

    public override Response[] Responses(double[]? counts)
    {
        Response OnList(int k) => new(counts, Data.Histories, Mask: 1UL << k, Pattern: 1UL << k);

        // On list k, and on none before it.
        Response FirstCaught(int k) => new(counts, Data.Histories, Mask: (2UL << k) - 1, Pattern: 1UL << k);

        return
        [
            new Response(counts),
            .. Vectors.Generate(Lists, OnList),
            .. Vectors.Generate(Behavioural ? Lists : 0, FirstCaught),
        ];
    }

    public override double Weight(int row, double[][] logits)
    {
        double detection = 0;
        for (int k = 0; k < Lists; k++)
            detection += (1 - detection) * LaneMath.Logistic(logits[k][row]);
        return 1 / detection;
    }

    public override IHistorySampler CreateSampler() => new HistorySampler(this);

    // The predictors after the lists' own are for recaptures.
    public override bool BearsOnTotal(DesignBlock block) =>
        block.Parts.Any(part => part.Loading.AsSpan(0, Lists).ContainsAnyExcept(0.0));

    public override IGenerators Cone(Response[] responses, bool[] free) =>
        new RecessionCone(Design, [.. Constraints(responses)], free);

    // A history must stay among the likeliest. For one with several captures that fixes the sign of every list's
    // change; a single capture need only keep ahead of the other lists.
    public IEnumerable<Contrast> Constraints(Response[] responses)
    {
        for (int row = 0; row < Design.Rows; row++)
        {
            double individuals = responses[0].At(row);
            bool isSingleCapture = Enumerable.Range(1, Lists).Sum(r => responses[r].At(row)) == individuals;
            for (int k = 0; k < Lists; k++)
            {
                double caught = responses[1 + k].At(row);
                if (caught < individuals && Data.WasSurveyed(row, k))
                    yield return Contrast.Negative(row, k);
                if (!(caught > 0))
                    continue;
                if (!isSingleCapture)
                {
                    yield return Contrast.Positive(row, k);
                    continue;
                }

                for (int other = 0; other < Lists; other++)
                {
                    if (other != k && Data.WasSurveyed(row, other))
                        yield return new Contrast(row, Plus: k, Minus: other);
                }
            }
        }
    }

    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        if (Behavioural)
            yield break;
        for (int row = 0; row < Design.Rows; row++)
        {
            int best = LikeliestList(row, logits);
            if (responses[0].At(row) > 0 && !HasRival(best, row, logits))
                yield return (Contrast.Positive(row, best), logits[best][row]);
        }
    }

    private int LikeliestList(int row, double[][] logits)
    {
        int best = 0;
        for (int k = 1; k < Lists; k++)
        {
            if (logits[k][row] > logits[best][row])
                best = k;
        }

        return best;
    }

    private bool HasRival(int best, int row, double[][] logits)
    {
        double negligible = Math.Min(0, logits[best][row]) - NegligibleGap;
        for (int k = 0; k < Lists; k++)
        {
            if (k != best && logits[k][row] > negligible)
                return true;
        }

        return false;
    }
}
