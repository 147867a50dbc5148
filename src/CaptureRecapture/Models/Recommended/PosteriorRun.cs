namespace CaptureRecapture;

/// <summary>
/// Works out the posterior of some targets. Each round makes more draws than the last, from a sampler that the last one
/// improved, until their Monte Carlo error is small enough. Only the final round's draws are kept.
/// </summary>
internal sealed class PosteriorRun
{
    // The error is itself measured to about a fifth, so this keeps the true one under 2% of an interval's width.
    private const double ErrorGoal = 0.0125;

    // Within this factor of the goal, twice the draws will do.
    private const double NearlyEnough = 1.4;

    // The draws in each batch of the first round.
    private const int FirstCount = 256;

    // A batch that is worth fewer draws than the first of these understates its error. Under the second it is useless.
    private const double EnoughEffective = 100;
    private const double LeastEffective = 25;

    // While the weights leave less than this share of the draws, a better sampler gains more than many draws.
    private const double PoorEfficiency = 0.25;

    // No round takes more arithmetic than this, which is some seconds' worth; and no batch keeps more values.
    private const double MostWork = 2e10;
    private const int MostValues = 1 << 22;

    private readonly StudyLikelihood study;
    private readonly Targets targets;
    private readonly RowSampler rows;
    private readonly long seed;
    private readonly int? threads;
    private readonly CancellationToken cancellationToken;
    private readonly double[] observed;

    public PosteriorRun(
        StudyLikelihood study,
        Targets targets,
        int seed,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        this.study = study;
        this.targets = targets;
        this.seed = seed + targets.Data.Stream;
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        rows = new RowSampler(study, targets);

        observed = new double[targets.Count];
        for (int row = 0; row < targets.Data.RowCount; row++)
            targets.Add(row, targets.Data.CountAt(row), observed);
    }

    public PeakFinder CreatePeakFinder() =>
        new(study, rows.Take(new RandomStream(seed, -1)), targets, cancellationToken);

    /// <summary>Each target's estimate; or null if the draws fit the posterior too badly to give any.</summary>
    /// <param name="peaks">The posterior's peaks.</param>
    /// <param name="roughly">Whether to stop as soon as the draws are of any use, whatever their error.</param>
    public PopulationEstimate[]? Estimate(Peak[] peaks, bool roughly = false)
    {
        double work = PosteriorDraws.Batches * (study.Terms.WorkOfDraw(rows.Size) + rows.WorkOfTargets);
        double mostDraws = Math.Min(MostWork / work, MostValues / targets.Count);
        double priorShare = PriorInfluence.ShareOfVariance(peaks, targets.Data.Observed);

        var sampler = new ImportanceSampler(peaks);
        int count = FirstCount;
        for (int number = 0; ; number++)
        {
            Round round = Draw(sampler, count, number);
            double effective = round.Effective.Average();
            if (!(effective > 0))
                return null;

            PosteriorDraws[] posteriors = Vectors.Generate(targets.Count, target => new PosteriorDraws(
                round.Quantiles[target],
                IsWhole(target),
                priorShare
            ));
            double error = posteriors.Max(posterior => posterior.RelativeError());
            bool isPrecise = roughly ? effective >= LeastEffective : effective >= EnoughEffective && error <= ErrorGoal;
            if (isPrecise || 2 * count > mostDraws)
                return effective < LeastEffective ? null : [.. posteriors.Select(EstimateOf)];

            sampler = sampler.Adapted(round.Moments);
            bool isFar = error > NearlyEnough * ErrorGoal && effective >= PoorEfficiency * count;
            count *= isFar && 4 * count <= mostDraws ? 4 : 2;
        }
    }

    private bool IsWhole(int target) => target < targets.FirstSum;

    private PopulationEstimate EstimateOf(PosteriorDraws posterior, int target) =>
        PopulationEstimate.Of(observed[target], posterior, targets.Kind(target));

    private Round Draw(ImportanceSampler sampler, int count, int number)
    {
        const int Batches = PosteriorDraws.Batches;
        var round = new Round(
            Vectors.Generate(targets.Count, _ => new double[Batches][]),
            new double[Batches],
            new PeakMoments[Batches][]
        );

        void DrawBatch(int index)
        {
            var random = new RandomStream(seed, (number * Batches) + index);
            var block = new DrawBlock(study.Terms, rows.Take(random), targets);
            Batch batch = sampler.Draw(count, block, random, cancellationToken);
            round.Effective[index] = batch.Effective;
            round.Moments[index] = batch.Moments;
            for (int target = 0; target < targets.Count; target++)
            {
                double seen = observed[target];
                double[] totals = Array.ConvertAll(batch.Unseen[target], unseen => seen + unseen);
                round.Quantiles[target][index] = PosteriorDraws.Summarise(
                    totals,
                    [.. batch.Weights],
                    index,
                    IsWhole(target)
                );
            }
        }

        Workers.For(Batches, threads, _ => DrawBatch, null, cancellationToken);
        return round;
    }

    /// <summary>What is kept of each batch of a round. The quantiles are indexed [target][batch].</summary>
    private sealed record Round(double[][][] Quantiles, double[] Effective, PeakMoments[][] Moments);
}
