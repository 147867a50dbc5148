namespace CaptureRecapture.Tests;

/// <summary>Checks that any likelihood over records must pass.</summary>
internal static class Likelihoods
{
    public static (double Value, double[] Score, double[] Information) At(
        this LogitLikelihood likelihood,
        double[] theta,
        int width
    )
    {
        Response[] responses = likelihood.Responses(likelihood.Data.Counts);
        return KernelTests.Evaluate(
            new RowObjective(likelihood.Design, likelihood.Kernel, responses) { Pass = { Width = width } },
            theta
        );
    }

    /// <summary>
    /// The score, the information and the total's gradient match finite differences, and the total matches the records'
    /// own weights.
    /// </summary>
    public static void ShouldBeConsistent(this LogitLikelihood likelihood, double[] theta, int width)
    {
        KernelTests.ShouldMatchDifferences(point => likelihood.At(point, width), theta);

        CaptureData data = likelihood.Data;
        double Total(int moved, double step)
        {
            double[][] logits = likelihood.Design.Predict([
                .. theta.Select((value, j) => j == moved ? value + step : value),
            ]);
            return Enumerable.Range(0, data.RowCount).Sum(row => data.CountAt(row) * likelihood.Weight(row, logits));
        }

        const double Step = 1e-5;
        var pass = new TotalsPass(likelihood, Targets.Total(data), withGradient: true) { Pass = { Width = width } };
        var result = new Replicate(1, wantsVariance: true);
        pass.Run(theta, likelihood.Responses(data.Counts), result);
        result.Total[0].Should().BeCloseTo(Total(0, 0), 1e-11);
        for (int j = 0; j < theta.Length; j++)
            pass.Gradient(0)[j].Should().BeCloseTo((Total(j, Step) - Total(j, -Step)) / (2 * Step), 1e-6);
    }
}
