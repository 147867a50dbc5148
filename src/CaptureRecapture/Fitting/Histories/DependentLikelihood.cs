namespace CaptureRecapture;

/// <summary>
/// Zwane and van der Heijden's multinomial logit: the Huggins/Alho likelihood, with predictors for sets of lists too.
/// </summary>
internal sealed class DependentLikelihood : LogitLikelihood
{
    private readonly HistoryTerm[] terms;
    private readonly DependentKernel kernel;

    /// <param name="data">The rows.</param>
    /// <param name="design">A predictor for each term.</param>
    /// <param name="terms">Each list, and then the sets of lists.</param>
    public DependentLikelihood(CaptureData data, Design design, HistoryTerm[] terms)
        : base(data, design)
    {
        this.terms = terms;
        Groups = EnumeratedGroup.Of(terms);
        kernel = new DependentKernel(Groups);
    }

    public EnumeratedGroup[] Groups { get; }

    public override bool IsOfHistories => true;

    // With no dependence this is the Huggins likelihood, so their criteria can be compared.
    public override string Basis => nameof(HugginsLikelihood);

    public override RowKernel Kernel => kernel;

    public override RowKernel UnseenKernel => new DependentKernel.Unseen(kernel);

    public override string WhyUnbounded =>
        Data.HasNoOverlap
            ? HugginsLikelihood.NoOverlap
            : "the lists that are taken as independent do not overlap, in all or part of the population";

    public override Response[] Responses(double[]? counts) =>
        [new Response(counts), .. terms.Select(term => term.Response(Data.Histories, counts))];

    public override double Weight(int row, double[][] logits) => 1 / ChancesAt(row, logits).Seen;

    public override double OnList(int row, int list, double[][] logits) => ChancesAt(row, logits).Means()[list];

    public override IHistorySampler CreateSampler() => new DependentSampler(this);

    public override IGenerators Cone(Response[] responses, bool[] free) => new HistoryCone(this, responses, free);

    // A direction that never lowers the likelihood keeps the histories seen among the likeliest, so their terms say
    // what becomes of the row's odds of being seen.
    public override IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits)
    {
        var chances = new HistoryChances(Groups);
        for (int row = 0; row < Design.Rows; row++)
        {
            if (responses[0].At(row) == 0)
                continue;

            chances.Set(row, logits);
            yield return (Contrast.Of(row, MeanTerms(responses, row)), chances.LogitSeen);
        }
    }

    /// <summary>The mean of each term over a row's individuals.</summary>
    public double[] MeanTerms(Response[] responses, int row) =>
        Vectors.Generate(terms.Length, a => responses[1 + a].At(row) / responses[0].At(row));

    private HistoryChances ChancesAt(int row, double[][] logits)
    {
        var chances = new HistoryChances(Groups);
        chances.Set(row, logits);
        return chances;
    }
}
