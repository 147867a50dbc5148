namespace CaptureRecapture;

/// <summary>A workspace for finding the posterior's peak under one choice of the prior after another.</summary>
internal sealed class PeakFinder
{
    /// <summary>The gain at which the solver stops. The draws' weights make up for what is left.</summary>
    public const double Tolerance = 1e-2;

    // A choice with less than this share of the likeliest's evidence cannot move a limit, and is left out.
    private const double LeastEvidence = 1e-5;

    private readonly WorkingLikelihood likelihood;
    private readonly NewtonSolver solver;
    private readonly DrawBlock block;
    private readonly int size;

    public PeakFinder(StudyLikelihood study, BatchRows rows, Targets targets, CancellationToken cancellationToken)
    {
        size = study.Terms.Size;
        likelihood = rows.Likelihood;
        block = new DrawBlock(study.Terms, rows, targets);
        solver = new NewtonSolver(size) { Penalty = new double[size * size], CancellationToken = cancellationToken };
        study.Whole.Centre.CopyTo(solver.Coefficients, 0);
    }

    /// <summary>The peaks that matter, the likeliest first. Null if the solver fails at any.</summary>
    public Peak[]? FindAll(IEnumerable<NormalPrior> priors)
    {
        List<Peak> peaks = [];
        foreach (NormalPrior prior in priors)
        {
            if (Find(prior) is not { } peak)
                return null;
            peaks.Add(peak);
        }

        double least = peaks.Max(peak => peak.LogEvidence) + Math.Log(LeastEvidence);
        return
        [
            .. peaks
                .Where(peak => peak.LogEvidence > least)
                .OrderByDescending(peak => peak.LogEvidence)
                .Select(WithSlopes),
        ];
    }

    // It starts from the last peak found.
    private Peak? Find(NormalPrior prior)
    {
        prior.Precision(solver.Penalty!);
        if (solver.Maximise(likelihood, Tolerance) != NewtonOutcome.Converged)
            return null;

        double[][] axes = solver.Factor.InverseRoot();
        double logVolume = axes.Select((axis, j) => Math.Log(axis[j])).Sum();
        var peak = new Peak(prior, [.. solver.Coefficients], axes, logVolume);
        for (int draw = 0; draw < DrawBlock.Size; draw++)
            block.Set(draw, peak, new double[size]);
        block.Evaluate();
        return peak with { LogEvidence = block.LogDensity(0), LogUnseen = Math.Log(block.Unseen.Mean(0)) };
    }

    private Peak WithSlopes(Peak peak)
    {
        const double Step = 0.01;
        double[] slopes = new double[size];
        double[] standard = new double[size];
        for (int first = 0; first < size; first += DrawBlock.Size)
        {
            int count = Math.Min(DrawBlock.Size, size - first);
            for (int draw = 0; draw < count; draw++)
            {
                standard[first + draw] = Step;
                block.Set(draw, peak, standard);
                standard[first + draw] = 0;
            }

            block.Evaluate();
            for (int draw = 0; draw < count; draw++)
                slopes[first + draw] = (Math.Log(block.Unseen.Mean(draw)) - peak.LogUnseen) / Step;
        }
        return peak with { Slopes = slopes };
    }
}
