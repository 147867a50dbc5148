using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The parametric bootstrap where lists depend on each other. The individuals that each row stands for are shared out
/// among the histories of one group after another.
/// </summary>
internal sealed class DependentSampler : IHistorySampler
{
    private readonly DependentLikelihood likelihood;
    private readonly EnumeratedGroup[] groups;

    // The responses of the last draw, indexed [response][row].
    private readonly double[][] drawn;

    // For each row: how many were seen, how many each stands for, and the chances of each group's histories in turn.
    private readonly double[] individuals;
    private readonly double[] weights;
    private readonly double[][] chances;

    // For one row: the number with each history of a group, and each term's sum.
    private readonly double[] counts;
    private readonly double[] sums;

    public DependentSampler(DependentLikelihood likelihood)
    {
        this.likelihood = likelihood;
        groups = likelihood.Groups;
        int rows = likelihood.Design.Rows;
        int histories = groups.Sum(group => group.Histories.Length);
        Require.Room(
            (double)rows * histories,
            $"A parametric bootstrap of {Show.Count(rows, "row")} with so many lists that depend on each other",
            "Use the semiparametric bootstrap."
        );

        drawn = Vectors.Generate(1 + likelihood.Design.Predictors, _ => new double[rows]);
        individuals = new double[rows];
        weights = new double[rows];
        chances = Vectors.Generate(rows, _ => new double[histories]);
        counts = new double[histories];
        sums = new double[likelihood.Design.Predictors];
        Responses = [.. drawn.Select(values => new Response(values))];
    }

    public Response[] Responses { get; }

    public void Aim(double[] coefficients, Response observed)
    {
        double[][] logits = likelihood.Design.Predict(coefficients);
        var ofRow = new HistoryChances(groups);
        for (int row = 0; row < weights.Length; row++)
        {
            ofRow.Set(row, logits);
            individuals[row] = observed.At(row);
            weights[row] = 1 / ofRow.Seen;

            int start = 0;
            foreach (double[] ofGroup in ofRow.ByGroup)
            {
                ofGroup.CopyTo(chances[row], start);
                start += ofGroup.Length;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Draw(RandomStream random, Targets targets, double[]? missed)
    {
        if (missed is not null)
            Array.Clear(missed);
        for (int row = 0; row < weights.Length; row++)
        {
            double whole = Math.Floor(weights[row]);
            double size = (individuals[row] * whole) + random.Binomial(individuals[row], weights[row] - whole);
            double unseen = DrawRow(row, size, random);
            drawn[0][row] = size - unseen;
            for (int a = 0; a < sums.Length; a++)
                drawn[1 + a][row] = sums[a];
            if (missed is not null)
                targets.Add(row, unseen, missed);
        }
    }

    // Leaves the terms' sums in `sums`, and gives the number on no list.
    [MethodImpl(Jit.Hot)]
    private double DrawRow(int row, double size, RandomStream random)
    {
        Array.Clear(sums);
        double unseen = size;
        int start = 0;
        foreach (EnumeratedGroup group in groups)
        {
            ReadOnlySpan<double> ofGroup = chances[row].AsSpan(start, group.Histories.Length);
            start += ofGroup.Length;

            // Those not yet seen are drawn apart, to know how many stay so.
            Share(group, size - unseen, ofGroup, random);
            unseen = Share(group, unseen, ofGroup, random);
        }
        return unseen;
    }

    // Gives the number that the group missed.
    private double Share(EnumeratedGroup group, double number, ReadOnlySpan<double> ofGroup, RandomStream random)
    {
        if (number == 0)
            return 0;

        // The others are drawn apart from the empty history, to keep their digits when it is nearly certain.
        Span<double> seen = counts.AsSpan(0, ofGroup.Length - 1);
        double caught = random.Binomial(number, Vectors.Sum(ofGroup[1..]));
        random.Multinomial(caught, ofGroup[1..], Vectors.Sum(ofGroup[1..]), seen);
        for (int h = 0; h < seen.Length; h++)
        {
            if (seen[h] > 0)
                group.AddTerms(1 + h, seen[h], sums);
        }
        return number - caught;
    }
}
