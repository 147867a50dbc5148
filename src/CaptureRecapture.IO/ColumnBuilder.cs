using System.Runtime.CompilerServices;

namespace CaptureRecapture.IO;

/// <summary>
/// Collects one column, as numbers until a cell is not one. The spelling of the numbers is not kept, so a column that
/// turns to text after some has to be read again.
/// </summary>
internal sealed class ColumnBuilder(string name, bool isText, MissingValues missing, int expectedRows)
{
    private readonly ColumnBuffer<double> numbers = new(expectedRows);
    private readonly ColumnBuffer<int> codes = new(expectedRows);
    private readonly Dictionary<string, int> levels = [];

    // Cells such as 1.234 and 1,234, for as long as they might be thousands.
    private readonly List<int> pointRows = [];
    private readonly List<int> commaRows = [];
    private (int Line, string Text) firstAmbiguous;
    private (int Line, string Text) firstPoint;
    private (int Line, string Text) firstComma;
    private bool hasNumbers;
    private bool hasMarkers;

    public string Name => name;

    public bool IsText { get; private set; } = isText;

    public bool NeedsRereading { get; private set; }

    /// <summary>The decimal separator that this column's own cells prove, if any.</summary>
    public char? Decimal =>
        IsText || (firstPoint.Line > 0) == (firstComma.Line > 0) ? null
        : firstPoint.Line > 0 ? '.'
        : ',';

    public void Add(RowCursor row, int column, bool keepSpelling)
    {
        if (NeedsRereading)
            return;
        ReadOnlySpan<char> cell = column < row.Count ? row[column] : [];
        if (missing.Contains(cell))
        {
            hasMarkers |= !cell.IsEmpty;
            if (IsText)
                codes.Add(-1);
            else
                numbers.Add(double.NaN);
        }
        else if (IsText || !TryAddNumber(row, column, cell, keepSpelling))
        {
            AddText(cell);
        }
    }

    /// <param name="stated">The decimal separator that the user gave, or null.</param>
    /// <param name="usual">The one to assume where this column's cells prove none, or null.</param>
    /// <param name="isCount">Whether the numbers must be whole, which settles it as well.</param>
    /// <param name="origin">For messages.</param>
    public Covariate Build(char? stated, char? usual, bool isCount, RowOrigin origin)
    {
        if (IsText)
            return Covariate.Sorted(name, codes.Take(), [.. levels.Keys], hasMarkers);
        double[] values = numbers.Take();
        char? separator = stated ?? Decimal ?? usual;
        if (
            isCount
            && stated is null
            && Decimal is null
            && pointRows.Concat(commaRows).Any(row => !double.IsInteger(values[row]))
        )
        {
            separator = pointRows.Count > 0 ? ',' : '.';
        }
        foreach (
            int row in separator == '.' ? commaRows
            : separator == ',' ? pointRows
            : []
        )
        {
            values[row] = Math.Round(1000 * values[row]);
        }

        string Cell((int Line, string Text) at) => $"{Show.Quote(at.Text)} in {origin.Unit} {at.Line}";
        string column = $"Column {Show.Quote(name)} of {origin.Source}";
        string? problem =
            firstPoint.Line > 0 && firstComma.Line > 0
                ? $"{column} mixes two ways of writing numbers: {Cell(firstPoint)} and {Cell(firstComma)}. Use one."
            : Decimal is { } proven && stated is not null && proven != stated
                ? $"{column} has {Cell(proven == '.' ? firstPoint : firstComma)}, but the decimal separator is given "
                    + $"as '{stated}'."
            : separator is null && firstAmbiguous.Line > 0
                ? $"{column} has {Cell(firstAmbiguous)}, which could have a decimal separator or a thousands "
                    + "separator. Give the decimal separator (--decimal)."
            : null;
        return new Covariate(name, values) { Problem = problem, HasMissingMarkers = hasMarkers };
    }

    [MethodImpl(Jit.Inline)]
    private bool TryAddNumber(RowCursor row, int column, ReadOnlySpan<char> cell, bool keepSpelling)
    {
        // Codes such as 007, and those too long for a double, are not numbers where records are compared.
        if (
            keepSpelling
            && (
                cell is ['0', >= '0' and <= '9', ..]
                || (cell.Length > 15 && !cell.ContainsAny('.', ','))
                || cell.ContainsAnyInRange('A', 'z')
            )
        )
        {
            return false;
        }
        double value = 0;
        double? stored = row.Number(column);
        NumberStyle style = stored is null ? NumberText.Read(cell, out value) : NumberStyle.Neutral;
        if (style == NumberStyle.None)
            return false;
        if (style != NumberStyle.Neutral)
            Note(style, row.Line, cell);
        numbers.Add(stored ?? value);
        return hasNumbers = true;
    }

    private void Note(NumberStyle style, int line, ReadOnlySpan<char> cell)
    {
        ref (int Line, string Text) first = ref style == NumberStyle.Point
            ? ref firstPoint
            : ref style == NumberStyle.Comma ? ref firstComma : ref firstAmbiguous;
        if (first.Line == 0)
            first = (line, cell.ToString());
        if (style == NumberStyle.PointOrThousands && firstPoint.Line == 0)
            pointRows.Add(numbers.Count);
        if (style == NumberStyle.CommaOrThousands && firstComma.Line == 0)
            commaRows.Add(numbers.Count);
    }

    private void AddText(ReadOnlySpan<char> cell)
    {
        IsText = true;
        NeedsRereading = hasNumbers;
        while (codes.Count < numbers.Count && !NeedsRereading)
            codes.Add(-1);
        Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> lookup = levels.GetAlternateLookup<
            ReadOnlySpan<char>
        >();
        if (!lookup.TryGetValue(cell, out int code))
            lookup[cell] = code = levels.Count;
        codes.Add(code);
    }
}
