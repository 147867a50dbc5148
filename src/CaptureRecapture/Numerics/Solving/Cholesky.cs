using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// A reusable UᵀDU factorisation of chosen rows and columns of a symmetric matrix, of which the upper triangle is read.
/// Vectors that go in and out have the full size, with zeros at the columns left out.
/// </summary>
internal sealed unsafe class Cholesky
{
    /// <summary>A column is aliased when the earlier ones leave less than this share of its sum of squares.</summary>
    public const double AliasTolerance = 1e-10;

    // An entry of a null vector below this is rounding error.
    private const double NullTolerance = 1e-11;

    private readonly int size;
    private readonly int stride;

    // The rows of DU and of U, each padded so that the vector loops can run past its end.
    private readonly double[] scaled;
    private readonly double[] unit;

    // 1/D, with zero for a column that was passed over.
    private readonly double[] inversePivots;
    private readonly double[] work;

    // The chosen columns are the first `count` of these.
    private readonly int[] columns;
    private int count;
    private double smallestPivot;

    public Cholesky(int size)
    {
        this.size = size;
        stride = size + (2 * Vector<double>.Count);
        scaled = new double[size * stride];
        unit = new double[size * stride];
        inversePivots = new double[size];
        work = new double[stride];
        columns = new int[size];
    }

    /// <summary>
    /// Factors the matrix with floor + relative·diagonal added to its diagonal. False if that is not positive definite.
    /// </summary>
    public bool Factor(double[] matrix, ReadOnlySpan<int> chosen, double floor, double relative) =>
        Eliminate(matrix, chosen, floor, relative, aliasTolerance: null);

    /// <summary>
    /// Factors a Gram matrix, passing over each column that the earlier ones span to within the tolerance. Writes the
    /// others to
    /// <paramref name="basis"/> and counts them.
    /// </summary>
    public int FindBasis(double[] gram, ReadOnlySpan<int> chosen, Span<int> basis, double tolerance = AliasTolerance)
    {
        Eliminate(gram, chosen, 0, 0, tolerance);
        int rank = 0;
        for (int j = 0; j < count; j++)
        {
            if (inversePivots[j] != 0)
                basis[rank++] = columns[j];
        }

        return rank;
    }

    /// <summary>
    /// After <see cref="FindBasis"/>: for each column passed over, the combination of it and earlier columns that
    /// vanishes.
    /// </summary>
    public List<double[]> NullSpace()
    {
        var vectors = new List<double[]>();
        for (int j = 0; j < count; j++)
        {
            if (inversePivots[j] != 0)
                continue;
            var vector = new double[size];
            Array.Clear(work);
            work[j] = 1;
            BackSubstitute(j);
            for (int i = 0; i <= j; i++)
                vector[columns[i]] = Math.Abs(work[i]) < NullTolerance ? 0 : work[i];
            vectors.Add(vector);
        }

        return vectors;
    }

    /// <summary>Solves the system. The two spans may be the same.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> right, Span<double> solution)
    {
        fixed (double* x = work)
        fixed (double* u = unit)
        {
            for (int j = 0; j < count; j++)
                x[j] = right[columns[j]];

            // Forward through Uᵀ and D, then back through U.
            for (int j = 0; j < count; j++)
            {
                double value = x[j];
                double* row = u + (j * stride);
                for (int k = j + 1; k < count; k++)
                    x[k] -= value * row[k];
                x[j] = value * inversePivots[j];
            }

            BackSubstitute(count - 1);
            solution[..size].Clear();
            for (int j = 0; j < count; j++)
                solution[columns[j]] = x[j];
        }
    }

    /// <summary>gᵀA⁻¹g, which leaves A⁻¹g in <paramref name="solution"/>.</summary>
    public double InverseForm(ReadOnlySpan<double> gradient, Span<double> solution)
    {
        Solve(gradient, solution);
        return Vectors.Dot(gradient[..size], solution);
    }

    /// <summary>
    /// Whether the matrix is nearly singular. A small pivot proves it, but the pivots can all be large when it is,
    /// so an irregular vector is solved for as well.
    /// </summary>
    public bool HasEigenvalueBelow(double limit, Span<double> scratch)
    {
        for (int j = 0; j < size; j++)
        {
            // A fixed scramble of the position, from −1.3 to 0.7, which no real null vector is orthogonal to.
            long scrambled = ((j * j * 2654435761L) + 977) % 1009;
            scratch[j] = (scrambled / 504.5) - 1.3;
        }

        Solve(scratch, scratch);
        return smallestPivot < limit || Vectors.Longest(scratch[..size]) * limit > 1;
    }

    /// <summary>
    /// The columns of the upper triangle R for which RRᵀ is the matrix's inverse. One that was passed over is zero.
    /// </summary>
    public double[][] InverseRoot() => Vectors.Generate(count, column => TimesInverseRoot(j => j == column ? 1 : 0));

    /// <summary>A normal vector whose covariance is the matrix's inverse.</summary>
    public double[] Draw(Func<double> standardNormal) => TimesInverseRoot(_ => standardNormal());

    private double[] TimesInverseRoot(Func<int, double> entry)
    {
        for (int j = 0; j < count; j++)
            work[j] = entry(j) * Math.Sqrt(inversePivots[j]);
        BackSubstitute(count - 1);
        var vector = new double[size];
        for (int j = 0; j < count; j++)
            vector[columns[j]] = work[j];
        return vector;
    }

    [MethodImpl(Jit.Hot)]
    private void BackSubstitute(int last)
    {
        fixed (double* x = work)
        fixed (double* u = unit)
        {
            for (int j = last - 1; j >= 0; j--)
            {
                // From the far end, so that only the last term waits for the previous row.
                double sum = x[j];
                double* row = u + (j * stride);
                for (int k = last; k > j; k--)
                    sum -= row[k] * x[k];
                x[j] = sum;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Eliminate(
        double[] matrix,
        ReadOnlySpan<int> chosen,
        double floor,
        double relative,
        double? aliasTolerance
    )
    {
        chosen.CopyTo(columns);
        count = chosen.Length;
        CopyChosen(matrix);

        int n = count;
        int lanes = Vector<double>.Count;
        int step = stride;
        double smallest = double.PositiveInfinity;
        bool skipAliased = aliasTolerance is not null;
        double tolerance = aliasTolerance ?? 0;
        fixed (double* s = scaled)
        fixed (double* u = unit)
        {
            for (int j = 0; j < n; j++)
            {
                double* row = s + (j * step);
                double* unitRow = u + (j * step);
                double diagonal = row[j];
                double inverse = 0;
                for (int k = j; k < n; k += 2 * lanes)
                {
                    // Takes the earlier rows' shares off two vectors of this row.
                    Vector<double> first = Vector.Load(row + k);
                    Vector<double> second = Vector.Load(row + k + lanes);
                    double* above = s + k;
                    double* multiplier = u + j;
                    for (int i = 0; i < j; i++, above += step, multiplier += step)
                    {
                        var factor = new Vector<double>(-*multiplier);
                        first = Vector.MultiplyAddEstimate(factor, Vector.Load(above), first);
                        second = Vector.MultiplyAddEstimate(factor, Vector.Load(above + lanes), second);
                    }

                    // The first pair of vectors holds the pivot, which the rest of the row is divided by.
                    if (k == j)
                    {
                        double pivot = first[0] + floor + (relative * Math.Abs(diagonal));
                        if (!skipAliased && !(pivot > 0 && pivot < double.PositiveInfinity))
                            return false;
                        bool aliased = skipAliased && !(pivot > tolerance * diagonal);
                        inverse = aliased ? 0 : 1 / pivot;
                        inversePivots[j] = inverse;
                        smallest = pivot < smallest ? pivot : smallest;
                    }

                    first.Store(row + k);
                    second.Store(row + k + lanes);
                    (first * inverse).Store(unitRow + k);
                    (second * inverse).Store(unitRow + k + lanes);
                }
            }
        }

        smallestPivot = smallest;
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private void CopyChosen(double[] matrix)
    {
        int n = count;
        fixed (double* a = matrix)
        fixed (double* s = scaled)
        fixed (int* at = columns)
        {
            for (int j = 0; j < n; j++)
            {
                double* source = a + (at[j] * size);
                double* row = s + (j * stride);
                for (int k = j; k < n; k++)
                    row[k] = source[at[k]];
                Vector<double>.Zero.Store(row + n);
                Vector<double>.Zero.Store(row + n + Vector<double>.Count);
            }
        }
    }
}
