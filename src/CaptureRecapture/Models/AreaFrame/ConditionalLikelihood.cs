using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The logistic regression of census capture on the survey's records, whose total is Σ 1/p over the census.
/// </summary>
/// <param name="data">The records of both lists.</param>
/// <param name="design">The census model.</param>
/// <param name="survey">The survey's position among the two lists.</param>
/// <param name="weights">Each record's weight in the regression, or null.</param>
internal sealed class ConditionalLikelihood(CaptureData data, Design design, int survey, double[]? weights)
    : LogitLikelihood(data, design)
{
    // The responses. The trials are the survey's records and the successes those in the census too, each times its
    // weight or that squared.
    private const int Individuals = 0;
    private const int InCensus = 1;
    private const int Trials = 2;
    private const int Successes = 3;
    private const int SquaredTrials = 4;
    private const int SquaredSuccesses = 5;

    // Above this logit a weight is 1 to four digits, and no longer shows that its logit is free to move.
    private const double SaturatedLogit = 9;
    private const ulong BothLists = 0b11;

    private readonly ulong surveyBit = 1UL << survey;
    private readonly ulong censusBit = 2UL >> survey;
    private readonly double[]? squares = weights?.Select(weight => weight * weight).ToArray();

    public override RowKernel Kernel => new LogisticKernel(Trials, Successes);

    public override RowKernel UnseenKernel => new Unseen();

    public override int UnseenResponses => Trials + 1;

    public override bool HasCovariance => true;

    public override RowKernel? SandwichKernel => weights is null ? null : new SquaredResiduals();

    public override double SampleSize { get; } = data.ListSize(survey);

    public override string WhyUnbounded => "the census has units of a kind of which it caught none among the survey's";

    public override Response[] Responses(double[]? counts)
    {
        Response On(ulong lists, double[]? by) => new(counts, Data.Histories, lists, lists, by);

        Response[] plain = [new Response(counts), On(censusBit, null), On(surveyBit, weights), On(BothLists, weights)];
        return squares is null ? plain : [.. plain, On(surveyBit, squares), On(BothLists, squares)];
    }

    public override double Weight(int row, double[][] logits) =>
        (Data.Histories[row] & censusBit) == 0 ? 0 : 1 / LaneMath.Logistic(logits[0][row]);

    public override IGenerators Cone(Response[] responses, bool[] free) =>
        new RecessionCone(
            Design,
            [.. RecessionCone.OfRegression(Design, 0, responses[Trials], responses[Successes])],
            free
        );

    // A record that only the census saw is weighted by the regression, but is not in it.
    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        for (int row = 0; row < Design.Rows; row++)
        {
            bool censusOnly = responses[InCensus].At(row) > 0 && responses[Trials].At(row) == 0;
            if (censusOnly && logits[0][row] > SaturatedLogit)
                yield return (Contrast.Positive(row, 0), logits[0][row]);
        }
    }

    // The total's excess over those seen is Σ (census/p − individuals). Its covariance with the score is Σ weight·(1 −
    // p)·x over the survey.
    private sealed unsafe class Unseen : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            double* score = tile.Score(0);
            double* covariance = tile.Curvature(0);
            double* unseen = tile.Value;
            double* variance = tile.Spare;
            double* individuals = tile.Response(Individuals);
            double* inCensus = tile.Response(InCensus);
            double* trials = tile.Response(Trials);

            // This leaves p in the score's column, and 1 − p in the covariance's.
            tile.Probabilities<T>(0, score, covariance);
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                T inverse = T.Of(1) / T.Load(score + i);
                T q = T.Load(covariance + i);
                T counted = T.Load(inCensus + i);
                T extra = counted * q * inverse;
                (extra + (counted - T.Load(individuals + i))).Store(unseen + i);
                (extra * inverse).Store(variance + i);
                (default(T) - extra).Store(score + i);
                (T.Load(trials + i) * q).Store(covariance + i);
            }
        }
    }

    // Its information is the middle of the sandwich: Σ weight²·(y − p)²·xxᵀ.
    private sealed unsafe class SquaredResiduals : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            double* probability = tile.Score(0);
            double* curvature = tile.Curvature(0);
            double* trials = tile.Response(SquaredTrials);
            double* successes = tile.Response(SquaredSuccesses);
            tile.Probabilities<T>(0, probability, curvature);
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                T p = T.Load(probability + i);
                T q = T.Load(curvature + i);
                T caught = T.Load(successes + i);
                T.MultiplyAdd(caught, q * q, (T.Load(trials + i) - caught) * p * p).Store(curvature + i);
            }
        }
    }
}
