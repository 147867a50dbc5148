using System.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>
/// Six occasions of trapping, on which some animals' sites are closed, or some animals die in the trap.
/// </summary>
/// <param name="size">The number of animals at the start.</param>
internal sealed class Fieldwork(int size) : IPopulationGenerator
{
    private const int Occasions = 6;

    /// <summary>Whether a third of the animals miss the first two occasions, and another third the last two.</summary>
    public bool HasGaps { get; init; }

    /// <summary>The chance that a capture is fatal.</summary>
    public double LossRate { get; init; }

    public SimulatedPopulation Generate(Random random)
    {
        using var table = new DataTable
        {
            Columns = { "ch", { "freq", typeof(int) }, { "x", typeof(double) }, "part", { "amount", typeof(double) } },
        };
        for (int i = 0; i < size; i++)
        {
            double x = Normal.Sample(random, 0, 1);
            bool isLost = false;
            string history = "";
            for (int occasion = 0; occasion < Occasions; occasion++)
            {
                bool isClosed = HasGaps && i % 3 != 1 && occasion / 2 == i % 3;
                bool isCaught = !isClosed && !isLost && random.NextDouble() < SpecialFunctions.Logistic(-1.2 + (x / 2));
                isLost |= isCaught && random.NextDouble() < LossRate;
                history += isClosed ? "." : $"{Convert.ToInt32(isCaught)}";
            }
            if (history.Contains('1', StringComparison.Ordinal))
                table.Rows.Add(history, isLost ? -1 : 1, x, Labels.Part(i), Labels.Amount(i));
        }

        var layout = new CaptureLayout
        {
            Count = "freq",
            NotSurveyed = ".",
            Losses = true,
        };
        return new SimulatedPopulation(CaptureData.FromDataTable(table, layout), size);
    }
}
