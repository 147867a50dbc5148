using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Histories that are built one group of dependent lists at a time.</summary>
internal sealed class DependentHistories(DependentLikelihood likelihood) : RowHistories(likelihood.Design)
{
    private readonly HistoryChances chances = new(likelihood.Groups);

    // For one group: the number drawn with each history that has a capture.
    private readonly double[] counts = new double[likelihood.Groups.Max(group => group.Histories.Length)];

    // Each history drawn so far, and how many have it; before and after one more group.
    private List<(ulong History, double Count)> drawn = [];
    private List<(ulong History, double Count)> extended = [];
    private double[] before = [];

    [MethodImpl(Jit.Hot)]
    public override void Expect(CaptureCells cells, double count)
    {
        double[] ofCell = cells.StartIndividual();
        if (before.Length < ofCell.Length)
            before = new double[ofCell.Length];

        for (int g = 0; g < chances.Groups.Length; g++)
        {
            ulong[] histories = chances.Groups[g].Histories;
            ofCell.CopyTo(before, 0);
            Array.Clear(ofCell);
            for (int cell = 0; cell < ofCell.Length; cell++)
            {
                for (int h = 0; before[cell] > 0 && h < histories.Length; h++)
                    ofCell[cells.Joined(cell, histories[h])] += before[cell] * chances.ByGroup[g][h];
            }
        }
        cells.ExpectSeen(count);
    }

    public override void Draw(
        double count,
        RandomStream random,
        double[] responses,
        CaptureCells byCaptures,
        CaptureCells byFirstCapture
    )
    {
        Array.Clear(responses);
        responses[0] = count;
        drawn.Clear();
        drawn.Add((0, count));
        for (int g = 0; g < chances.Groups.Length; g++)
        {
            extended.Clear();
            foreach ((ulong history, double number) in drawn)
                Extend(history, number, g, random, responses.AsSpan(1));

            List<(ulong, double)> spare = drawn;
            drawn = extended;
            extended = spare;
        }

        foreach ((ulong history, double number) in drawn)
        {
            byCaptures.Observe(history, number);
            byFirstCapture.Observe(history, number);
        }
    }

    protected override void Prepare() => chances.Set(Predictors);

    private void Extend(ulong history, double number, int g, RandomStream random, Span<double> sums)
    {
        EnumeratedGroup group = chances.Groups[g];
        ReadOnlySpan<double> ofSeen = chances.ByGroup[g].AsSpan(1);
        double seen = Vectors.Sum(ofSeen);

        // One who has not been caught yet is known to be caught now or later.
        double caught = random.Binomial(number, history == 0 ? seen / chances.SeenFrom[g] : seen);
        if (caught < number)
            extended.Add((history, number - caught));

        random.Multinomial(caught, ofSeen, seen, counts);
        for (int h = 0; h < ofSeen.Length; h++)
        {
            if (counts[h] == 0)
                continue;
            extended.Add((history | group.Histories[1 + h], counts[h]));
            group.AddTerms(1 + h, counts[h], sums);
        }
    }
}
