using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The census weight's regressions, side by side: a predictor for each, with no coefficient in common. Response 0 is
/// the number that the census counted. Each stage's weighted trials and successes follow.
/// </summary>
internal sealed class CensusLikelihood(
    CaptureData data,
    Design design,
    CensusStage[] stages,
    ulong[] statuses,
    double[]? weights
) : LogitLikelihood(data, design)
{
    // Beyond this logit a chance is 0 or 1 to four digits, and no longer shows that it is free to move.
    private const double SaturatedLogit = 9;

    public CensusStage[] Stages => stages;

    public override RowKernel Kernel => new Regressions();

    public override RowKernel UnseenKernel => new Unseen(stages);

    public override bool TakesPrior => false;

    public override double SampleSize { get; } =
        Enumerable.Range(0, data.RowCount).Where(row => Has(statuses[row], CensusStatus.Surveyed)).Sum(data.CountAt);

    public override string WhyUnbounded =>
        "the census counted units of a kind of which none in the survey was listed, responded or was counted";

    public override Response[] Responses(double[]? counts) => Responses(counts, counts);

    /// <summary>The responses where the regressions see only some of the counts, as in a jackknife.</summary>
    public Response[] Responses(double[]? counts, double[]? regressed)
    {
        Response With(CensusStatus status)
        {
            ulong bits = (ulong)(status | CensusStatus.Surveyed);
            return new Response(regressed, statuses, bits, bits, weights);
        }

        return
        [
            new Response(counts, statuses, (ulong)CensusStatus.Counted, (ulong)CensusStatus.Counted),
            .. stages.SelectMany(stage => new[] { With(stage.Among), With(stage.Among | stage.Outcome) }),
        ];
    }

    /// <summary>The chance that an eligible unit like this row is counted.</summary>
    public double Counted(int row, double[][] logits) => Product(row, logits, lowers: false);

    public override double Weight(int row, double[][] logits) =>
        Has(statuses[row], CensusStatus.Counted) ? Product(row, logits, lowers: true) / Counted(row, logits) : 0;

    /// <summary>
    /// What one counted unit adds to the variance of a count, if its weight w is right: w(w + 1 − 2p₄), which is
    /// w(w − 1) where all who are counted are eligible.
    /// </summary>
    /// <remarks>
    /// With the chance p₄ it is eligible and errs by w − 1, and otherwise by w. It also stands for w − p₄ units that
    /// were not counted, and each err by 1.
    /// </remarks>
    public double VarianceOfCounting(int row, double[][] logits)
    {
        double weight = Weight(row, logits);
        return weight * (weight + 1 - (2 * Product(row, logits, lowers: true)));
    }

    public override IGenerators Cone(Response[] responses, bool[] free)
    {
        IEnumerable<Contrast> Of(CensusStage stage, int k) =>
            RecessionCone.OfRegression(Design, k, responses[Trials(k)], responses[Trials(k) + 1]);

        return new RecessionCone(Design, [.. stages.SelectMany(Of)], free);
    }

    // A counted record is weighted by regressions that it may not be in. A stage that nobody in the survey failed is
    // taken to be passed by everyone, whatever its formula could make of records beyond the survey's range.
    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        for (int k = 0; k < stages.Length; k++)
        {
            Response trials = responses[Trials(k)];
            Response successes = responses[Trials(k) + 1];
            bool allPassed = Vectors.FirstPosition(Design.Rows, row => successes.At(row) < trials.At(row)) < 0;
            for (int row = 0; row < Design.Rows && !allPassed; row++)
            {
                bool isOutside = responses[0].At(row) > 0 && trials.At(row) == 0;
                if (isOutside && logits[k][row] > SaturatedLogit)
                    yield return (Contrast.Positive(row, k), logits[k][row]);
            }
        }
    }

    private static bool Has(ulong status, CensusStatus wanted) => ((CensusStatus)status).HasFlag(wanted);

    private static int Trials(int stage) => 1 + (2 * stage);

    private double Product(int row, double[][] logits, bool lowers)
    {
        double product = 1;
        for (int k = 0; k < stages.Length; k++)
            product *= stages[k].Lowers == lowers ? LaneMath.Logistic(logits[k][row]) : 1;
        return product;
    }

    private sealed unsafe class Regressions : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            tile.Fill(tile.Value, 0);
            for (int k = 0; k < tile.Predictors; k++)
                LogisticKernel.Binomial<T>(tile, k, tile.Response(Trials(k)), tile.Response(Trials(k) + 1));
        }
    }

    // What the weights add to the number counted, and its gradient. The jackknife gives the variance.
    private sealed unsafe class Unseen(CensusStage[] stages) : RowKernel
    {
        // Three chances this small still have a product that can be divided by.
        private const double Limit = 100;

        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                T counted = T.Load(tile.Response(0) + i);
                T weighted = counted;
                for (int k = 0; k < stages.Length; k++)
                {
                    // A score first holds the slope of the weight's logarithm.
                    (T p, T q) = LaneMath.Chances(LaneMath.Within(T.Load(tile.Predictor(k) + i), Limit));
                    weighted = stages[k].Lowers ? weighted * p : weighted / p;
                    (stages[k].Lowers ? q : default(T) - q).Store(tile.Score(k) + i);
                }

                for (int k = 0; k < stages.Length; k++)
                    (weighted * T.Load(tile.Score(k) + i)).Store(tile.Score(k) + i);
                (weighted - counted).Store(tile.Value + i);
            }
        }
    }
}
