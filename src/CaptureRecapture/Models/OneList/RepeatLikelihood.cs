using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The zero-truncated likelihood of the times seen. Response 0 is the number of individuals, and response 1 how many
/// times each was seen.
/// </summary>
internal sealed class RepeatLikelihood(CaptureData data, Design design, RepeatLaw law)
    : LogitLikelihood(data, design),
        IOutcomeModel
{
    public const string NoRepeats = "nobody was seen more than once";

    // A log dispersion or a logit of inflation at which either has no effect, to the last bit.
    private const double Absent = -40;

    // A tail with less chance than this is rounding error.
    private const double NoTail = 1e-10;

    private static readonly double[] DispersionStarts = [-1.5, 0.5];
    private static readonly double[] InflationStarts = [-2, 0];

    public RepeatLaw Law => law;

    public override RowKernel Kernel => IsPlainPoisson ? new PoissonKernel() : new RepeatKernel(law);

    public override RowKernel UnseenKernel =>
        IsPlainPoisson ? new RateUnseenKernel(law.Estimator) : new RepeatKernel.Unseen(law);

    public override bool IsConcave => law.Predictors == 1;

    public override bool TakesPrior => false;

    public override double Constant
    {
        get
        {
            // The geometric's factorial cancels against its gamma function.
            if (law.Estimator == OneListEstimator.Geometric)
                return 0;

            double[] times = Data.Details.Times!;
            var frequencies = new double[(int)Vectors.Longest(times) + 1];
            for (int row = 0; row < times.Length; row++)
                frequencies[(int)times[row]] += Data.Counts?[row] ?? 1;
            return -frequencies.Select((count, y) => count * SpecialFunctions.FactorialLn(y)).Sum();
        }
    }

    public override string WhyUnbounded
    {
        get
        {
            if (Data.Details.Times!.All(times => times == 1))
                return NoRepeats;
            if (law.Dispersion is not null)
            {
                return "the fitted rates vary without limit, as they often do in a negative binomial (the geometric "
                    + "model and Chao's fix that spread), or some part of the population has no repeats";
            }

            string often = law.Kind is null ? "once" : "twice, which with inflation is what gives the rate,";
            return $"nobody was seen more than {often} in all or part of the population";
        }
    }

    private bool IsPlainPoisson => law.IsPoisson && law.Kind is null;

    public override Response[] Responses(double[]? counts) => [new Response(counts), new Response(Data.Details.Times)];

    public override double Weight(int row, double[][] logits) => 1 / Seen(PredictorsOf(row, logits));

    public override OptionalTerm[] OptionalTerms(int[] active)
    {
        List<OptionalTerm> terms = [];
        if (law.Dispersion is { } dispersion)
            terms.Add(Term(dispersion, DispersionStarts, "no-overdispersion", "overdispersion"));
        if (law.Inflation is { } inflation)
            terms.Add(Term(inflation, InflationStarts, "no-inflation", "one-inflation"));
        return [.. terms];
    }

    public double Seen(ReadOnlySpan<double> predictors) => law.At(predictors).Seen;

    public void Draw(ReadOnlySpan<double> predictors, double size, RandomStream random, Dictionary<ulong, double> seen)
    {
        RepeatChances chances = law.At(predictors);
        double left = random.Binomial(size, chances.Seen);
        double tail = 1;
        for (ulong times = 1; left > 0; times++)
        {
            double chance = chances.Next();
            bool isLast = tail - chance < NoTail || times >= RepeatRows.MostTimes;
            double drawn = isLast ? left : random.Binomial(left, chance / tail);
            if (drawn > 0)
                seen[times] = drawn;
            left -= drawn;
            tail -= chance;
        }
    }

    // The predictor's first column is its intercept.
    private OptionalTerm Term(int predictor, double[] starts, string code, string name)
    {
        int[] columns = OptionalTerm.ColumnsOf(Design, predictor);
        double[] At(double intercept) => Vectors.Generate(Design.Size, column => column == columns[0] ? intercept : 0);

        return new OptionalTerm(columns, At(Absent), Array.ConvertAll(starts, At), OptionalTerm.Unused(code, name));
    }
}
