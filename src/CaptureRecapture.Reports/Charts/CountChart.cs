namespace CaptureRecapture.Reports;

/// <summary>
/// Bars for data with no histories: the numbers seen so many times, or each occasion's first captures.
/// </summary>
internal static class CountChart
{
    private const int MostTimes = 15;

    public static Chart Of(CaptureData data)
    {
        if (data.Details.AreCatches)
        {
            double[] catches = Vectors.Generate(data.RowCount, row => (double)data.CountAt(row));
            const string Caption = "Each bar counts those caught for the first time in one row of the data.";
            return new Chart("First captures", Caption, data, canvas => Draw(canvas, catches, "Row"));
        }

        double most = data.Details.Times!.Max();
        var counts = new double[(int)Math.Min(MostTimes, most)];
        for (int row = 0; row < data.RowCount; row++)
            counts[Math.Min(MostTimes, data.TimesAt(row)) - 1] += data.CountAt(row);
        string caption =
            "Each bar counts the individuals seen so many times."
            + (most > MostTimes ? " The last takes in all those seen more often." : "");
        return new Chart("Times seen", caption, data, canvas => Draw(canvas, counts, "Times seen"));
    }

    private static void Draw(Canvas canvas, double[] counts, string title)
    {
        Axis across = Axis.Linear(title, 0.4, counts.Length + 0.6, leastStep: 1);

        // The bars' labels need room above them.
        Axis up = Axis.Linear("Individuals", 0, 1.4 * counts.Max(), leastStep: 1);
        canvas.Numbers(across, up).LabelledBars([.. counts.Select(count => (count, Show.Count(count)))]);
    }
}
