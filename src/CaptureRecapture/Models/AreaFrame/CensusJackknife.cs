namespace CaptureRecapture;

/// <summary>
/// The census weight's grouped jackknife. Each group in turn leaves the regressions, and the weights are summed over
/// all the census's records again. Scaling up the other groups' survey weights would change no coefficient.
/// </summary>
internal sealed class CensusJackknife(LogitSolution solution, ReplicateGroups groups)
{
    public LogitSolution Solution => solution;

    public int Groups => groups.Count;

    /// <summary>What a sum of squared changes is multiplied by to give a variance. NaN with no two groups.</summary>
    public double Scale => Groups < 2 ? double.NaN : (Groups - 1.0) / Groups;

    public Workspace CreateWorkspace(Targets targets, CancellationToken cancellationToken) =>
        new(this, groups, targets, cancellationToken);

    /// <summary>
    /// One thread's workspace. A variance is NaN if leaving out some group leaves that total no value.
    /// </summary>
    public sealed class Workspace(
        CensusJackknife jackknife,
        ReplicateGroups groups,
        Targets targets,
        CancellationToken cancellationToken
    ) : Refitter
    {
        private readonly LogitFitter fitter = jackknife.Solution.CreateFitter(targets, cancellationToken);
        private readonly Replicate whole = new(targets.Count, wantsVariance: false);
        private readonly Replicate part = new(targets.Count, wantsVariance: false);
        private readonly double[] left = new double[targets.Data.RowCount];

        /// <summary>
        /// After a fit with variances: how far leaving out each group moved the solver's coefficients.
        /// </summary>
        public double[][] Changes { get; } = new double[groups.Count][];

        public override void Refit(double[] counts, Replicate result)
        {
            Fit(counts, counts, whole, exactly: result.WantsVariance);
            whole.Observed.CopyTo(result.Observed, 0);
            whole.Total.CopyTo(result.Total, 0);
            if (!result.WantsVariance || !double.IsFinite(whole.Total[0]))
                return;

            double[] coefficients = [.. fitter.Solver.Coefficients];
            Array.Fill(result.Variance, 0 * jackknife.Scale);
            for (int group = 0; group < groups.Count; group++)
            {
                groups.LeaveOut(group, counts, left);
                Fit(counts, left, part, exactly: false);
                Changes[group] = [.. fitter.Solver.Coefficients.Zip(coefficients, (now, before) => now - before)];
                for (int target = 0; target < targets.Count; target++)
                {
                    double change = part.Total[target] - whole.Total[target];
                    result.Variance[target] += double.IsFinite(change) ? jackknife.Scale * change * change : double.NaN;
                }
            }
        }

        public override void Simulate(RandomStream random, Replicate result) => throw new NotSupportedException();

        public override Refitter CreateInner() => jackknife.CreateWorkspace(targets, cancellationToken);

        private void Fit(double[] counts, double[] regressed, Replicate result, bool exactly)
        {
            fitter.Objective.Responses = ((CensusLikelihood)jackknife.Solution.Likelihood).Responses(counts, regressed);
            jackknife.Solution.Start.CopyTo(fitter.Solver.Coefficients, 0);
            fitter.Maximise(exactly);
            fitter.Summarise(result);
        }
    }
}
