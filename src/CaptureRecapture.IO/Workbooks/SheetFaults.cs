namespace CaptureRecapture.IO;

/// <summary>
/// A sheet's errors, and its formulas that have no saved value. ExcelDataReader gives these as empty cells, which in a
/// list would mean "not on it".
/// </summary>
internal sealed class SheetFaults
{
    private static readonly (string, CellKind) Uncalculated = ("=", CellKind.Uncalculated);

    private readonly Dictionary<(int Line, int Column), (string Text, CellKind Kind)> cells = [];

    // Formulas whose saved value is what a program that cannot calculate writes, and whether any has another.
    private readonly List<(int Line, int Column)> placeholders = [];
    private bool hasRealValues;

    /// <summary>How many lines and columns it takes to hold them all.</summary>
    public (int Lines, int Columns) Extent =>
        cells.Count == 0 ? (0, 0) : (cells.Keys.Max(cell => cell.Line), cells.Keys.Max(cell => cell.Column) + 1);

    public (string Text, CellKind Kind)? At(int line, int column) =>
        cells.Count > 0 && cells.TryGetValue((line, column), out (string, CellKind) fault) ? fault : null;

    public void AddError(int line, int column, string text) => cells[(line, column)] = (text, CellKind.Error);

    public void AddUncalculated(int line, int column) => cells[(line, column)] = Uncalculated;

    public void AddCalculated(int line, int column, bool couldBePlaceholder)
    {
        if (couldBePlaceholder)
            placeholders.Add((line, column));
        else
            hasRealValues = true;
    }

    /// <summary>If every formula has such a value, none was ever calculated.</summary>
    public SheetFaults Finish()
    {
        foreach ((int line, int column) in hasRealValues ? [] : placeholders)
            AddUncalculated(line, column);
        return this;
    }
}
