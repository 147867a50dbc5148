namespace CaptureRecapture;

/// <summary>One simulated study.</summary>
/// <param name="data">What the lists saw, or null if they saw nobody.</param>
/// <param name="size">The true population size.</param>
public sealed class SimulatedPopulation(CaptureData? data, double size)
{
    /// <summary>What the lists saw, or null if they saw nobody.</summary>
    public CaptureData? Data => data;

    /// <summary>The true population size.</summary>
    public double Size => size;

    /// <summary>Keeps those who were on some list.</summary>
    internal static SimulatedPopulation Of(string[] lists, ulong[] histories, params Covariate[] columns)
    {
        int[] seen = Vectors.Positions(histories.Length, row => histories[row] != 0);
        if (seen.Length == 0)
            return new SimulatedPopulation(null, histories.Length);
        Covariate[] covariates = Array.ConvertAll(columns, column => column.Pick(seen));
        var data = CaptureData.Create(lists, Vectors.Pick(histories, seen), null, covariates, RowOrigin.Memory);
        return new SimulatedPopulation(data, histories.Length);
    }

    /// <summary>A history whose lists are independent, with these logits.</summary>
    internal static ulong DrawHistory(Random random, params ReadOnlySpan<double> logits)
    {
        ulong history = 0;
        for (int k = 0; k < logits.Length; k++)
            history |= random.NextDouble() < LaneMath.Logistic(logits[k]) ? 1UL << k : 0;
        return history;
    }
}
