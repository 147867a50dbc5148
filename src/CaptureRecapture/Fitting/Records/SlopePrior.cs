namespace CaptureRecapture;

/// <summary>The optional normal prior on the slopes of standardised columns.</summary>
internal static class SlopePrior
{
    // A narrower prior is only a roundabout way to leave the slopes out, and its precision swamps the arithmetic.
    private const double SmallestSd = 1e-6;

    // A bias of this many standard errors brings the coverage of a 95% interval down to 92%.
    private const double MaterialShift = 0.5;

    public static double? Check(double? sd, string option) =>
        Require.That(
            sd is null or (>= SmallestSd and < double.PositiveInfinity),
            sd,
            option,
            "a positive number such as 1, or unset for no prior"
        );

    public static string Describe(double? sd) => sd is null ? "" : $", prior sd {Show.Exact(sd.Value)} on slopes";

    /// <summary>A warning if the prior does nothing, or so much that the interval cannot be trusted.</summary>
    public static AnalysisWarning? Check(double[] penalty, PopulationEstimate estimate, Func<double> totalWithoutPrior)
    {
        if (!penalty.AsSpan().ContainsAnyExcept(0.0))
        {
            return new AnalysisWarning(
                "prior-unused",
                "The prior has no effect, because the model has no slopes.",
                "Leave it out."
            );
        }

        double shift = estimate.Total - totalWithoutPrior();
        if (Math.Abs(shift) <= MaterialShift * estimate.StandardError)
            return null;
        string direction = shift < 0 ? "lowers" : "raises";
        string message = double.IsFinite(shift)
            ? $"The prior {direction} the total by {Show.Size(Math.Abs(shift))}, which is "
                + $"{Show.Number(Math.Abs(shift) / estimate.StandardError, "0.0")} standard errors."
            : "Without the prior there is no estimate, so the total rests on the prior and not on the data.";
        return new AnalysisWarning(
            "prior-moves-total",
            message,
            "The interval holds only if the true slopes are as small as the prior says. Compare with a wider prior "
                + "or none. Centre a covariate before it is squared or interacted, as in I((age - 50)^2), or the "
                + "prior is far stronger than it looks."
        );
    }

    /// <summary>The prior's precision matrix for the solver's coefficients.</summary>
    /// <param name="given">The design, before any column was replaced.</param>
    /// <param name="recipes">The columns that the solver sees.</param>
    /// <param name="counts">The individuals in each row, or null for ones.</param>
    /// <param name="sd">The prior's standard deviation.</param>
    public static double[] Penalty(Design given, ColumnRecipes recipes, double[]? counts, double sd)
    {
        int size = given.Size;
        double[] variances = Variances(given, counts);
        var penalty = new double[size * size];
        foreach (int column in Vectors.Positions(size, column => !given.BlockOfColumn[column].IsIntercept))
        {
            // The slope of the standardised column, in the prior's standard deviations.
            double[] slope = new double[size];
            Vectors.AddScaled(
                slope,
                given.Scales[column] * Math.Sqrt(variances[column]) / sd,
                recipes.UserCoefficient(column)
            );
            foreach (int j in Vectors.Positions(size, j => slope[j] != 0))
                Vectors.AddScaled(penalty.AsSpan(j * size, size), slope[j], slope);
        }

        return penalty;
    }

    // A column is standardised over the individuals and the lists that it applies to, or, if it is the same for
    // everyone, over the lists.
    private static double[] Variances(Design design, double[]? counts)
    {
        var moments = new (double Weight, double Sum, double Squares)[design.Size];
        var origins = new double?[design.Size];
        double individuals = counts is null ? design.Rows : Vectors.Sum(counts);
        foreach (Slot slot in design.Slots.Where(slot => !slot.IsOffset))
        {
            // A column that is the same for everyone varies only between the lists, so its zeros count.
            double[] loading = design.Channels[slot.Channel];
            double[] applied = slot.Feature == Feature.One ? loading : Array.FindAll(loading, value => value != 0);
            foreach ((double factor, int lists) in applied.CountBy(value => value))
            {
                // Measuring from the first value keeps the digits of a column far from zero. A level's column is zero
                // elsewhere.
                double origin = 0;
                if (slot.Feature.Codes is null)
                {
                    origins[slot.Coefficients[0]] ??= factor * slot.Feature.At(0);
                    origin = origins[slot.Coefficients[0]]!.Value;
                }

                for (int row = 0; row < design.Rows; row++)
                {
                    int column = slot.Coefficients[slot.Feature.LevelAt(row)];
                    if (column < 0)
                        continue;
                    double value = (factor * slot.Feature.At(row)) - origin;
                    double weight = lists * (counts?[row] ?? 1);
                    moments[column].Sum += weight * value;
                    moments[column].Squares += weight * value * value;
                }
            }

            foreach (int column in slot.Coefficients.Where(column => column >= 0))
                moments[column].Weight += individuals * applied.Length;
        }

        // The variance has n − 1 as its divisor, as R's scale() has.
        double correction = individuals / Math.Max(1, individuals - 1);
        double Variance((double Weight, double Sum, double Squares) of) =>
            of.Weight == 0 ? 0 : correction * Math.Max(0, (of.Squares / of.Weight) - Math.Pow(of.Sum / of.Weight, 2));

        return Array.ConvertAll(moments, Variance);
    }
}
