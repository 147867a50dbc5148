using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Finds the cells that are positive in some table with the observed sufficient statistics. The maximum likelihood fit
/// is zero in all others, and exists on these with a reduced basis. A workspace: only the linear programs allocate.
/// </summary>
internal sealed class FacialSet(CellTable table, TableDesign design, CancellationToken cancellationToken)
{
    // Two sums that differ by less than this share of their terms are equal but for rounding.
    private const double SpanTolerance = 1e-8;

    // A unit certificate's product with a row is zero but for rounding, or far above this.
    private const double CertificateTolerance = 1e-7;

    // For each cell: 1 if its count is positive, and its row's product with the last direction.
    private readonly double[] positive = CellTable.NewArray(table.Map.Cells);
    private readonly double[] products = CellTable.NewArray(table.Map.Cells);

    // XᵀX over the positive cells, and over the set.
    private readonly double[] positiveGram = new double[design.Size * design.Size];
    private readonly double[] gram = new double[design.Size * design.Size];
    private readonly double[] work = new double[design.Size];
    private readonly double[] solution = new double[design.Size];
    private readonly int[] columns = new int[design.Size];
    private readonly int[] basis = new int[design.Size];
    private readonly int[] scratch = new int[design.Size];
    private readonly Cholesky factor = new(design.Size);

    // How many of the columns and of the basis are in use.
    private int count;
    private int rank;

    // Whether the factorisation is of the set's Gram matrix, and not of the positive cells'.
    private bool reduced;

    /// <summary>1 for each cell in the set.</summary>
    public double[] Cells { get; } = CellTable.NewArray(table.Map.Cells);

    /// <summary>The columns of the model last examined.</summary>
    public ReadOnlySpan<int> Columns => columns.AsSpan(0, count);

    /// <summary>Those that are independent on the set.</summary>
    public ReadOnlySpan<int> Basis => basis.AsSpan(0, rank);

    /// <summary>The columns less the rank of the positive cells' rows.</summary>
    public int Deficiency { get; private set; }

    /// <summary>
    /// Whether empty margins alone explain the cells left out, and the other columns are independent on the rest.
    /// </summary>
    public bool HasOnlyEmptyMargins { get; private set; }

    public bool IsFullRank => rank == count;

    /// <summary>Notes which cells are positive. That serves every model of these counts.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(double[] counts)
    {
        for (int cell = 0; cell < positive.Length; cell++)
            positive[cell] = counts[cell] > 0 ? 1 : 0;
        design.Accumulate(positive, positive, table.Columns, positiveGram, work);
    }

    public bool IsPositive(int cell) => positive[cell] > 0;

    /// <summary>Whether a column that is never negative has a sufficient statistic of zero.</summary>
    public bool IsEmptyMargin(int column) =>
        positiveGram[(column * work.Length) + column] == 0 && design.IsNonNegative(column);

    /// <summary>Finds the set for a model with these columns.</summary>
    [MethodImpl(Jit.Hot)]
    public void Find(ReadOnlySpan<int> model)
    {
        model.CopyTo(columns);
        count = model.Length;
        table.Possible.CopyTo(Cells, 0);
        rank = factor.FindBasis(positiveGram, Columns, basis);
        int positiveRank = rank;
        Deficiency = count - rank;
        HasOnlyEmptyMargins = true;
        reduced = false;
        if (IsFullRank)
            return;

        int empty = ExcludeEmptyMargins();

        // Usually the empty margins are the whole deficiency, and the factorisation in hand is already right.
        if (empty == Deficiency)
            return;
        Reduce();
        HasOnlyEmptyMargins = rank == count - empty;
        while (rank > positiveRank && ExcludeByProgram())
        {
            Reduce();
            HasOnlyEmptyMargins = false;
        }
    }

    /// <summary>
    /// The rank of the model on every cell that can be observed: the number of parameters as R counts them.
    /// </summary>
    public int NominalRank(Cholesky spare) =>
        IsFullRank ? count : spare.FindBasis(table.PossibleGram, Columns, scratch);

    /// <summary>Whether a combination of the coefficients lies in the row space of the set's rows.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Determines(ReadOnlySpan<double> combination)
    {
        if (IsFullRank)
            return true;
        double[] matrix = reduced ? gram : positiveGram;

        // Find the combination of rows that matches on the basis, and see whether it matches on the other columns too.
        factor.Solve(combination, solution);
        foreach (int column in Columns)
        {
            if (Basis.Contains(column))
                continue;
            double implied = 0;
            double size = Math.Abs(combination[column]) + 1;
            foreach (int other in Basis)
            {
                double term =
                    matrix[(Math.Min(column, other) * work.Length) + Math.Max(column, other)] * solution[other];
                implied = implied + term;
                size = size + Math.Abs(term);
            }

            if (Math.Abs(implied - combination[column]) > SpanTolerance * size)
                return false;
        }

        return true;
    }

    /// <summary>
    /// Where a combination that the set does not determine goes as the likelihood is maximised: ±∞, or NaN if anywhere.
    /// </summary>
    public double Limit(double[] combination)
    {
        // The ways to the maximum are those that lower the cells left out, and leave the set's as they are.
        int[] leftOut = Vectors.Positions(table.Map.Cells, cell => table.Possible[cell] > Cells[cell]);
        var cone = new CellCone(design, factor.NullSpace(), leftOut, products);
        double[] target = cone.Project(combination);
        if (Cone.Separate(cone, target, cancellationToken) is null)
            return double.NegativeInfinity;
        if (Cone.Separate(cone, Negated(target), cancellationToken) is null)
            return double.PositiveInfinity;
        return double.NaN;
    }

    /// <summary>The combinations of some columns that vanish on every positive cell.</summary>
    public List<double[]> RedundantDirections(ReadOnlySpan<int> among)
    {
        var other = new Cholesky(work.Length);
        other.FindBasis(positiveGram, among, scratch);
        return other.NullSpace();
    }

    private static double[] Negated(double[] vector) => Array.ConvertAll(vector, value => -value);

    // Takes out every cell of an empty margin, and counts those margins.
    [MethodImpl(Jit.Hot)]
    private int ExcludeEmptyMargins()
    {
        int empty = 0;
        Array.Clear(work);
        foreach (int column in Columns)
        {
            if (IsEmptyMargin(column))
            {
                work[column] = 1;
                empty++;
            }
        }

        Exclude(work, 0);
        return empty;
    }

    // Finds the basis on the cells that are left. It leaves the sum of their rows in the work vector.
    private void Reduce()
    {
        design.Accumulate(Cells, Cells, Columns, gram, work);
        rank = factor.FindBasis(gram, Columns, basis);
        reduced = true;
    }

    // Takes out the empty cells where a direction's product is above the tolerance.
    [MethodImpl(Jit.Hot)]
    private bool Exclude(double[] direction, double tolerance)
    {
        design.Multiply(direction, products);
        bool any = false;
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            if (products[cell] > tolerance && Cells[cell] > positive[cell])
            {
                Cells[cell] = 0;
                any = true;
            }
        }

        return any;
    }

    // The empty cells all belong if some positive combination of their rows vanishes in the redundant directions.
    // If none does, the certificate is a direction that drives some of them to zero at no cost.
    private bool ExcludeByProgram()
    {
        int[] empty = Vectors.Positions(table.Map.Cells, cell => Cells[cell] > positive[cell]);
        var cone = new CellCone(design, RedundantDirections(Basis), empty, products);
        double[] sum = cone.Project(work);
        double length = Math.Max(1, Vectors.Longest(sum));
        double[] target = Array.ConvertAll(sum, value => -value / length);
        double[]? certificate = Cone.Separate(cone, target, cancellationToken);
        return certificate is not null && Exclude(cone.Expand(Negated(certificate)), CertificateTolerance);
    }

    /// <summary>Some cells' rows, in the coordinates of some directions.</summary>
    private sealed class CellCone(TableDesign design, List<double[]> directions, int[] cells, double[] all)
        : IGenerators
    {
        public int Count => cells.Length;

        public double[] Project(double[] vector) => [.. directions.Select(direction => Vectors.Dot(direction, vector))];

        public double[] Expand(double[] coordinates)
        {
            var vector = new double[design.Size];
            for (int i = 0; i < coordinates.Length; i++)
                Vectors.AddScaled(vector, coordinates[i], directions[i]);
            return vector;
        }

        public void Multiply(double[] direction, double[] products)
        {
            design.Multiply(Expand(direction), all);
            for (int i = 0; i < cells.Length; i++)
                products[i] = all[cells[i]];
        }

        public double[] Generator(int index)
        {
            var row = new double[design.Size];
            design.AddRow(cells[index], 1, row);
            return Project(row);
        }
    }
}
