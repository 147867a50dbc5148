using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One column's imputation model: a <see cref="ConditionalLogit"/> whose terms each have a normal prior at zero, with a
/// variance that is estimated from the data (empirical Bayes). Effects that are alike in many thin cells are then
/// pooled, and effects that differ are left as they are. The model is this project's own; validation.md tests it.
/// </summary>
internal sealed class ColumnModel
{
    // Each variance is estimated as if one more coefficient had been seen, of this size; that one counts for less in a
    // large group. So a named effect is hardly shrunk unless it has many coefficients to learn from, and another effect
    // is shrunk unless the data shows it.
    private const double NamedSize = 2;
    private const double OptionalSize = 0.1;
    private const double InterceptSize = 10;

    // The variances start no lower than the square of this, from which a real effect is found in a few updates.
    private const double LeastFirstSize = 0.5;

    private readonly CodedData coded;
    private readonly int[] completeClasses;

    // The coefficients that share a prior variance, and the size that is expected of them.
    private readonly (int[] Coefficients, double Size)[] groups;

    /// <param name="coded">The data.</param>
    /// <param name="position">The column.</param>
    /// <param name="terms">The model's terms.</param>
    /// <param name="known">Where the column is known.</param>
    /// <param name="completeClasses">Each row's class by its captures and its complete columns.</param>
    public ColumnModel(CodedData coded, int position, ImputationTerm[] terms, KnownValues known, int[] completeClasses)
    {
        this.coded = coded;
        this.completeClasses = completeClasses;
        Position = position;
        Column = coded.Columns[position];
        Terms = terms;
        Impossible = new ImpossibleLevels(coded, position, known);
        Size = Column.Basis.Size * (int)terms.Sum(term => term.Width);
        groups = [.. Groups()];
    }

    public int Position { get; }

    public ImputedColumn Column { get; }

    public ImputationTerm[] Terms { get; }

    public ImpossibleLevels Impossible { get; }

    /// <summary>The number of coefficients.</summary>
    public int Size { get; }

    /// <summary>The entries of the design for one of a table's rows, in ascending order.</summary>
    [MethodImpl(Jit.Hot)]
    public Entry[] DesignRow(ImputationTable table, int row, List<Entry> scratch)
    {
        // Adds the products of one entry from each factor.
        [MethodImpl(Jit.Hot)]
        void AddProducts(ReadOnlySpan<Regressor> factors, int firstColumn, Entry product)
        {
            if (factors.IsEmpty)
            {
                scratch.Add(product with { Column = firstColumn + product.Column });
                return;
            }

            foreach (Entry entry in factors[0].AtLevel[coded.LevelAt(table, factors[0].Source, row)])
            {
                var longer = new Entry((product.Column * factors[0].Width) + entry.Column, product.Value * entry.Value);
                AddProducts(factors[1..], firstColumn, longer);
            }
        }

        scratch.Clear();
        int firstColumn = 0;
        foreach (ImputationTerm term in Terms)
        {
            AddProducts(term.Factors, firstColumn, new Entry(0, 1));
            firstColumn += (int)term.Width;
        }
        return [.. scratch];
    }

    /// <summary>The likelihood, given a table's values of the other columns.</summary>
    public ConditionalLogit Likelihood(ImputationTable table, double[] baseline)
    {
        IEnumerable<int[]> others = coded.Incomplete.Where(j => j != Position).Select(j => table.Drawn[j]!);
        var classes = new Partition(table.Length, [Vectors.Pick(completeClasses, table.Origins), .. others]);
        return new ConditionalLogit(this, table, classes, baseline);
    }

    /// <summary>The prior's precision matrix to start from.</summary>
    public double[] FirstPenalty() => Penalty((_, size) => Math.Pow(Math.Max(size, LeastFirstSize), 2));

    /// <summary>
    /// The precision matrix after one fixed-point update of each variance: the sum of its coefficients' squares, over
    /// their effective degrees of freedom.
    /// </summary>
    /// <param name="solver">Holds the posterior mode under the present prior, with its Hessian.</param>
    public double[] UpdatedPenalty(NewtonSolver solver)
    {
        double[] variances = new double[Size];
        foreach (double[] column in solver.Factor.InverseRoot())
        {
            for (int j = 0; j < Size; j++)
                variances[j] += column[j] * column[j];
        }

        double Variance(int[] coefficients, double size)
        {
            double squares = coefficients.Sum(j => Math.Pow(solver.Coefficients[j], 2));
            double freedom = coefficients.Sum(j => 1 - (variances[j] * solver.Penalty![(j * Size) + j]));
            double weight = 1 / Math.Sqrt(coefficients.Length);
            return (squares + (weight * size * size)) / (freedom + weight);
        }

        return Penalty(Variance);
    }

    private double[] Penalty(Func<int[], double, double> varianceOf)
    {
        double[] penalty = new double[Size * Size];
        foreach ((int[] coefficients, double size) in groups)
        {
            double precision = 1 / varianceOf(coefficients, size);
            foreach (int j in coefficients)
                penalty[(j * Size) + j] = precision;
        }
        return penalty;
    }

    // Each term has a group for its main functions, and another for the curves that the analysis does not name.
    private IEnumerable<(int[] Coefficients, double Size)> Groups()
    {
        ColumnBasis basis = Column.Basis;
        int first = 0;
        foreach (ImputationTerm term in Terms)
        {
            bool IsCurve(int j) => (j - first) % basis.Size >= basis.Main || term.IsCurve((j - first) / basis.Size);

            int[] all = [.. Enumerable.Range(first, basis.Size * (int)term.Width)];
            if (term.Factors.Length == 0)
            {
                yield return (all, InterceptSize);
            }
            else
            {
                yield return (Array.FindAll(all, j => !IsCurve(j)), term.IsNamed ? NamedSize : OptionalSize);
                yield return (Array.FindAll(all, IsCurve), OptionalSize);
            }
            first += all.Length;
        }
    }
}
