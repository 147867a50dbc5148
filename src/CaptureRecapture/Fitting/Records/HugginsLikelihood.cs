namespace CaptureRecapture;

/// <summary>The Huggins/Alho conditional likelihood of a data set.</summary>
internal sealed class HugginsLikelihood(CaptureData data, Design design) : LogitLikelihood(data, design)
{
    public int Lists => Data.ListNames.Length;

    public bool Behavioural => Design.Predictors > Lists;

    public override RowKernel Kernel => new HugginsKernel(Lists, Behavioural);

    public override RowKernel UnseenKernel => new HugginsUnseenKernel(Lists);

    public override RowKernel? ExpectedKernel =>
        Behavioural ? new HugginsKernel(Lists, behavioural: true, expected: true) : null;

    public override string WhyUnbounded =>
        Data.Histories.All(ulong.IsPow2) && !Behavioural
            ? "nobody is on more than one list, so the lists do not overlap"
        : Behavioural ? "the first captures do not fall off over the occasions, in all or part of the population"
        : "the lists do not overlap in some part of the population";

    public override Response[] Responses(double[]? counts) =>
        [
            new Response(counts),
            .. Enumerable.Range(0, Lists).Select(k => new Response(counts, Data.Histories, 1UL << k, 1UL << k)),
            .. Enumerable
                .Range(0, Behavioural ? Lists : 0)
                .Select(k => new Response(counts, Data.Histories, (2UL << k) - 1, 1UL << k)),
        ];

    public override double Weight(int row, double[][] logits)
    {
        double detection = 0;
        for (int k = 0; k < Lists; k++)
            detection += (1 - detection) * LaneMath.Logistic(logits[k][row]);
        return 1 / detection;
    }

    public override HistorySampler CreateSampler() => new(this);

    // A history must stay among the likeliest. For one with several captures that fixes the sign of every list's
    // change; a single capture need only keep ahead of the other lists.
    public override IEnumerable<Contrast> Constraints(Response[] responses)
    {
        for (int row = 0; row < Design.Rows; row++)
        {
            double individuals = responses[0].At(row);
            bool single = Enumerable.Range(1, Lists).Sum(r => responses[r].At(row)) == individuals;
            for (int k = 0; k < Lists; k++)
            {
                double caught = responses[1 + k].At(row);
                if (caught < individuals)
                    yield return new Contrast(row, -1, k);
                for (int other = 0; other < Lists && caught > 0; other++)
                {
                    if (single != (other == k))
                        yield return new Contrast(row, k, single ? other : -1);
                }
            }
        }
    }

    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        for (int row = 0; row < Design.Rows && !Behavioural; row++)
        {
            int list = 0;
            int rivals = 0;
            for (int k = 1; k < Lists; k++)
                list = logits[k][row] > logits[list][row] ? k : list;
            for (int k = 0; k < Lists; k++)
                rivals += k != list && logits[k][row] > Math.Min(0, logits[list][row]) - 10 ? 1 : 0;
            if (rivals == 0 && responses[0].At(row) > 0)
                yield return (new Contrast(row, list, -1), logits[list][row]);
        }
    }
}
