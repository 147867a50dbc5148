using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting models of many lists and few interactions as a <see cref="GroupedTable"/>. It
/// takes only those whose maximum exists once their empty margins are at −∞; a <see cref="TableFitter"/> takes any.
/// A model is its terms as masks of lists: the intercept's 0, each list, and then the interactions.
/// </summary>
/// <param name="data">The captures, which have no other covariate in the model.</param>
/// <param name="mostTerms">The most terms in any model.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class GroupedFitter(CaptureData data, int mostTerms, CancellationToken cancellationToken)
{
    /// <summary>With fewer lists than this, the whole table is as fast.</summary>
    public const int LeastLists = 11;

    // A group must lack this many of the lists for its scalar loops to beat the whole table's vector ones.
    private const int LeastListsLeftOut = 2;

    // It stands for −∞: the cells of an empty margin come out as under 10⁻⁴⁰.
    private const double OfEmptyMargin = -100;

    private readonly int lists = data.ListNames.Length;
    private readonly NewtonSolver solver = new(mostTerms) { CancellationToken = cancellationToken };
    private readonly Cholesky factor = new(mostTerms);
    private readonly double[] gram = new double[mostTerms * mostTerms];

    // The histories that anybody has, and how many do.
    private readonly List<(ulong History, double Count)> cells = [];

    // For each term asked about: the number on all its lists, and a bit for each of those histories that is.
    private readonly Dictionary<ulong, (double Count, ulong[] Histories)> margins = [];
    private GroupedTable? table;

    /// <summary>The last fit's log-likelihood, without the log y! terms.</summary>
    public double Value { get; private set; }

    /// <summary>Its number unobserved.</summary>
    public double Unobserved => Math.Exp(solver.Coefficients[0]);

    /// <summary>Loads the count of each history.</summary>
    public void Load(double[] counts)
    {
        cells.Clear();
        margins.Clear();
        for (int cell = 1; cell < counts.Length; cell++)
        {
            if (counts[cell] > 0)
                cells.Add(((ulong)cell, counts[cell]));
        }
    }

    /// <summary>The number on all of some lists.</summary>
    public double Overlap(ulong term) => Margin(term).Count;

    /// <summary>The same, as the last fit expects it.</summary>
    public double FittedOverlap(ulong term) => table!.Overlap(term);

    /// <summary>The variance that the coefficients give to the last fit's number unobserved.</summary>
    public double ParameterVariance()
    {
        double[] gradient = new double[mostTerms];
        gradient[0] = Unobserved;
        return solver.Factor.InverseForm(gradient, new double[mostTerms]);
    }

    /// <summary>
    /// <see cref="FacialSet.HasOnlyEmptyMargins"/> of a model, or null if only the whole table can tell.
    /// </summary>
    public bool? HasOnlyEmptyMargins(ulong[] terms)
    {
        ulong[] groups = GroupedTable.Groups(terms);
        if (!AreSmall(groups))
            return null;
        if (AreIndependentOnPositiveCells(Array.FindAll(terms, term => Overlap(term) > 0)))
            return true;

        // If someone is in two groups, the number unobserved is bounded. Any way to raise the likelihood for ever then
        // lies within one group, and shows just as well when all the other lists are merged into one.
        foreach (ulong group in groups)
        {
            if (BitOperations.IsPow2(group))
            {
                if (Overlap(group) == Overlap(0))
                    return null;
                continue;
            }
            if (!cells.Exists(cell => (cell.History & group) != 0 && (cell.History & ~group) != 0))
                return null;
            if (!HasOnlyEmptyMarginsWithin(group, terms))
                return false;
        }
        return groups.All(BitOperations.IsPow2) ? null : true;
    }

    /// <summary>Fits a model. False if it needs the whole table.</summary>
    public bool TryFit(ulong[] terms)
    {
        if (HasOnlyEmptyMargins(terms) != true)
            return false;

        double[] statistics = Array.ConvertAll(terms, Overlap);
        table = new GroupedTable(terms, statistics, GroupedTable.Groups(terms), mostTerms);
        solver.Activate(Vectors.Positions(terms.Length, j => statistics[j] > 0));
        Start(terms, statistics);
        double tolerance = TableFitter.ToleranceFor(TableFitter.UsualTolerance, statistics[0]);
        if (solver.Maximise(table, tolerance) != NewtonOutcome.Converged)
            return false;
        Value = table.Predict(solver.Coefficients);
        return true;
    }

    private bool AreSmall(ulong[] groups) => groups.Max(BitOperations.PopCount) <= lists - LeastListsLeftOut;

    // Independent lists, in a population of twice the number seen.
    private void Start(ulong[] terms, double[] statistics)
    {
        double population = 2 * statistics[0];
        double[] coefficients = solver.Coefficients;
        Array.Clear(coefficients);
        coefficients[0] = Math.Log(population);
        for (int j = 1; j < terms.Length; j++)
        {
            if (statistics[j] == 0)
            {
                coefficients[j] = OfEmptyMargin;
            }
            else if (BitOperations.IsPow2(terms[j]))
            {
                coefficients[j] = Math.Log(statistics[j] / (population - statistics[j]));
                coefficients[0] += Math.Log(1 - (statistics[j] / population));
            }
        }
    }

    private (double Count, ulong[] Histories) Margin(ulong term)
    {
        if (margins.TryGetValue(term, out (double Count, ulong[] Histories) margin))
            return margin;

        margin.Histories = new ulong[(cells.Count + 63) / 64];
        for (int i = 0; i < cells.Count; i++)
        {
            if ((cells[i].History & term) != term)
                continue;
            margin.Count += cells[i].Count;
            margin.Histories[i / 64] |= 1UL << (i % 64);
        }
        margins[term] = margin;
        return margin;
    }

    private bool AreIndependentOnPositiveCells(ulong[] terms)
    {
        ulong[][] histories = Array.ConvertAll(terms, term => Margin(term).Histories);
        for (int j = 0; j < terms.Length; j++)
        {
            for (int k = j; k < terms.Length; k++)
            {
                int shared = 0;
                for (int word = 0; word < histories[j].Length; word++)
                    shared += BitOperations.PopCount(histories[j][word] & histories[k][word]);
                gram[(j * mostTerms) + k] = shared;
            }
        }

        int[] all = [.. Enumerable.Range(0, terms.Length)];
        return factor.FindBasis(gram, all, new int[terms.Length]) == terms.Length;
    }

    private bool HasOnlyEmptyMarginsWithin(ulong group, ulong[] terms)
    {
        int members = BitOperations.PopCount(group);
        int others = 1 << members;
        int CellOf(ulong history) => GroupedTable.CellOf(history, group) | ((history & ~group) == 0 ? 0 : others);

        int[] columns = [.. terms.Select(CellOf).Distinct()];
        var design = new MarginDesign(
            members + 1,
            Array.ConvertAll(columns, cell => new ProductTerm("", [(ulong)cell]))
        );
        var merged = new CellTable(new CellMap(data, [], 2 * others, CellOf), design);
        double[] counts = CellTable.NewArray(2 * others);
        foreach ((ulong history, double count) in cells)
        {
            // The other lists are not really one, so it means nothing if everyone is on some of them. Each history of
            // the group is therefore taken to be seen without them too.
            counts[CellOf(history)] += count;
            counts[CellOf(history & group)] += count;
        }
        counts[0] = 0;

        var face = new FacialSet(merged, design, cancellationToken);
        face.Load(counts);
        face.Find(merged.Columns);
        return face.HasOnlyEmptyMargins;
    }
}
