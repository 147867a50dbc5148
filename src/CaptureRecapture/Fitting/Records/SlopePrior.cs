namespace CaptureRecapture;

/// <summary>The optional normal prior on the slopes of standardised columns.</summary>
internal static class SlopePrior
{
    // A narrower prior is only a roundabout way to leave the slopes out, and its precision swamps the arithmetic.
    private const double SmallestSd = 1e-6;

    public static double? Check(double? sd, string option) =>
        Require.That(
            sd is null or (>= SmallestSd and < double.PositiveInfinity),
            sd,
            option,
            "a positive number such as 1, or unset for no prior"
        );

    public static string Describe(double? sd) => sd is null ? "" : $", prior sd {Show.Exact(sd.Value)} on slopes";

    /// <summary>
    /// The prior's precision for each internal coefficient. A column is standardised over the individuals and the lists
    /// that it applies to, or, if it is the same for everyone, over the lists.
    /// </summary>
    public static double[] Precisions(Design design, double[]? counts, double sd)
    {
        var moments = new (double Weight, double Sum, double Squares)[design.Size];
        double individuals = counts is null ? design.Rows : Vectors.Sum(counts);
        foreach (Slot slot in design.Slots.Where(slot => !slot.IsOffset))
        {
            // A column that is the same for everyone varies only between the lists, so its zeros count.
            double[] loading = design.Channels[slot.Channel];
            double[] applied = slot.Feature == Feature.One ? loading : Array.FindAll(loading, value => value != 0);
            double sum = applied.Sum();
            double squares = applied.Sum(value => value * value);
            for (int row = 0; row < design.Rows; row++)
            {
                int column = slot.Coefficients[slot.Feature.LevelAt(row)];
                if (column < 0)
                    continue;
                double value = slot.Feature.At(row);
                double count = counts?[row] ?? 1;
                moments[column].Sum += count * value * sum;
                moments[column].Squares += count * value * value * squares;
            }

            foreach (int column in slot.Coefficients.Where(column => column >= 0))
                moments[column].Weight += individuals * applied.Length;
        }

        // The variance has n − 1 as its divisor, as R's scale() has.
        double correction = individuals / Math.Max(1, individuals - 1);
        var precisions = new double[design.Size];
        for (int column = 0; column < precisions.Length; column++)
        {
            (double weight, double sum, double squares) = moments[column];
            if (design.BlockOfColumn[column].IsIntercept || weight == 0)
                continue;
            double variance = Math.Max(0, (squares / weight) - Math.Pow(sum / weight, 2));
            precisions[column] = correction * variance / (sd * sd);
        }

        return precisions;
    }
}
