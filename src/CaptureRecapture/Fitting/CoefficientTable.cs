namespace CaptureRecapture;

/// <summary>Some coefficients, and how to get their covariance, which is worked out only when it is wanted.</summary>
internal sealed record CoefficientTable(Coefficient[] Rows, Func<double[,]> Covariance)
{
    /// <summary>A matrix from each pair's covariance, with NaN for a coefficient that has no finite value.</summary>
    public static double[,] Matrix(Coefficient[] rows, Func<int, int, double> covariance)
    {
        var matrix = new double[rows.Length, rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                bool isKnown = double.IsFinite(rows[i].StandardError) && double.IsFinite(rows[j].StandardError);
                matrix[i, j] = isKnown ? covariance(i, j) : double.NaN;
                matrix[j, i] = matrix[i, j];
            }
        }
        return matrix;
    }
}
