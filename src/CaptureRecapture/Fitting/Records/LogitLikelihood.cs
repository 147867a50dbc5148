namespace CaptureRecapture;

/// <summary>
/// A likelihood over records whose estimate is a sum of inverse probabilities. Its predictors are logits or, for one
/// list, logarithms. Response 0 is the number of individuals.
/// </summary>
internal abstract class LogitLikelihood(CaptureData data, Design design)
{
    public CaptureData Data { get; private set; } = data;

    public Design Design { get; private set; } = design;

    /// <summary>For each predictor, 1 in the rows that it applies to; or null for all.</summary>
    public Response[]? InPlay { get; init; }

    /// <summary>The log-likelihood, less the <see cref="Constant"/>.</summary>
    public abstract RowKernel Kernel { get; }

    /// <summary>The part of the log-likelihood that no coefficient bears on.</summary>
    public virtual double Constant => 0;

    public virtual bool IsConcave => ExpectedKernel is null;

    /// <summary>Whether its model can have a prior on the slopes, so that advice may name one.</summary>
    public virtual bool TakesPrior => true;

    /// <summary>
    /// The number unseen as the value, its variance as the spare and, when the value is asked for, its gradient as the
    /// score.
    /// </summary>
    public abstract RowKernel UnseenKernel { get; }

    /// <summary>
    /// A kernel with the scores of <see cref="Kernel"/> and, when no value is asked for, the number unseen in its
    /// place; or null. It makes the replicates of a large fit faster.
    /// </summary>
    public virtual RowKernel? ScoreAndUnseenKernel => null;

    /// <summary>How many responses, from the first, <see cref="UnseenKernel"/> reads.</summary>
    public virtual int UnseenResponses => 1;

    /// <summary>
    /// Whether <see cref="UnseenKernel"/> gives, as the curvature, the covariance of the total with the score.
    /// </summary>
    public virtual bool HasCovariance => false;

    /// <summary>For a weighted likelihood, the kernel whose information is the score's variance.</summary>
    public virtual RowKernel? SandwichKernel => null;

    /// <summary>
    /// For a likelihood that is not concave, the kernel of its expected information. Along a ridge of maxima that is
    /// singular, whereas the observed information keeps a little curvature from the solver's distance to the ridge.
    /// </summary>
    public virtual RowKernel? ExpectedKernel => null;

    /// <summary>Whether it is the likelihood of whole histories, given that the individuals were seen.</summary>
    public virtual bool IsOfHistories => false;

    /// <summary>Names the kind of likelihood, for comparing criteria.</summary>
    public virtual string Basis => GetType().Name;

    /// <summary>The number of individuals in the likelihood.</summary>
    public virtual double SampleSize => Data.Observed;

    /// <summary>What in the data makes the estimate unbounded, for the reason given to the user.</summary>
    public abstract string WhyUnbounded { get; }

    /// <summary>
    /// The kernel's responses for the observed histories with these counts (null for ones), which they read in place.
    /// </summary>
    public abstract Response[] Responses(double[]? counts);

    /// <summary>The terms that call for several starts, given the coefficients that are not aliased.</summary>
    public virtual OptionalTerm[] OptionalTerms(int[] active) => [];

    /// <summary>
    /// The contrasts that no direction of ever-rising likelihood can lower. It is needed only if a row is doubtful.
    /// </summary>
    /// <param name="responses">The counts that were fitted.</param>
    /// <param name="free">Which coefficients can run to infinity.</param>
    public virtual IGenerators Cone(Response[] responses, bool[] free) => new RecessionCone(Design, [], free);

    /// <summary>
    /// The rows whose weight hangs on one probability that their own outcome does not pin down, each with its logit.
    /// </summary>
    public virtual IEnumerable<(Contrast Predictor, double Logit)> Doubtful(Response[] responses, double[][] logits) =>
        [];

    /// <summary>A row's weight in the total, from its logits.</summary>
    public abstract double Weight(int row, double[][] logits);

    /// <summary>A row's chance of being on a list, in a likelihood of histories.</summary>
    public virtual double OnList(int row, int list, double[][] logits) => LaneMath.Logistic(logits[list][row]);

    /// <summary>A workspace that generates captures from a fit, or null if the model cannot.</summary>
    public virtual IHistorySampler? CreateSampler() => null;

    /// <summary>Whether a block's coefficients bear on the chance of being seen at all.</summary>
    public virtual bool BearsOnTotal(DesignBlock block) => true;

    /// <summary>The same likelihood, on another design of the same model, and on that design's rows.</summary>
    public LogitLikelihood On(CaptureData rows, Design other)
    {
        var copy = (LogitLikelihood)MemberwiseClone();
        copy.Data = rows;
        copy.Design = other;
        return copy;
    }

    protected static double[] PredictorsOf(int row, double[][] logits) =>
        Array.ConvertAll(logits, predictor => predictor[row]);
}
