using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting any subset of a table's columns to any counts, extended where the maximum lies at
/// infinity.
/// </summary>
internal sealed class TableFitter
{
    private readonly double[] startWeights;
    private readonly double[] startResponses;
    private readonly double[] startGram;
    private readonly double[] startScore;
    private readonly double[] row;
    private readonly double[] work;
    private readonly int[] kept;
    private readonly Cholesky spare;
    private double individuals;
    private bool hasStart;

    public TableFitter(CellTable table, int? threads, CancellationToken cancellationToken)
    {
        Table = table;
        Design = table.Design.CreateWorkspace(threads, cancellationToken);
        int cells = table.Map.Cells;
        int size = Design.Size;
        Counts = CellTable.NewArray(cells);
        startWeights = CellTable.NewArray(cells);
        startResponses = CellTable.NewArray(cells);
        row = new double[size];
        work = new double[size];
        kept = new int[size];
        spare = new Cholesky(size);
        Solver = new NewtonSolver(size) { CancellationToken = cancellationToken };
        Face = new FacialSet(table, Design, cancellationToken);
        Objective = new PoissonObjective(table, Design, Solver, Counts, Face.Cells);
        startGram = new double[size * size];
        startScore = new double[size];
    }

    public CellTable Table { get; }

    public TableDesign Design { get; }

    public NewtonSolver Solver { get; }

    public FacialSet Face { get; }

    public PoissonObjective Objective { get; }

    /// <summary>The counts to fit. Call <see cref="Load"/> after changing them.</summary>
    public double[] Counts { get; }

    /// <summary>
    /// The fitted count of each cell. An unobserved one is +∞ if it is unbounded, NaN if it is arbitrary, and 0 if it
    /// tends to that.
    /// </summary>
    public double[] Fitted => Objective.Means;

    /// <summary>The first class that had individuals and whose unobserved tend to zero, or −1.</summary>
    public int VanishingClass { get; private set; }

    /// <summary>The fitted number unobserved in all classes.</summary>
    public double Unobserved { get; private set; }

    public bool IsEstimable => double.IsFinite(Unobserved) && VanishingClass < 0;

    /// <summary>The log-likelihood, without the log y! terms.</summary>
    public double Value { get; private set; }

    /// <summary>The last step taken gains less than this, which leaves an error near its square.</summary>
    public double Tolerance { get; init; } = 1e-7;

    public int Parameters => Face.NominalRank(spare);

    /// <summary>Loads the data's own counts.</summary>
    public void LoadObserved()
    {
        Table.Map.Tabulate(Table.Map.Data.Counts, Counts);
        Load();
    }

    public void Load()
    {
        Face.Load(Counts);
        individuals = Vectors.Sum(Counts);
        hasStart = false;
    }

    /// <summary>
    /// Fits the table's whole model. Of the columns that must not be negative, it drops the first that is and fits
    /// again, until none is.
    /// </summary>
    public bool FitAll(double[]? start)
    {
        int count = Table.Columns.Length;
        Table.Columns.CopyTo(kept, 0);
        while (Fit(kept.AsSpan(0, count), count == Table.Columns.Length ? start : null))
        {
            int position = 0;
            while (position < count && (kept[position] < Table.FirstNonNegative || Coefficient(kept[position]) >= 0))
                position++;
            if (position == count)
                return true;
            Array.Copy(kept, position + 1, kept, position, --count - position);
        }

        return false;
    }

    /// <summary>
    /// Fits some columns, from the coefficients given or else from the counts. False if the solver fails.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool Fit(ReadOnlySpan<int> columns, double[]? start = null)
    {
        Face.Find(columns);
        Face.Basis.CopyTo(Solver.Active);
        Solver.ActiveCount = Face.Basis.Length;
        if (!(start is not null && Face.IsFullRank && Maximise(start, individuals)) && !Maximise(Start(), individuals))
            return false;

        int cells = Table.Map.Cells;
        int step = Table.Map.PerClass;
        Value = Objective.Predict(Solver.Coefficients);
        Unobserved = 0;
        VanishingClass = -1;
        for (int cell = 0; cell < cells; cell += step)
            Unobserved += Fitted[cell] = FitUnobserved(cell);
        return true;
    }

    /// <summary>
    /// Maximises over the active columns from a start. Rounding limits the gain that can be seen among so many
    /// individuals.
    /// </summary>
    public bool Maximise(double[] start, double population)
    {
        start.CopyTo(Solver.Coefficients, 0);
        return Solver.Maximise(Objective, Tolerance + (1e-28 * population * population)) == NewtonOutcome.Converged;
    }

    /// <summary>A coefficient on the internal scale: ±∞ or NaN if the counts do not determine it.</summary>
    public double Coefficient(int column)
    {
        Array.Clear(row);
        row[column] = 1;
        return Face.Determines(row) ? Solver.Coefficients[column]
            : Face.IsEmptyMargin(column) ? double.NegativeInfinity
            : Face.Limit(row);
    }

    /// <summary>
    /// The variance that the coefficients give to Σ weight·unobserved over the classes; no weights means ones.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double ParameterVariance(ReadOnlySpan<double> weights)
    {
        Array.Clear(row);
        for (int index = 0; index < Table.Map.Classes; index++)
        {
            int cell = index * Table.Map.PerClass;
            if ((weights.IsEmpty ? 1 : weights[index]) is not 0 and var weight && Fitted[cell] > 0)
            {
                Design.AddRow(cell, weight * Fitted[cell], row);
                Table.Extrapolation(Solver.Coefficients, weight * Fitted[cell], row);
            }
        }

        return Solver.Factor.InverseForm(row, work);
    }

    [MethodImpl(Jit.Hot)]
    private double FitUnobserved(int cell)
    {
        Array.Clear(row);
        Design.AddRow(cell, 1, row);
        if (Face.Determines(row))
        {
            return Math.Exp(Vectors.Dot(row, Solver.Coefficients) + Table.Offsets[cell])
                * Table.Extrapolation(Solver.Coefficients, 0, null);
        }

        // A class in which nobody was seen, and which the model fits as empty, is taken not to exist.
        if (individuals > 0 && !Face.Cells.AsSpan(cell, Table.Map.PerClass).Contains(1.0))
            return 0;
        double limit = Math.Exp(Face.Limit(row));
        VanishingClass = limit == 0 && VanishingClass < 0 ? cell / Table.Map.PerClass : VanishingClass;
        return limit;
    }

    // Weighted least squares on the logs of the counts, with a little added to the zeros. The sums serve every model
    // for these counts.
    [MethodImpl(Jit.Hot)]
    private double[] Start()
    {
        if (!hasStart)
        {
            double little = Math.Clamp(individuals / (4.0 * Table.Map.Cells), 1e-12, 0.3);
            double logLittle = Math.Log(little);
            for (int cell = 0; cell < Counts.Length; cell++)
            {
                startWeights[cell] = Table.Possible[cell] * (Counts[cell] > 0 ? Counts[cell] : little);
                startResponses[cell] =
                    startWeights[cell]
                    * ((Counts[cell] > 0 ? Math.Log(Counts[cell]) : logLittle) - Table.Offsets[cell]);
            }

            Design.Accumulate(startWeights, startResponses, Table.Columns, startGram, startScore);
            hasStart = true;
        }

        Array.Clear(work);
        if (spare.Factor(startGram, Face.Basis, 0, 1e-12))
            spare.Solve(startScore, work);
        return work;
    }
}
