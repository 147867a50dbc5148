namespace CaptureRecapture;

/// <summary>
/// The census weight's grouped jackknife. Each group in turn leaves the regressions, and the weights are summed over
/// all the census's records again. Scaling up the other groups' survey weights would change no coefficient.
/// </summary>
/// <remarks>
/// That varies only the coefficients. Which units were counted is chance too, so a subgroup or a sum also gets
/// Σ v·(z − z̄)², where v is <see cref="CensusLikelihood.VarianceOfCounting"/> and z a record's value. The mean z̄,
/// weighted by v, is taken out because the regressions' intercepts follow the overall share counted. So the
/// population's own variance is the jackknife's alone.
/// </remarks>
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

        /// <summary>After a fit with variances: each target's, by Satterthwaite's rule.</summary>
        public double[] DegreesOfFreedom { get; } = new double[targets.Count];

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
            AddVarianceOfCounting(counts, coefficients, result);
        }

        public override void Simulate(RandomStream random, Replicate result) => throw new NotSupportedException();

        public override Refitter CreateInner() => jackknife.CreateWorkspace(targets, cancellationToken);

        private void AddVarianceOfCounting(double[] counts, double[] coefficients, Replicate result)
        {
            Array.Fill(DegreesOfFreedom, Math.Max(1, groups.Count - 1));
            if (targets.Count == 1)
                return;

            var likelihood = (CensusLikelihood)jackknife.Solution.Likelihood;
            double[][] logits = likelihood.Design.Predict(coefficients);
            double[] sums = new double[targets.Count];
            double[] squares = new double[targets.Count];
            double[] fourths = new double[targets.Count];
            for (int row = 0; row < counts.Length; row++)
            {
                double variance = likelihood.VarianceOfCounting(row, logits);
                targets.Add(row, counts[row] * variance, sums);
                targets.Add(row, counts[row] * variance, squares, power: 2);
                targets.Add(row, counts[row] * variance * variance, fourths, power: 4);
            }

            for (int target = 1; target < targets.Count && sums[0] > 0; target++)
            {
                double ofJackknife = result.Variance[target];
                double ofCounting = squares[target] - (sums[target] * sums[target] / sums[0]);
                if (!(ofCounting > 0))
                    continue;

                // A sum of squares that a few large records dominate has about as few degrees of freedom.
                double ofCountingFreedom = squares[target] * squares[target] / fourths[target];
                double doubt =
                    (ofJackknife * ofJackknife / DegreesOfFreedom[target])
                    + (ofCounting * ofCounting / ofCountingFreedom);
                result.Variance[target] += ofCounting;
                DegreesOfFreedom[target] = Math.Pow(result.Variance[target], 2) / doubt;
            }
        }

        private void Fit(double[] counts, double[] regressed, Replicate result, bool exactly)
        {
            fitter.Objective.Responses = ((CensusLikelihood)jackknife.Solution.Likelihood).Responses(counts, regressed);
            jackknife.Solution.Start.CopyTo(fitter.Solver.Coefficients, 0);
            fitter.Maximise(exactly);
            fitter.Summarise(result);
        }
    }
}
