using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>One simulated individual.</summary>
/// <param name="X">A standard normal covariate, which is recorded.</param>
/// <param name="Hidden">Another, which is not.</param>
/// <param name="Group">0 or 1, recorded as <c>group</c>.</param>
/// <param name="Village">A standard normal value, shared by the members of a <c>village</c> and not recorded.</param>
internal sealed record Individual(double X, double Hidden, int Group, double Village);

/// <summary>A population for the studies, with lists A, B, C….</summary>
/// <param name="size">The number of individuals.</param>
/// <param name="lists">The number of lists.</param>
/// <param name="logit">An individual's logit for a list, given how many of the earlier lists it is on.</param>
internal sealed class Population(int size, int lists, Func<Individual, int, int, double> logit) : IPopulationGenerator
{
    /// <summary>The number of individuals in a village.</summary>
    public int VillageSize { get; init; } = 20;

    /// <summary>The chance that x is missing, given the history.</summary>
    public Func<string, double> MissingShare { get; init; } = _ => 0;

    /// <summary>What being on one list adds to the logit of a later one.</summary>
    public (int From, int To, double Logit)[] Referrals { get; init; } = [];

    /// <summary>What an individual adds to the true total.</summary>
    public Func<Individual, double> Value { get; init; } = _ => 1;

    /// <summary>
    /// Independent lists that together see a share of everyone. The first catches about twice as many as the last.
    /// </summary>
    public static Population Independent(int size, int lists, double seen, int villageSize = 20)
    {
        // The shares add up to 1, so the chances of being missed multiply to 1 − seen.
        double Share(int list) => ((4.0 / 3) - (2.0 / 3 * list / (lists - 1))) / lists;

        double[] logits =
        [
            .. Enumerable.Range(0, lists).Select(list => SpecialFunctions.Logit(1 - Math.Pow(1 - seen, Share(list)))),
        ];
        return new Population(size, lists, (_, list, _) => logits[list]) { VillageSize = villageSize };
    }

    /// <summary>The covariate <c>age</c>, with a mean of 45 and a standard deviation of 12.</summary>
    public static double Age(Individual one) => 45 + (12 * one.X);

    public SimulatedPopulation Generate(Random random)
    {
        List<(string History, Individual Who, int Number)> seen = [];
        double total = 0;
        double shared = 0;
        for (int i = 0; i < size; i++)
        {
            if (i % VillageSize == 0)
                shared = Normal.Sample(random, 0, 1);
            var one = new Individual(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1), i % 2, shared);
            total += Value(one);
            string history = DrawHistory(one, random);
            if (history.Contains('1', StringComparison.Ordinal))
                seen.Add((history, one, i));
        }

        if (seen.Count == 0)
            return new SimulatedPopulation(null, total);
        Covariate[] covariates =
        [
            Covariate.FromNumbers(
                "x",
                seen.Select(row => random.NextDouble() < MissingShare(row.History) ? double.NaN : row.Who.X)
            ),
            Covariate.FromNumbers("age", seen.Select(row => Age(row.Who))),
            Covariate.FromText("group", seen.Select(row => row.Who.Group == 0 ? "first" : "second")),
            Covariate.FromNumbers("village", seen.Select(row => (double)(row.Number / VillageSize))),
            .. Labels.Columns(seen.Select(row => row.Number)),
        ];
        IEnumerable<string> names = Enumerable.Range(0, lists).Select(list => $"{(char)('A' + list)}");
        return new SimulatedPopulation(
            CaptureData.FromHistories(seen.Select(row => row.History), null, names, covariates),
            total
        );
    }

    private string DrawHistory(Individual one, Random random)
    {
        char[] history = new char[lists];
        int captures = 0;
        for (int list = 0; list < lists; list++)
        {
            double referred = Referrals
                .Where(pair => pair.To == list && history[pair.From] == '1')
                .Sum(pair => pair.Logit);
            bool caught = random.NextDouble() < SpecialFunctions.Logistic(logit(one, list, captures) + referred);
            history[list] = caught ? '1' : '0';
            captures += caught ? 1 : 0;
        }

        return new string(history);
    }
}
