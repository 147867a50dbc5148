using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// What is left of a column when some earlier ones are taken from it, scaled so that its largest value is 1.
/// </summary>
/// <param name="Recipe">The combination of the user's columns that it is.</param>
/// <param name="Parts">Its numbers.</param>
internal sealed record Remainder(Ingredient[] Recipe, DesignPart[] Parts)
{
    // Less than this share of the terms that were added up could be the rounding of the data: files have 15 digits.
    private const double Rounding = 1e-14;

    // Doubles hold every whole number up to this.
    private const double LargestExact = 1L << 53;

    /// <summary>
    /// Whether it is as small as rounding, but made from whole numbers, which have none. It may then be real, as for
    /// the square of a date, or only the error in the recipe.
    /// </summary>
    public bool IsFaint { get; private init; }

    /// <summary>Whether it is made from whole numbers alone.</summary>
    public bool IsExact { get; private init; }

    /// <summary>Its largest value before it was scaled.</summary>
    public double Size { get; private init; }

    /// <summary>
    /// Works out a combination of a design's columns as the user gave them. Null if only rounding is left.
    /// </summary>
    public static Remainder? Of(Design design, Ingredient[] recipe)
    {
        List<DesignPart> parts = [];
        double largestTerms = 0;
        bool allWhole = true;
        for (int predictor = 0; predictor < design.Predictors; predictor++)
        {
            (double[] values, double terms, bool whole) = Combine(design, recipe, predictor);
            allWhole &= whole;
            largestTerms = Math.Max(largestTerms, terms);
            if (terms == 0)
                continue;

            // Predictors with the same numbers share them.
            DesignPart? same = parts.Find(part => part.Values.AsSpan().SequenceEqual(values));
            if (same is null)
                parts.Add(new DesignPart(new double[design.Predictors], values));
            (same ?? parts[^1]).Loading[predictor] = 1;
        }

        double largest = parts.Select(part => Vectors.Longest(part.Values)).DefaultIfEmpty().Max();
        bool isFaint = largest <= Rounding * largestTerms;
        if (largest == 0 || (isFaint && !allWhole))
            return null;
        foreach (DesignPart part in parts)
        {
            foreach (ref double value in part.Values.AsSpan())
                value /= largest;
        }

        Ingredient[] scaled = Array.ConvertAll(recipe, part => part with { Amount = part.Amount / largest });
        return new Remainder(scaled, [.. parts])
        {
            IsFaint = isFaint,
            IsExact = allWhole,
            Size = largest,
        };
    }

    // One predictor's numbers, the most that the sizes of a row's terms can add up to, and whether all the data are
    // whole numbers.
    private static (double[] Values, double Terms, bool Whole) Combine(
        Design design,
        Ingredient[] recipe,
        int predictor
    )
    {
        var sums = new double[design.Rows];
        var errors = new double[design.Rows];
        double terms = 0;
        bool whole = true;
        foreach ((int column, double amount) in recipe)
        {
            if (design.UserColumn(column, predictor) is not { } values)
                continue;
            AddExactly(amount, values, sums, errors);
            terms += Math.Abs(amount) * Vectors.Longest(values);
            whole =
                whole && Array.TrueForAll(values, value => double.IsInteger(value) && Math.Abs(value) < LargestExact);
        }

        Vectors.AddScaled(sums, 1, errors);
        return (sums, terms, whole);
    }

    // The terms nearly cancel, so the rounding of each product and sum is kept apart (Ogita, Rump and Oishi's Dot2).
    // Otherwise it would be a large part of what is left, and would change the model.
    [MethodImpl(Jit.Hot)]
    private static void AddExactly(double amount, double[] values, double[] sums, double[] errors)
    {
        for (int row = 0; row < values.Length; row++)
        {
            double product = amount * values[row];
            double productError = Math.FusedMultiplyAdd(amount, values[row], -product);
            double sum = sums[row] + product;
            double added = sum - sums[row];
            double sumError = (sums[row] - (sum - added)) + (product - added);
            sums[row] = sum;
            errors[row] += productError + sumError;
        }
    }
}
