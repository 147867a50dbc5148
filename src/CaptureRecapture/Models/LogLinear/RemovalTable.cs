using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Mb and Mbh. Their likelihood splits into a geometric decline of first captures, which alone gives the total, and a
/// binomial for recaptures. Cell j holds those first caught on occasion j, and the unobserved are the rest of the
/// geometric series.
/// </summary>
internal sealed class RemovalTable : CellTable
{
    private const int Slope = 1;

    private readonly int occasions;
    private readonly int first;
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

    public override Coefficient[] OtherCoefficients =>
        [
            new Coefficient(
                "recapture logit",
                Math.Log(recaptures / (chances - recaptures)),
                recaptures > 0 && recaptures < chances
                    ? Math.Sqrt(chances / (recaptures * (chances - recaptures)))
                    : double.NaN
            ),
        ];

    public override double Share(ulong history)
    {
        int again = BitOperations.PopCount(history) - 1;
        double probability = chances == 0 ? 0 : recaptures / chances;
        return Math.Pow(probability, again) * Math.Pow(1 - probability, occasions - Map.CellInClass(history) - again);
    }

    public override double Histories(int cell) => Math.Pow(2, occasions - cell);

    public override double Extrapolation(double[] coefficients, double factor, double[]? gradient)
    {
        double survival = Math.Exp(coefficients[Slope] / Design.Scale(Slope));
        if (gradient is not null)
            gradient[Slope] += factor * survival / (1 - survival) / Design.Scale(Slope);
        return survival < 1 - 1e-7 ? 1 / (1 - survival) : double.PositiveInfinity;
    }

    public override (double Value, double LogMissed)? Profile(double[] counts, double unobserved)
    {
        static double Term(double count, double trials) => count == 0 ? 0 : count * Math.Log(count / trials);

        double left = Vectors.Sum(counts) + unobserved;
        double value = 0;
        double logMissed = 0;
        foreach ((int from, int to) in new[] { (0, first), (first, occasions) })
        {
            double caught = 0;
            double trials = 0;
            for (int j = from; j < to; left -= counts[++j])
            {
                caught = caught + counts[j + 1];
                trials = trials + left;
            }
            value += Term(caught, trials) + Term(trials - caught, trials);
            logMissed += trials == 0 ? 0 : (to - from) * Math.Log(1 - (caught / trials));
        }

        return (value, logMissed);
    }

    // The unobserved cell stands for the occasion after the last.
    private static GeneralTableDesign CreateDesign(int occasions, int first) =>
        new(
            new Design(
                occasions + 1,
                1,
                [
                    TableBuilder.Block("(Intercept)", null),
                    TableBuilder.Block(
                        "occasions before first capture",
                        [.. Enumerable.Range(0, occasions + 1).Select(cell => cell == 0 ? occasions : cell - 1.0)]
                    ),
                    .. Enumerable.Repeat(
                        TableBuilder.Block(
                            "first occasion",
                            [.. Enumerable.Range(0, occasions + 1).Select(cell => cell == 1 ? 1.0 : 0)]
                        ),
                        first
                    ),
                ],
                centre: false
            )
        );
}
