namespace CaptureRecapture;

/// <summary>The optional normal prior on the slopes of standardised columns.</summary>
internal static class SlopePrior
{
    public static double? Check(double? sd) =>
        sd is null or (>= 1e-6 and < double.PositiveInfinity)
            ? sd
            : throw new ArgumentException(
                "The prior's standard deviation must be a positive number, such as 1, but is "
                    + $"{Show.Exact(sd.Value)}. Leave it unset for no prior."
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
            double[] loading = design.Channels[slot.Channel];
            double[] applied = slot.Feature == Feature.One ? loading : Array.FindAll(loading, value => value != 0);
            double sum = applied.Sum();
            double squares = applied.Sum(value => value * value);
            for (int row = 0; row < design.Rows; row++)
            {
                if (slot.Coefficients[slot.Feature.LevelAt(row)] is not (>= 0 and var column))
                    continue;
                double value = slot.Feature.At(row);
                double count = counts?[row] ?? 1;
                moments[column].Sum += count * value * sum;
                moments[column].Squares += count * value * value * squares;
            }

            foreach (int column in slot.Coefficients.Where(column => column >= 0))
                moments[column].Weight += individuals * applied.Length;
        }

        double correction = individuals / Math.Max(1, individuals - 1);
        return
        [
            .. moments.Select(
                (m, column) =>
                    design.BlockOfColumn[column].IsIntercept || m.Weight == 0
                        ? 0
                        : correction * Math.Max(0, (m.Squares / m.Weight) - Math.Pow(m.Sum / m.Weight, 2)) / (sd * sd)
            ),
        ];
    }
}
