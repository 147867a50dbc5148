namespace CaptureRecapture;

/// <summary>What one batch of draws looks at: the likelihood, and what its rows add to each target.</summary>
internal sealed record BatchRows(WorkingLikelihood Likelihood, Share[] Shares);

/// <summary>
/// Gives each batch of draws its rows. Those are all the classes; or, in a large study, a sample of the rows that is
/// the batch's own, so that the error of sampling counts in the Monte Carlo error.
/// </summary>
/// <remarks>
/// A row's chance of being sampled grows with its leverage and with its part in each target, so a rare group is taken
/// whole. The sample's weights are then scaled to give each target's exact value at the likelihood's centre.
/// </remarks>
internal sealed class RowSampler
{
    /// <summary>About how many rows a sample has.</summary>
    public const int UsualSize = 1024;

    // How many are taken as they come, for each column's leverage, for the population, and for each other target.
    private const double Plain = 256;
    private const double ForColumn = 48;
    private const double ForPopulation = 384;
    private const double ForSubtotal = 48;

    private readonly StudyLikelihood study;
    private readonly Targets targets;
    private readonly BatchRows? all;

    // The running sum of the rows' chances of being sampled.
    private readonly double[] chances = [];

    // The size of each target's unseen part at the centre, with a variable's negative values apart from the rest.
    private readonly double[] unseen = [];

    public RowSampler(StudyLikelihood study, Targets targets)
    {
        this.study = study;
        this.targets = targets;
        if (study.Classes.ClassOfRow is { } classOfRow)
        {
            all = new BatchRows(study.Exact!, SharesOfClasses(classOfRow));
            return;
        }

        CovariateRows rows = study.Classes.Rows;
        unseen = Unseen(Enumerable.Range(0, rows.Length), row => rows.Counts[row]);
        chances = Chances(rows);
    }

    /// <summary>The number of rows that a batch has, or about that.</summary>
    public int Size => all?.Likelihood.Rows.Length ?? (int)chances[^1];

    /// <summary>Roughly the arithmetic that the targets take in one draw.</summary>
    public double WorkOfTargets => (2.0 * (all?.Shares.Length ?? Size * TargetsOfRow)) + (1000.0 * targets.Count);

    private int TargetsOfRow => targets.Count - targets.FirstSum + (targets.Groups is null ? 1 : 2);

    public BatchRows Take(RandomStream random)
    {
        if (all is not null)
            return all;

        // A systematic sample: the rows at which the running sum passes each of some evenly spaced marks.
        List<int> taken = [];
        for (double mark = random.NextDouble(); mark < chances[^1]; mark++)
        {
            int found = Array.BinarySearch(chances, mark);
            taken.Add(found < 0 ? ~found : found);
        }

        CovariateRows whole = study.Classes.Rows;
        double Weight(int row) => whole.Counts[row] / (chances[row] - (row == 0 ? 0 : chances[row - 1]));
        int[] rows = [.. taken];
        double[] sampled = Unseen(rows, Weight);
        List<Share> shares = [];
        foreach ((int position, int row) in rows.Index())
        {
            for (int i = 0; i < TargetsOfRow; i++)
            {
                (int target, double value) = TargetOfRow(row, i);
                int key = Key(target, value);
                if (sampled[key] > 0)
                    shares.Add(Share.Of(position, target, value, Weight(row) * unseen[key] / sampled[key]));
            }
        }

        double[][] columns = Array.ConvertAll(whole.Columns, column => Vectors.Pick(column, rows));
        var sample = new CovariateRows(Array.ConvertAll(rows, Weight), columns);
        return new BatchRows(new WorkingLikelihood(study.Terms, sample, study.Whole, isExact: false), [.. shares]);
    }

    private static int Key(int target, double value) => (2 * target) + (value < 0 ? 1 : 0);

    // The targets that a row adds to, and how much: the population, then each variable, and last its subgroup.
    private (int Target, double Value) TargetOfRow(int row, int i)
    {
        if (i == 0)
            return (0, 1);
        if (i <= targets.Sums.Length)
            return (targets.FirstSum + i - 1, targets.Sums[i - 1].Numbers![row]);
        return (1 + targets.Groups!.Codes![row], 1);
    }

    private Share[] SharesOfClasses(int[] classOfRow)
    {
        double[] counts = study.Classes.Rows.Counts;
        Dictionary<(int Class, int Target), Share> subtotals = [];
        for (int i = 1; i < TargetsOfRow; i++)
        {
            for (int row = 0; row < classOfRow.Length; row++)
            {
                (int target, double value) = TargetOfRow(row, i);
                Share share = Share.Of(classOfRow[row], target, value, targets.Data.CountAt(row));
                subtotals[(share.Row, target)] = share.Plus(subtotals.GetValueOrDefault((share.Row, target)));
            }
        }
        return [.. counts.Select((count, row) => Share.Of(row, 0, 1, count)), .. subtotals.Values];
    }

    private double[] Unseen(IEnumerable<int> rows, Func<int, double> weight)
    {
        double[] missed = study.MissedAtCentre;
        double[] sums = new double[2 * targets.Count];
        foreach (int row in rows)
        {
            for (int i = 0; i < TargetsOfRow; i++)
            {
                (int target, double value) = TargetOfRow(row, i);
                sums[Key(target, value)] += weight(row) * missed[row] * Math.Abs(value);
            }
        }
        return sums;
    }

    private double[] Chances(CovariateRows rows)
    {
        double[] running = new double[rows.Length];
        double[] leverages = study.Classes.Leverages;
        double[] missed = study.MissedAtCentre;
        double sum = 0;
        for (int row = 0; row < running.Length; row++)
        {
            double chance = (Plain + (ForColumn * leverages[row])) / targets.Data.Observed;
            for (int i = 0; i < TargetsOfRow; i++)
            {
                (int target, double value) = TargetOfRow(row, i);
                if (value != 0)
                {
                    chance +=
                        (i == 0 ? ForPopulation : ForSubtotal)
                        * missed[row]
                        * Math.Abs(value)
                        / unseen[Key(target, value)];
                }
            }

            sum += Math.Min(1, rows.Counts[row] * chance);
            running[row] = sum;
        }
        return running;
    }
}
