using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>
/// Green et al.'s populations, in which an individual's logit is normal on the first lists and, independently, uniform
/// on (−10, 10) on the rest. Each list adds an effect that is uniform on (0, 0.05). The lists are named A, B, C….
/// </summary>
public sealed class HeterogeneityGenerator : IPopulationGenerator
{
    private readonly int size;
    private readonly int lists;
    private readonly int normalLists;
    private readonly double mean;
    private readonly double sd;

    private HeterogeneityGenerator(int size, int lists, int normalLists, double mean, double sd)
    {
        this.size = size;
        this.lists = lists;
        this.normalLists = normalLists;
        this.mean = mean;
        this.sd = sd;
    }

    /// <summary>
    /// The paper's case 1: 400 individuals and five lists, with a mean of 2 and a standard deviation of 5 on A and B.
    /// </summary>
    public static HeterogeneityGenerator FiveLists { get; } = new(400, 5, 2, 2, 5);

    /// <summary>
    /// The paper's case 2: 1,000 individuals and four lists, with a mean of 4 and a standard deviation of 1 on A.
    /// </summary>
    public static HeterogeneityGenerator FourLists { get; } = new(1000, 4, 1, 4, 1);

    /// <inheritdoc/>
    public SimulatedPopulation Generate(Random random)
    {
        double[] effects = Vectors.Generate(lists, _ => 0.05 * random.NextDouble());
        double[] logits = new double[lists];
        var histories = new ulong[size];
        for (int i = 0; i < size; i++)
        {
            double normal = Normal.Sample(random, mean, sd);
            double uniform = (20 * random.NextDouble()) - 10;
            for (int k = 0; k < lists; k++)
                logits[k] = effects[k] + (k < normalLists ? normal : uniform);
            histories[i] = SimulatedPopulation.DrawHistory(random, logits);
        }

        string[] names = Vectors.Generate(lists, k => $"{(char)('A' + k)}");
        return SimulatedPopulation.Of(names, histories);
    }
}
