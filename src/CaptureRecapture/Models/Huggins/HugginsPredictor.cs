using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>Works out a Huggins fit's logits, with their standard errors, for rows that it was not fitted to.</summary>
internal static class HugginsPredictor
{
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

        Coefficient[] OfRow(int row)
        {
            Linear[] layers = Vectors.Generate(design.Predictors, layer => Layer(design, blocks, row, layer));
            if (solution.Likelihood is DependentLikelihood dependent)
                return OfDependentLists(layers, dependent, solution.Coefficients, estimate);

            Coefficient[] logits = Array.ConvertAll(layers, layer => estimate(layer.Combination).Shifted(layer.Offset));
            return [Seen(layers[..data.ListNames.Length], logits, solution, estimate), .. logits];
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
        Coefficient WithError((double Logit, double[] Slopes) chance)
        {
            var gradient = new double[coefficients.Length];
            foreach ((Linear layer, double slope) in layers.Zip(chance.Slopes))
                Vectors.AddScaled(gradient, slope, layer.Combination);

            // On a boundary the limit is that of the logit's tangent, which has no standard error.
            Coefficient tangent = estimate(gradient);
            return double.IsFinite(tangent.Estimate)
                ? new Coefficient("", chance.Logit, tangent.StandardError)
                : tangent;
        }

        var chances = new HistoryChances(likelihood.Groups);
        chances.Set(Array.ConvertAll(layers, layer => Vectors.Dot(layer.Combination, coefficients) + layer.Offset));
        double[] slopesOfSeen = Array.ConvertAll(chances.Means(), mean => mean / chances.Seen);
        return
        [
            WithError((chances.LogitSeen, slopesOfSeen)),
            .. likelihood.Data.ListNames.Select((_, list) => WithError(chances.OnList(list))),
        ];
    }

    private sealed record Linear(double[] Combination, double Offset);
}
