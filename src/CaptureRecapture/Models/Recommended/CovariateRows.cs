namespace CaptureRecapture;

/// <summary>Some individuals' covariates: how many each row stands for, and its value in each column.</summary>
internal sealed record CovariateRows(double[] Counts, double[][] Columns)
{
    public int Length => Counts.Length;
}
