using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The rows that a regression for a factor is fitted on. Where every predictor is a factor too, and their combinations
/// are few, there is one for each combination, with counts.
/// </summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Predictors">The predictors, with a value for each.</param>
/// <param name="Responses">How many known values each has, and then how many of each level after the first.</param>
/// <param name="RowOf">Each individual's row, or null if it has its own.</param>
internal sealed record RegressionRows(int Count, Regressor[] Predictors, Response[] Responses, int[]? RowOf)
{
    // With fewer individuals than this to a combination, counting saves little.
    private const int LeastPerCombination = 50;

    public static RegressionRows Of(Covariate column, Regressor[] predictors)
    {
        double combinations = predictors.Aggregate(1.0, (product, predictor) => product * predictor.Levels);
        bool isWorthCounting =
            predictors.All(predictor => predictor.Codes is not null)
            && combinations * LeastPerCombination <= column.Length;
        return isWorthCounting ? Counted(column, predictors, (int)combinations) : OneForEach(column, predictors);
    }

    private static RegressionRows OneForEach(Covariate column, Regressor[] predictors)
    {
        ulong[] levels = Array.ConvertAll(column.Codes!, code => (ulong)code);
        Response HasLevel(int level) => new(null, levels, ulong.MaxValue, (ulong)level);
        Response[] responses =
        [
            ConditionalDraws.Known(column),
            .. Enumerable.Range(1, column.LevelNames.Length - 1).Select(HasLevel),
        ];
        return new RegressionRows(column.Length, predictors, responses, null);
    }

    // A combination's number has a digit for each predictor, the first being the lowest.
    [MethodImpl(Jit.Hot)]
    private static RegressionRows Counted(Covariate column, Regressor[] predictors, int combinations)
    {
        int[] rowOf = new int[column.Length];
        var compact = new Regressor[predictors.Length];
        int stride = 1;
        for (int j = 0; j < predictors.Length; j++)
        {
            int[] codes = predictors[j].Codes!;
            for (int i = 0; i < rowOf.Length; i++)
                rowOf[i] += stride * codes[i];
            compact[j] = predictors[j] with { Codes = Digits(combinations, stride, predictors[j].Levels) };
            stride *= predictors[j].Levels;
        }

        double[][] counts = Vectors.Generate(column.LevelNames.Length, _ => new double[combinations]);
        int[] levels = column.Codes!;
        for (int i = 0; i < rowOf.Length; i++)
        {
            if (levels[i] >= 0)
                counts[levels[i]][rowOf[i]]++;
        }

        // In place of the first level's count goes that of all.
        foreach (double[] ofLevel in counts.Skip(1))
            Vectors.AddScaled(counts[0], 1, ofLevel);
        return new RegressionRows(
            combinations,
            compact,
            Array.ConvertAll(counts, values => new Response(values)),
            rowOf
        );
    }

    private static int[] Digits(int count, int stride, int radix) =>
        Vectors.Generate(count, number => number / stride % radix);
}
