namespace CaptureRecapture;

/// <summary>A kernel summed over the rows of a design. Copies share the plan and have their own workspace.</summary>
internal sealed class RowObjective : IObjective
{
    private readonly TileProgram program;
    private readonly Scatter scores = new();
    private readonly Scatter curvatures = new();
    private readonly int value;

    public RowObjective(Design design, RowKernel kernel, Response[] responses)
    {
        program = new TileProgram(design, kernel, responses.Length);
        value = program.Request(TileLayout.Value, Feature.One, Feature.One).Offset;
        scores.AddGradient(program, program.Layout.Score(0), Feature.One, 0);
        Slot[] slots = [.. design.Slots.Where(slot => !slot.IsOffset).OrderBy(slot => slot.Channel)];
        var weights = new Dictionary<(int, int), int>();
        for (int s = 0; s < slots.Length; s++)
        {
            for (int t = s; t < slots.Length; t++)
            {
                if (!weights.TryGetValue((slots[s].Channel, slots[t].Channel), out int weight))
                {
                    weight = weights[(slots[s].Channel, slots[t].Channel)] = program.ChannelCurvature(
                        slots[s].Channel,
                        slots[t].Channel
                    );
                }
                if (weight >= 0)
                {
                    AddCurvature(
                        slots[s],
                        slots[t],
                        program.Request(weight, slots[s].Feature, slots[t].Feature),
                        twice: s != t
                    );
                }
            }
        }

        program.Seal();
        Pass = new TilePass(program);
        Responses = responses;
    }

    public RowObjective(RowObjective original)
    {
        program = original.program;
        scores = original.scores;
        curvatures = original.curvatures;
        value = original.value;
        Pass = new TilePass(program);
        Responses = original.Responses;
    }

    public TilePass Pass { get; }

    public Response[] Responses { get; set; }

    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        double[] sums = Pass.Run(coefficients, Responses, needValue);
        scores.Apply(sums, score);
        curvatures.Apply(sums, information);
        return sums[value];
    }

    private void AddCurvature(Slot first, Slot second, SumAddress address, bool twice)
    {
        for (int a = 0; a < first.Coefficients.Length; a++)
        {
            for (int b = 0; b < second.Coefficients.Length; b++)
            {
                int row = Math.Min(first.Coefficients[a], second.Coefficients[b]);
                int column = Math.Max(first.Coefficients[a], second.Coefficients[b]);

                // Two slots of one coefficient meet on the diagonal from both sides.
                for (
                    int times =
                        row < 0 ? 0
                        : twice && row == column ? 2
                        : 1;
                    times > 0;
                    times--
                )
                {
                    curvatures.Add(address.At(a, b), (row * program.Design.Size) + column);
                }
            }
        }
    }
}
