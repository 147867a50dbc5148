namespace CaptureRecapture;

/// <summary>So much of one of the user's columns.</summary>
internal readonly record struct Ingredient(int Column, double Amount);

/// <summary>
/// Each column that the solver sees, as a combination of the user's own: scaled, and less some earlier ones. This turns
/// the solver's coefficients back into the user's.
/// </summary>
internal sealed class ColumnRecipes(Ingredient[][] recipes)
{
    // A sum below this share of its terms is what rounding leaves of zero.
    private const double Cancelled = 1e-12;

    public Ingredient[] this[int column] => recipes[column];

    /// <summary>For a design whose columns are the user's as they stand.</summary>
    public static ColumnRecipes Unchanged(int size) =>
        new(Vectors.Generate(size, column => new Ingredient[] { new(column, 1) }));

    /// <summary>The combination of the solver's coefficients that is one of the user's.</summary>
    public double[] UserCoefficient(int column)
    {
        var combination = new double[recipes.Length];
        UserCoefficient(column, combination);
        return combination;
    }

    /// <summary>The same, into a buffer.</summary>
    public void UserCoefficient(int column, Span<double> combination)
    {
        combination.Clear();
        for (int later = column; later < recipes.Length; later++)
        {
            foreach (Ingredient ingredient in recipes[later])
            {
                if (ingredient.Column == column)
                    combination[later] = ingredient.Amount;
            }
        }
    }

    /// <summary>A combination of the solver's columns, as one of the user's.</summary>
    public double[] ToUser(double[] combination)
    {
        var amounts = new double[recipes.Length];
        var sizes = new double[recipes.Length];
        for (int column = 0; column < recipes.Length; column++)
        {
            foreach ((int ingredient, double amount) in recipes[column])
            {
                amounts[ingredient] += combination[column] * amount;
                sizes[ingredient] += Math.Abs(combination[column] * amount);
            }
        }

        return [.. amounts.Zip(sizes, (amount, size) => Math.Abs(amount) < Cancelled * size ? 0 : amount)];
    }
}
