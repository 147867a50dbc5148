namespace CaptureRecapture;

/// <summary>
/// Maximises a table's likelihood while some coefficients may not be negative, by Lawson and Hanson's active sets.
/// Which of them rest at zero changes with the counts, so a profile likelihood must find that again at each population
/// size.
/// </summary>
internal sealed class NonNegativeMaximiser
{
    // A score below this for each individual is the solver's error, and no reason to leave zero.
    private const double LeastScore = 1e-9;

    // Each round frees or fixes one coefficient, and few need more than one round.
    private const int MostRounds = 1000;

    private readonly TableFitter fitter;
    private readonly int[] unbounded;
    private readonly int[] bounded;
    private readonly double[] score;
    private readonly double[] information;

    /// <param name="fitter">A workspace that holds a fit of the whole model.</param>
    public NonNegativeMaximiser(TableFitter fitter)
    {
        this.fitter = fitter;
        int first = fitter.Table.FirstNonNegative;
        unbounded = Array.FindAll(fitter.Face.Basis.ToArray(), column => column < first);
        bounded = Array.FindAll(fitter.Table.Columns, column => column >= first);
        score = new double[bounded.Length == 0 ? 0 : fitter.Design.Size];
        information = new double[score.Length * score.Length];
    }

    /// <summary>
    /// Maximises from a start that keeps the bounds, and leaves the answer in the solver. False if that fails.
    /// </summary>
    public bool Maximise(double[] start, double population)
    {
        double[] point = [.. start];
        SortedSet<int> free = [.. bounded.Where(column => point[column] > 0)];
        for (int round = 0; round < MostRounds; round++)
        {
            Activate(free);
            if (!fitter.Maximise(point, population))
                return false;

            int blocked = MoveTowards(fitter.Solver.Coefficients, point, free);
            if (blocked >= 0)
            {
                free.Remove(blocked);
                continue;
            }

            int rising = Rising(point, free, population);
            if (rising < 0)
                return true;
            free.Add(rising);
        }

        return false;
    }

    // Moves a point to a goal, or as far as the first bound in the way. Returns the column of that bound, or −1.
    private static int MoveTowards(double[] goal, double[] point, IEnumerable<int> free)
    {
        int blocked = -1;
        double share = 1;
        foreach (int column in free.Where(column => goal[column] < 0))
        {
            double toBound = point[column] / (point[column] - goal[column]);
            if (toBound < share)
            {
                share = toBound;
                blocked = column;
            }
        }

        for (int column = 0; column < point.Length; column++)
            point[column] += share * (goal[column] - point[column]);
        if (blocked >= 0)
            point[blocked] = 0;
        return blocked;
    }

    // The coefficient at zero whose rise would gain most, or −1 if none would gain.
    private int Rising(double[] point, SortedSet<int> free, double population)
    {
        if (free.Count == bounded.Length)
            return -1;
        Activate(bounded);
        fitter.Objective.Evaluate(point, needValue: false, score, information);
        int best = bounded.Except(free).MaxBy(column => score[column]);
        return score[best] > LeastScore * population ? best : -1;
    }

    private void Activate(IEnumerable<int> some)
    {
        int[] active = [.. unbounded, .. some];
        active.CopyTo(fitter.Solver.Active, 0);
        fitter.Solver.ActiveCount = active.Length;
    }
}
