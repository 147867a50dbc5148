using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for fitting any subset of a table's columns to any counts, extended where the maximum lies at
/// infinity.
/// </summary>
internal sealed class TableFitter
{
    /// <summary>
    /// A tolerance that takes the fit to full precision. The default is enough for a replicate or a candidate in a
    /// search.
    /// </summary>
    public const double ExactTolerance = 1e-13;

    public const double UsualTolerance = 1e-7;

    // Rounding in the score gives a gain of about this times the squared number of individuals, so none smaller can be
    // seen.
    private const double GainRounding = 1e-28;

    private readonly LeastSquaresStart leastSquares;

    // A combination of the coefficients, and room to solve for it.
    private readonly double[] row;
    private readonly double[] work;
    private readonly int[] kept;
    private readonly Cholesky spare;
    private double individuals;

    public TableFitter(CellTable table, int? threads, CancellationToken cancellationToken)
    {
        Table = table;
        Design = table.Design.CreateWorkspace(threads, cancellationToken);
        int cells = table.Map.Cells;
        int size = Design.Size;
        Counts = CellTable.NewArray(cells);
        row = new double[size];
        work = new double[size];
        kept = new int[size];
        spare = new Cholesky(size);
        Solver = new NewtonSolver(size) { CancellationToken = cancellationToken };
        Face = new FacialSet(table, Design, cancellationToken);
        Objective = new PoissonObjective(table, Design, Solver, Counts, Face.Cells);
        leastSquares = new LeastSquaresStart(table, Design, Counts);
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
    public double Tolerance { get; init; } = UsualTolerance;

    public int Parameters => Face.NominalRank(spare);

    /// <summary>A tolerance, widened to what rounding allows in a table of so many individuals.</summary>
    public static double ToleranceFor(double wanted, double population) =>
        wanted + (GainRounding * population * population);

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
        leastSquares.Reset();
    }

    /// <summary>
    /// Fits the table's whole model. Of the columns that must not be negative, it drops the first that is and fits
    /// again, until none is.
    /// </summary>
    public bool FitAll(double[]? start)
    {
        int count = Table.Columns.Length;
        Table.Columns.CopyTo(kept, 0);
        while (Fit(kept.AsSpan(0, count), start))
        {
            int negative = FirstNegative(count);
            if (negative < 0)
                return true;
            count--;
            Array.Copy(kept, negative + 1, kept, negative, count - negative);

            // The start was for the whole model.
            start = null;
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
        bool solved = start is not null && Face.IsFullRank && Maximise(start, individuals);
        if (!solved)
            solved = Maximise(leastSquares.For(Face.Basis, individuals, spare), individuals);
        if (!solved)
            return false;

        Value = Objective.Predict(Solver.Coefficients);
        Unobserved = 0;
        VanishingClass = -1;
        for (int index = 0; index < Table.Map.Classes; index++)
        {
            int cell = Table.Map.UnobservedCell(index);
            Fitted[cell] = FitUnobserved(cell);
            Unobserved += Fitted[cell];
        }

        return true;
    }

    /// <summary>Maximises over the active columns from a start, for a table of so many individuals.</summary>
    public bool Maximise(double[] start, double population)
    {
        start.CopyTo(Solver.Coefficients, 0);
        return Solver.Maximise(Objective, ToleranceFor(Tolerance, population)) == NewtonOutcome.Converged;
    }

    /// <summary>One of the user's coefficients: ±∞ or NaN if the counts do not determine it.</summary>
    public double Coefficient(int column)
    {
        // The tolerances are for a combination whose largest entry is 1.
        Design.Recipes.UserCoefficient(column, work);
        double length = Vectors.Longest(work);
        Array.Clear(row);
        Vectors.AddScaled(row, 1 / length, work);
        if (Face.Determines(row))
            return Vectors.Dot(work, Solver.Coefficients);
        return Face.IsEmptyMargin(column) ? double.NegativeInfinity : Face.Limit(row);
    }

    /// <summary>
    /// The variance that the coefficients give to Σ weight·unobserved over the classes; no weights means ones.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double ParameterVariance(ReadOnlySpan<double> weights)
    {
        // The sum's gradient goes in `row`.
        Array.Clear(row);
        for (int index = 0; index < Table.Map.Classes; index++)
        {
            int cell = Table.Map.UnobservedCell(index);
            double weight = weights.IsEmpty ? 1 : weights[index];
            if (weight != 0 && Fitted[cell] > 0)
            {
                Design.AddRow(cell, weight * Fitted[cell], row);
                Table.Extrapolation(Solver.Coefficients, weight * Fitted[cell], row);
            }
        }

        return Solver.Factor.InverseForm(row, work);
    }

    // The position among the kept columns of the first that must not be negative and is, or −1.
    private int FirstNegative(int count)
    {
        for (int position = 0; position < count; position++)
        {
            int column = kept[position];
            if (column >= Table.FirstNonNegative && !(Coefficient(column) >= 0))
                return position;
        }

        return -1;
    }

    [MethodImpl(Jit.Hot)]
    private double FitUnobserved(int cell)
    {
        Array.Clear(row);
        Design.AddRow(cell, 1, row);
        if (Face.Determines(row))
        {
            double predicted = Math.Exp(Vectors.Dot(row, Solver.Coefficients) + Table.Offsets[cell]);
            return predicted * Table.Extrapolation(Solver.Coefficients, 0, null);
        }

        // A class in which nobody was seen, and which the model fits as empty, is taken not to exist.
        if (individuals > 0 && !Face.Cells.AsSpan(cell, Table.Map.PerClass).Contains(1.0))
            return 0;
        double limit = Math.Exp(Face.Limit(row));
        if (limit == 0 && VanishingClass < 0)
            VanishingClass = Table.Map.ClassOf(cell);
        return limit;
    }
}
