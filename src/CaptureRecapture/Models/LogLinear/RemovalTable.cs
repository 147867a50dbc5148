using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Mb and Mbh. Their likelihood splits into a geometric decline of first captures, which alone gives the total, and a
/// binomial for recaptures. Cell j holds those first caught on occasion j, and the unobserved are the rest of the
/// geometric series.
/// </summary>
internal sealed class RemovalTable : CellTable
{
    // The column whose coefficient is the log of the chance of escaping one occasion.
    private const int Slope = 1;

    // A chance of escaping above this is 1 but for the solver's error, and the series then has no sum.
    private const double HighestSurvival = 1 - 1e-7;

    private readonly int occasions;

    // The first occasion, from 0, that the geometric decline holds for.
    private readonly int first;

    // How often those already caught were caught again, and how often they could have been.
    private readonly double recaptures;
    private readonly double chances;

    public RemovalTable(CaptureData data, int first)
        : base(
            new CellMap(data, [], data.ListNames.Length + 1, history => BitOperations.TrailingZeroCount(history) + 1),
            CreateDesign(data.ListNames.Length, first)
        )
    {
        data.RequireListOrder();
        occasions = data.ListNames.Length;
        this.first = first;
        for (int row = 0; row < data.RowCount; row++)
        {
            recaptures += data.CountAt(row) * (BitOperations.PopCount(data.Histories[row]) - 1);
            chances += data.CountAt(row) * (occasions - Map.CellOfRow[row]);
        }
    }

    public override Coefficient[] OtherCoefficients
    {
        get
        {
            double misses = chances - recaptures;
            double error = recaptures > 0 && misses > 0 ? Math.Sqrt(chances / (recaptures * misses)) : double.NaN;
            return [new Coefficient("recapture logit", Math.Log(recaptures / misses), error)];
        }
    }

    public override string WhyUnbounded => "the first captures do not fall off over the occasions";

    public override string Simpler =>
        first > 0
            ? "Use Mb, which needs fewer occasions."
            : "A removal estimate needs first captures on at least two occasions.";

    public override string Richer =>
        first > 0
            ? "Use a Huggins model with 'previous', and with each occasion's effort or other covariates."
            : "Try Mbh, or a Huggins model with 'previous' and each occasion's effort or other covariates.";

    public override string CellName(int cell) => $"cell {cell}";

    public override double Share(ulong history)
    {
        int again = BitOperations.PopCount(history) - 1;
        double probability = chances == 0 ? 0 : recaptures / chances;
        return Math.Pow(probability, again) * Math.Pow(1 - probability, occasions - Map.CellInClass(history) - again);
    }

    // Where nobody is recaptured, as in a removal, or everyone always is, the first capture settles the history.
    public override double Histories(int cell) =>
        recaptures == 0 || recaptures == chances ? 1 : Math.Pow(2, occasions - cell);

    public override double Extrapolation(double[] coefficients, double factor, double[]? gradient)
    {
        double perOccasion = Design.Recipes[Slope][0].Amount;
        double survival = Math.Exp(coefficients[Slope] * perOccasion);
        if (gradient is not null)
            gradient[Slope] += factor * survival / (1 - survival) * perOccasion;
        return survival < HighestSurvival ? 1 / (1 - survival) : double.PositiveInfinity;
    }

    // Given the population size, the first captures of each run of occasions are one binomial.
    public override (double Value, double LogMissed)? Profile(double[] counts, double unobserved)
    {
        static double Term(double count, double trials) => count == 0 ? 0 : count * Math.Log(count / trials);

        double uncaught = Vectors.Sum(counts) + unobserved;
        double value = 0;
        double logMissed = 0;
        foreach ((int from, int to) in new[] { (0, first), (first, occasions) })
        {
            double caught = 0;
            double trials = 0;
            for (int occasion = from; occasion < to; occasion++)
            {
                caught += counts[occasion + 1];
                trials += uncaught;
                uncaught -= counts[occasion + 1];
            }

            value += Term(caught, trials) + Term(trials - caught, trials);
            logMissed += trials == 0 ? 0 : (to - from) * Math.Log(1 - (caught / trials));
        }

        return (value, logMissed);
    }

    // The unobserved cell stands for the occasion after the last.
    private static GeneralTableDesign CreateDesign(int occasions, int first)
    {
        int cells = occasions + 1;
        List<DesignBlock> blocks =
        [
            TableBuilder.Block("(Intercept)", null),
            TableBuilder.Block(
                "occasions before first capture",
                Vectors.Generate(cells, cell => cell == 0 ? occasions : cell - 1.0)
            ),
        ];
        if (first > 0)
            blocks.Add(TableBuilder.Block("first occasion", Vectors.Generate(cells, cell => cell == 1 ? 1.0 : 0)));
        return new GeneralTableDesign(new Design(cells, 1, blocks, centre: false));
    }
}
