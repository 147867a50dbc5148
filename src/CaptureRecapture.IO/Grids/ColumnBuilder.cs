using System.Runtime.CompilerServices;

namespace CaptureRecapture.IO;

/// <summary>
/// Collects one column, as numbers until a cell is not one. The spelling of the numbers is not kept, so a column that
/// turns to text after some has to be read again.
/// </summary>
internal sealed class ColumnBuilder(string name, bool isText, MissingValues missing, int expectedRows)
{
    // A double holds any whole number of this many digits exactly.
    private const int ExactDigits = 15;

    private readonly ColumnBuffer<double> numbers = new(expectedRows);
    private readonly ColumnBuffer<int> codes = new(expectedRows);
    private readonly Dictionary<string, int> levels = [];

    // Cells such as 1.234 and 1,234, for as long as they might be thousands.
    private readonly List<int> pointRows = [];
    private readonly List<int> commaRows = [];

    // The first cell that could be read either way, and the first that proves each decimal separator.
    private Cell? firstAmbiguous;
    private Cell? firstPoint;
    private Cell? firstComma;
    private bool hasNumbers;
    private bool hasMarkers;

    public string Name => name;

    public bool IsText { get; private set; } = isText;

    public bool NeedsRereading { get; private set; }

    /// <summary>The decimal separator that this column's own cells prove, if any.</summary>
    public char? Decimal =>
        (IsText, firstPoint, firstComma) switch
        {
            (false, not null, null) => '.',
            (false, null, not null) => ',',
            _ => null,
        };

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

        // A count that would have a fraction must have had a thousands separator.
        bool isGuessed = stated is null && Decimal is null;
        if (isCount && isGuessed && pointRows.Concat(commaRows).Any(row => !double.IsInteger(values[row])))
            separator = pointRows.Count > 0 ? ',' : '.';
        List<int> thousands = separator switch
        {
            '.' => commaRows,
            ',' => pointRows,
            _ => [],
        };
        foreach (int row in thousands)
            values[row] = Math.Round(1000 * values[row]);

        return new Covariate(name, values)
        {
            Problem = Problem(stated, separator, origin),
            HasMissingMarkers = hasMarkers,
        };
    }

    // Codes such as 007, and those too long for a double, are not numbers where records are compared.
    private static bool IsCode(ReadOnlySpan<char> cell)
    {
        bool hasLeadingZero = cell is ['0', >= '0' and <= '9', ..];
        bool isTooLong = cell.Length > ExactDigits && !cell.ContainsAny('.', ',');
        return hasLeadingZero || isTooLong || cell.ContainsAnyInRange('A', 'z');
    }

    // Why the numbers cannot be trusted, or null.
    private string? Problem(char? stated, char? separator, RowOrigin origin)
    {
        string Quote(Cell? cell) => $"{Show.Quote(cell!.Text)} in {origin.Unit} {cell.Line}";

        string column = $"Column {Show.Quote(name)} of {origin.Source}";
        if (firstPoint is not null && firstComma is not null)
            return $"{column} mixes two ways of writing numbers: {Quote(firstPoint)} and {Quote(firstComma)}. Use one.";
        if (Decimal is not null && stated is not null && Decimal != stated)
            return $"{column} has {Quote(firstPoint ?? firstComma)}, but the decimal separator is given as '{stated}'.";
        if (separator is null && firstAmbiguous is not null)
        {
            return $"{column} has {Quote(firstAmbiguous)}, which could have a decimal separator or a thousands "
                + $"separator. Give the decimal separator with {OptionNames.Of("ReadOptions.DecimalSeparator")}.";
        }
        return null;
    }

    [MethodImpl(Jit.Inline)]
    private bool TryAddNumber(RowCursor row, int column, ReadOnlySpan<char> cell, bool keepSpelling)
    {
        if (keepSpelling && IsCode(cell))
            return false;
        double value = 0;
        double? stored = row.Number(column);
        NumberStyle style = stored is null ? NumberText.Read(cell, out value) : NumberStyle.Neutral;
        if (style == NumberStyle.None)
            return false;
        if (style != NumberStyle.Neutral)
            Note(style, row.Line, cell);
        numbers.Add(stored ?? value);
        hasNumbers = true;
        return true;
    }

    private void Note(NumberStyle style, int line, ReadOnlySpan<char> cell)
    {
        if (style == NumberStyle.Point)
            firstPoint ??= new Cell(line, cell.ToString());
        else if (style == NumberStyle.Comma)
            firstComma ??= new Cell(line, cell.ToString());
        else
            firstAmbiguous ??= new Cell(line, cell.ToString());

        if (style == NumberStyle.PointOrThousands && firstPoint is null)
            pointRows.Add(numbers.Count);
        if (style == NumberStyle.CommaOrThousands && firstComma is null)
            commaRows.Add(numbers.Count);
    }

    private void AddText(ReadOnlySpan<char> cell)
    {
        IsText = true;
        NeedsRereading = hasNumbers;

        // If there were no numbers, the cells so far were all missing.
        while (codes.Count < numbers.Count && !NeedsRereading)
            codes.Add(-1);

        // Looking up the span makes a string only for a new level.
        var lookup = levels.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(cell, out int code))
        {
            code = levels.Count;
            lookup[cell] = code;
        }

        codes.Add(code);
    }

    private sealed record Cell(int Line, string Text);
}
