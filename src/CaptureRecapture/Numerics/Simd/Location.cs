namespace CaptureRecapture;

/// <summary>What a design subtracts from a column, and then divides it by, to condition the arithmetic.</summary>
internal readonly record struct Location(double Centre, double Scale)
{
    // Nothing but rounding depends on the location, so a sample of the rows will do.
    private const int SampleSize = 1024;

    public static readonly Location Unchanged = new(0, 1);

    /// <summary>The mean (if <paramref name="centred"/>) of some arrays together, and their spread about it.</summary>
    public static Location Of(double[][] columns, int rows, bool centred)
    {
        if (columns.Length == 0)
            return Unchanged;

        // An odd stride does not fall in step with rows that alternate.
        int stride = Math.Max(1, rows / SampleSize) | 1;
        return Measure(columns, rows, centred, stride);
    }

    private static Location Measure(double[][] columns, int rows, bool centred, int stride)
    {
        double origin = centred ? columns[0][0] : 0;
        double sum = 0;
        double longest = 0;
        double count = 0;
        bool isIndicator = true;
        foreach (double[] values in columns)
        {
            for (int row = 0; row < rows; row += stride)
            {
                sum += values[row] - origin;
                longest = Math.Max(longest, Math.Abs(values[row] - origin));
                isIndicator &= values[row] is 0 or 1;
                count++;
            }
        }

        // A sample that does not vary says nothing of the other rows.
        if (longest == 0 && stride > 1)
            return Measure(columns, rows, centred, stride: 1);

        // Indicators keep their scale: a step in their coefficient is then a step in the predictor, however rare they
        // are.
        if (isIndicator)
            return Unchanged;
        if (longest == 0)
            return new Location(origin, 1);

        double mean = centred ? origin + (sum / count) : 0;
        double squares = 0;
        foreach (double[] values in columns)
        {
            for (int row = 0; row < rows; row += stride)
            {
                // Dividing first keeps the squares of huge or tiny values in range.
                double deviation = (values[row] - mean) / longest;
                squares += deviation * deviation;
            }
        }

        return new Location(mean, longest * Math.Sqrt(squares / count));
    }
}
