namespace CaptureRecapture;

/// <summary>A kernel summed over the rows of a design. Copies share the plan and have their own workspace.</summary>
internal sealed class RowObjective : IObjective
{
    private readonly TileProgram program;
    private readonly Scatter scores = new();
    private readonly Scatter curvatures = new();
    private readonly int valuePosition;

    // −1 unless only the score is formed.
    private readonly int individualsPosition = -1;

    public RowObjective(Design design, RowKernel kernel, Response[] responses)
        : this(design, kernel, responses, withInformation: true) { }

    private RowObjective(Design design, RowKernel kernel, Response[] responses, bool withInformation)
    {
        program = new TileProgram(design, kernel, responses.Length);
        valuePosition = program.Request(TileLayout.Value, Feature.One, Feature.One).Offset;
        scores.AddGradient(program, program.Layout.Score(0), Feature.One, 0);
        if (withInformation)
            RequestInformation();
        else
            individualsPosition = program.Request(TileLayout.Response(0), Feature.One, Feature.One).Offset;
        program.Seal();
        Pass = new TilePass(program);
        Responses = responses;
    }

    public RowObjective(RowObjective original)
    {
        program = original.program;
        scores = original.scores;
        curvatures = original.curvatures;
        valuePosition = original.valuePosition;
        individualsPosition = original.individualsPosition;
        Pass = new TilePass(program);
        Responses = original.Responses;
    }

    public TilePass Pass { get; }

    public Response[] Responses { get; set; }

    /// <summary>For one from <see cref="ScoreAlone"/>: the sum of response 0 in the last pass.</summary>
    public double Individuals { get; private set; }

    /// <summary>
    /// An objective on the same rows whose passes are light, because its information is left as zeros.
    /// </summary>
    public RowObjective ScoreAlone(RowKernel kernel) =>
        new(program.Design, kernel, Responses, withInformation: false)
        {
            Pass = { Threads = Pass.Threads, CancellationToken = Pass.CancellationToken },
        };

    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        double[] sums = Pass.Run(coefficients, Responses, needValue);
        scores.Apply(sums, score);
        curvatures.Apply(sums, information);
        Individuals = individualsPosition < 0 ? double.NaN : sums[individualsPosition];
        return sums[valuePosition];
    }

    // Each pair of slots needs the sum of their features times the curvature between their channels.
    private void RequestInformation()
    {
        Slot[] slots = [.. program.Design.Slots.Where(slot => !slot.IsOffset).OrderBy(slot => slot.Channel)];
        var weightOfChannels = new Dictionary<(int, int), int>();
        for (int s = 0; s < slots.Length; s++)
        {
            for (int t = s; t < slots.Length; t++)
            {
                Slot first = slots[s];
                Slot second = slots[t];
                if (!weightOfChannels.TryGetValue((first.Channel, second.Channel), out int weight))
                {
                    weight = program.ChannelCurvature(first.Channel, second.Channel);
                    weightOfChannels[(first.Channel, second.Channel)] = weight;
                }

                if (weight < 0)
                    continue;
                SumAddress address = program.Request(weight, first.Feature, second.Feature);
                AddCurvature(first, second, address, areDistinct: s != t);
            }
        }
    }

    private void AddCurvature(Slot first, Slot second, SumAddress address, bool areDistinct)
    {
        for (int a = 0; a < first.Coefficients.Length; a++)
        {
            for (int b = 0; b < second.Coefficients.Length; b++)
            {
                int row = Math.Min(first.Coefficients[a], second.Coefficients[b]);
                int column = Math.Max(first.Coefficients[a], second.Coefficients[b]);
                if (row < 0)
                    continue;
                int entry = (row * program.Design.Size) + column;
                curvatures.Add(address.At(a, b), entry);

                // Two slots of one coefficient meet on the diagonal from both sides.
                if (areDistinct && row == column)
                    curvatures.Add(address.At(a, b), entry);
            }
        }
    }
}
