using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>Works out a Huggins fit's logits, with their standard errors, for rows that it was not fitted to.</summary>
internal static class HugginsPredictor
{
    // The step of a central difference in a logit.
    private const double Step = 1e-4;

    /// <summary>For each row: the logit of being seen at all, and then that of each layer.</summary>
    public static Coefficient[][] Logits(HugginsModel model, LogitSolution solution, RecordTable covariates)
    {
        Design design = solution.Likelihood.Design;
        CaptureData data = solution.Likelihood.Data;
        if (solution.Result.Parameters < design.Size)
        {
            throw new NotSupportedException(
                "This fit dropped columns that repeat others, so it cannot say what new covariates would give. "
                    + "Remove the repeated terms, or merge the levels that leave an interaction's cells empty."
            );
        }

        CaptureData rows = NewRows.For(data, model.Describe(data).Columns, covariates);
        List<DesignBlock> blocks = model.BlocksFor(rows, fitted: data);
        Func<double[], Coefficient> estimate = solution.Estimator();

        // Losses bring layers for recaptures, which say nothing new unless capture changes the chances.
        int shown = model.Responds(data) ? (2 * data.ListNames.Length) - 1 : data.ListNames.Length;

        Coefficient[] OfRow(int row)
        {
            Linear[] layers = Vectors.Generate(design.Predictors, layer => Layer(design, blocks, row, layer));
            if (solution.Likelihood is DependentLikelihood dependent)
                return OfDependentLists(layers, dependent, solution.Coefficients, estimate);
            if (solution.Likelihood is MixedLikelihood mixed)
                return OfMixedClasses(layers, mixed, shown, solution.Coefficients, estimate);

            Coefficient[] logits = Array.ConvertAll(layers, layer => estimate(layer.Combination).Shifted(layer.Offset));
            return [Seen(layers[..data.ListNames.Length], logits, solution, estimate), .. logits[..shown]];
        }

        return Vectors.Generate(rows.RowCount, OfRow);
    }

    // One row's logit in one layer, in terms of the solver's coefficients.
    private static Linear Layer(Design design, List<DesignBlock> blocks, int row, int layer)
    {
        var combination = new double[design.Size];
        double offset = 0;
        int first = 0;
        foreach (DesignBlock block in blocks)
        {
            double value = block.Parts.Sum(part => part.Loading[layer] * (part.Values?[row] ?? 1));
            int column = block.ColumnOfLevel?[block.Codes![row]] ?? 0;
            if (block.Names.Length == 0)
                offset += value;
            else if (column >= 0 && value != 0)
                Vectors.AddScaled(combination, value, design.Recipes.UserCoefficient(first + column));
            first += block.Names.Length;
        }
        return new Linear(combination, offset);
    }

    // The odds of being seen are Π(1 + eᵑ) − 1, and the slope of their logarithm in a list's logit is p/φ.
    private static Coefficient Seen(
        Linear[] lists,
        Coefficient[] logits,
        LogitSolution solution,
        Func<double[], Coefficient> estimate
    )
    {
        double[] chances = Vectors.Generate(lists.Length, k => SpecialFunctions.Logistic(logits[k].Estimate));
        double seen = chances.Aggregate(0.0, (sum, chance) => sum + ((1 - sum) * chance));
        double logMissed = -logits.Take(lists.Length).Sum(logit => Math.Log(1 + Math.Exp(logit.Estimate)));
        double logit = chances.Contains(1) ? double.PositiveInfinity : Math.Log(seen) - logMissed;
        if (!double.IsFinite(logit))
            return new Coefficient("", logit, double.NaN);

        var gradient = new double[solution.Coefficients.Length];
        for (int k = 0; k < lists.Length; k++)
            Vectors.AddScaled(gradient, chances[k] / seen, lists[k].Combination);
        return new Coefficient("", logit, estimate(gradient).StandardError);
    }

    // A list's own predictor is then not the logit of being on it.
    private static Coefficient[] OfDependentLists(
        Linear[] layers,
        DependentLikelihood likelihood,
        double[] coefficients,
        Func<double[], Coefficient> estimate
    )
    {
        Coefficient Of((double Logit, double[] Slopes) chance) => WithError(chance, layers, estimate);

        var chances = new HistoryChances(likelihood.Groups);
        chances.Set(Values(layers, coefficients));
        double[] slopesOfSeen = Array.ConvertAll(chances.Means(), mean => mean / chances.Seen);
        return
        [
            Of((chances.LogitSeen, slopesOfSeen)),
            .. likelihood.Data.ListNames.Select((_, list) => Of(chances.OnList(list))),
        ];
    }

    // The means over the classes.
    private static Coefficient[] OfMixedClasses(
        Linear[] layers,
        MixedLikelihood likelihood,
        int shown,
        double[] coefficients,
        Func<double[], Coefficient> estimate
    )
    {
        double[] values = Values(layers, coefficients);
        Coefficient Of(Range run)
        {
            double Logit(int moved, double step)
            {
                double[] predictors = [.. values];
                predictors[moved] += step;
                return SpecialFunctions.Logit(likelihood.Mixing.Chance(predictors, run));
            }

            double[] slopes = Vectors.Generate(layers.Length, k => (Logit(k, Step) - Logit(k, -Step)) / (2 * Step));
            return slopes.All(double.IsFinite)
                ? WithError((Logit(0, 0), slopes), layers, estimate)
                : new Coefficient("", Logit(0, 0), double.NaN);
        }

        return [Of(..likelihood.Lists), .. Vectors.Generate(shown, layer => Of(layer..(layer + 1)))];
    }

    private static double[] Values(Linear[] layers, double[] coefficients) =>
        Array.ConvertAll(layers, layer => Vectors.Dot(layer.Combination, coefficients) + layer.Offset);

    // The delta method, from a logit's slope in each layer.
    private static Coefficient WithError(
        (double Logit, double[] Slopes) chance,
        Linear[] layers,
        Func<double[], Coefficient> estimate
    )
    {
        var gradient = new double[layers[0].Combination.Length];
        foreach ((Linear layer, double slope) in layers.Zip(chance.Slopes))
            Vectors.AddScaled(gradient, slope, layer.Combination);

        // On a boundary the limit is that of the logit's tangent, which has no standard error.
        Coefficient tangent = estimate(gradient);
        return double.IsFinite(tangent.Estimate) ? new Coefficient("", chance.Logit, tangent.StandardError) : tangent;
    }

    private sealed record Linear(double[] Combination, double Offset);
}
