namespace CaptureRecapture;

/// <summary>
/// The logistic regression of being seen twice, among those seen once or twice. Under a Poisson rate λ its odds are
/// λ/2, whatever is true of higher counts.
/// </summary>
internal sealed class OnesAndTwosLikelihood : LogitLikelihood
{
    /// <summary>The response that counts those seen once or twice. Response 0 counts everyone.</summary>
    public const int Trials = 1;

    private const int Successes = 2;

    // Above this logit a weight is 1 to four digits, and no longer shows that its logit is free to move.
    private const double SaturatedLogit = 1.5;

    private readonly OneListEstimator estimator;
    private readonly double[] isTrial;
    private readonly double[] isSuccess;

    public OnesAndTwosLikelihood(CaptureData data, Design design, OneListEstimator estimator)
        : base(data, design)
    {
        this.estimator = estimator;
        isTrial = Array.ConvertAll(data.Details.Times!, times => times <= 2 ? 1.0 : 0);
        isSuccess = Array.ConvertAll(data.Details.Times!, times => times == 2 ? 1.0 : 0);
        SampleSize = data.Counts is null ? Vectors.Sum(isTrial) : Vectors.Dot(data.Counts, isTrial);
    }

    public override RowKernel Kernel => new LogisticKernel(Trials, Successes);

    public override RowKernel UnseenKernel => new RateUnseenKernel(estimator);

    public override int UnseenResponses => Trials + 1;

    public override bool TakesPrior => false;

    public override double SampleSize { get; }

    public override string WhyUnbounded => "nobody was seen exactly twice, in all or part of the population";

    public override Response[] Responses(double[]? counts) =>
        [new Response(counts), new Response(counts, Weights: isTrial), new Response(counts, Weights: isSuccess)];

    public override double Weight(int row, double[][] logits)
    {
        double rate = 2 * RepeatLaw.Exp(logits[0][row]);
        return estimator == OneListEstimator.Chao
            ? 1 + (isTrial[row] / (rate + (rate * rate / 2)))
            : 1 / new RepeatChances(rate, 0, 0, false).Seen;
    }

    public override IGenerators Cone(Response[] responses, bool[] free) =>
        new RecessionCone(
            Design,
            [.. RecessionCone.OfRegression(Design, 0, responses[Trials], responses[Successes])],
            free
        );

    // Zelterman weights those seen more than twice by a regression that they are not in.
    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        for (int row = 0; estimator == OneListEstimator.Zelterman && row < Design.Rows; row++)
        {
            if (responses[0].At(row) > 0 && isTrial[row] == 0 && logits[0][row] > SaturatedLogit)
                yield return (Contrast.Positive(row, 0), logits[0][row]);
        }
    }
}
