namespace CaptureRecapture;

/// <summary>
/// The log-likelihood as the draws see it: −Σ log U over some rows, and a quadratic that makes it agree with the whole
/// data's at one point. Over all the rows that is exact, because the rest of the likelihood is linear. Over a sample,
/// only the terms beyond the second order are estimated, and a large study makes those tiny.
/// </summary>
internal sealed class WorkingLikelihood : IObjective
{
    private readonly RowObjective ofRows;

    /// <param name="terms">The model.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="whole">The whole data's log-likelihood, near its peak.</param>
    /// <param name="isExact">Whether the rows are all that there are.</param>
    public WorkingLikelihood(ModelTerms terms, CovariateRows rows, Expansion whole, bool isExact)
    {
        Rows = rows;
        var nobody = new Response(new double[rows.Length]);
        ofRows = new RowObjective(
            terms.Design(rows),
            terms.Kernel,
            [new Response(rows.Counts), .. terms.All.Select(_ => nobody)]
        );
        Rest = whole.Less(Expansion.Of(ofRows, whole.Centre), isExact);
    }

    public CovariateRows Rows { get; }

    /// <summary>What is added to −Σ log U.</summary>
    public Expansion Rest { get; }

    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        double value = ofRows.Evaluate(coefficients, needValue, score, information);
        return value + Rest.AddTo(coefficients, score, information);
    }
}
