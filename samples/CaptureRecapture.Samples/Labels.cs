using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>
/// A subgroup and a skewed variable that depend only on an individual's number, so that their true totals follow from
/// the population's size. They have no bearing on who is found.
/// </summary>
internal static class Labels
{
    /// <summary>The subgroup of a fifth of the individuals, in the column <c>part</c>.</summary>
    public const string Fifth = "fifth";

    public static string Part(int individual) => individual % 5 == 0 ? Fifth : "rest";

    /// <summary>
    /// The column <c>amount</c>, which is log-normal. Steps of the golden ratio spread its ranks evenly.
    /// </summary>
    public static double Amount(int individual, double logSd = 1) =>
        LogNormal.InvCDF(0, logSd, (individual + 1) * ((Math.Sqrt(5) - 1) / 2) % 1);

    public static Covariate[] Columns(IEnumerable<int> individuals) =>
        [
            Covariate.FromText("part", individuals.Select(Part)),
            Covariate.FromNumbers("amount", individuals.Select(individual => Amount(individual))),
        ];

    /// <summary>A labelled population, with the truth of that subgroup and that variable.</summary>
    public static KnownPopulation Known(SimulatedPopulation population)
    {
        int[] all = [.. Enumerable.Range(0, (int)population.Size)];
        var truths = new Dictionary<string, double>
        {
            [Fifth] = all.Count(individual => Part(individual) == Fifth),
            ["amount"] = all.Sum(individual => Amount(individual)),
        };
        return new KnownPopulation(population.Data!, population.Size, truths);
    }
}
