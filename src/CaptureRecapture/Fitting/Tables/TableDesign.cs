namespace CaptureRecapture;

/// <summary>
/// A design over the cells of a table, as the products that fitting needs. An instance is one thread's workspace.
/// </summary>
internal abstract class TableDesign
{
    public abstract IReadOnlyList<string> Names { get; }

    public int Size => Names.Count;

    /// <summary>The term that a column belongs to.</summary>
    public virtual string Term(int column) => Names[column];

    /// <summary>The columns in terms of the user's own.</summary>
    public virtual ColumnRecipes Recipes => field ??= ColumnRecipes.Unchanged(Size);

    /// <summary>Whether no cell has a negative value in a column.</summary>
    public virtual bool IsNonNegative(int column) => true;

    /// <summary>Xθ for every cell.</summary>
    public abstract void Multiply(double[] coefficients, double[] result);

    /// <summary>XᵀWX (its upper triangle) and Xᵀr, at least for the given columns.</summary>
    public abstract void Accumulate(
        double[] weights,
        double[] residuals,
        ReadOnlySpan<int> columns,
        double[] gram,
        double[] score
    );

    /// <summary>Adds a multiple of a cell's row to a vector.</summary>
    public abstract void AddRow(int cell, double factor, Span<double> sum);

    /// <summary>The same design, for another thread.</summary>
    public abstract TableDesign CreateWorkspace(int? threads, CancellationToken cancellationToken);
}
