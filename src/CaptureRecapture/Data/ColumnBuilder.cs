using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Decides what a column of a file or a table holds: numbers, dates or text. It collects numbers until a cell is not
/// one, and a column that turns to text after some has to be read again.
/// </summary>
/// <param name="name">The column's name.</param>
/// <param name="missing">The spellings of a missing value.</param>
/// <param name="expectedRows">A guess at the number of rows.</param>
internal sealed class ColumnBuilder(string name, MissingValues missing, int expectedRows)
{
    // A double holds any whole number of this many digits exactly.
    private const int ExactDigits = 15;
    private const string Namibia = "NA";

    private readonly NumberCells numbers = new(expectedRows);
    private readonly ColumnBuffer<int> codes = new(expectedRows);
    private readonly Dictionary<string, int> levels = [];

    // The rows with NA in quotes that say little, and whether any has it without.
    private readonly List<int> quotedNaRows = [];
    private bool hasBareNa;
    private bool hasLiteralMarkers;
    private NotedCell? firstMarker;
    private NotedCell? firstError;
    private NotedCell? firstUncalculated;
    private bool turnedToText;

    public string Name => name;

    /// <summary>Whether the column is text whatever it looks like, as a column of histories is.</summary>
    public bool MustBeText { get; init; }

    /// <summary>
    /// Whether a code such as 007 or 1E5 makes the column text, as it does where records are compared.
    /// </summary>
    public bool CodesAreText { get; init; }

    /// <summary>Whether numbers that the source stores as such need no look at their text.</summary>
    public bool TakesNumbersAsTheyAre => !MustBeText && !missing.HasDeclared;

    /// <summary>Whether the cells must be given again, to the builder that <see cref="Afresh"/> makes.</summary>
    public bool NeedsRereading { get; private set; }

    /// <summary>The decimal separator that this column's own cells prove, if any.</summary>
    public char? Decimal => IsText ? null : numbers.Decimal;

    /// <summary>Once the column is built: the values in it that usually mean missing.</summary>
    public IEnumerable<string> MarkersKept => levels.Keys.Where(level => missing.Contains(level));

    /// <summary>Once the column is built: whether NA was read as missing among codes that look just like it.</summary>
    public bool DoubtsNa => hasBareNa && HoldsTwoLetterCodes && !levels.ContainsKey(Namibia);

    private bool IsText => MustBeText || turnedToText;

    private bool HoldsTwoLetterCodes =>
        levels.Count > 0 && levels.Keys.All(level => level is [>= 'A' and <= 'Z', >= 'A' and <= 'Z']);

    /// <summary>An empty builder that knows what this one has found the column to be.</summary>
    public ColumnBuilder Afresh() =>
        new(name, missing, expectedRows)
        {
            MustBeText = MustBeText,
            CodesAreText = CodesAreText,
            turnedToText = turnedToText,
        };

    [MethodImpl(Jit.Inline)]
    public void Add(Cell cell, int line)
    {
        if (NeedsRereading)
            return;
        if (cell.Kind >= CellKind.Error || missing.Contains(cell.Text))
            AddMarker(cell, line);
        else if (IsText || (CodesAreText && IsCode(cell.Text)) || !numbers.TryAdd(cell, line))
            AddText(cell.Text);
    }

    /// <summary>Adds a cell of UTF-8 if it is a number of which nothing need be noted. Most are.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryAddPlain(ReadOnlySpan<byte> cell) =>
        !IsText && !CodesAreText && !missing.HasDeclared && numbers.TryAddPlain(cell);

    /// <inheritdoc cref="NumberCells.Build"/>
    public Covariate Build(char? stated, char? usual, bool isCount, RowOrigin origin)
    {
        Covariate column = IsText
            ? BuildText()
            : numbers.Build(name, stated, usual, isCount, origin, dropsZeroFractions: !CodesAreText);
        string? problem = null;
        if (firstUncalculated is not null)
        {
            problem =
                $"Column {Show.Quote(name)} has a formula in {origin.Place(firstUncalculated.Line, name)} of "
                + $"{origin.Source}, whose value was not saved. Open the workbook in a spreadsheet, recalculate it "
                + "in full (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it.";
        }
        return column.With(column.Flaws with { Problem = problem, FirstMarker = firstMarker, FirstError = firstError });
    }

    private static bool IsCode(ReadOnlySpan<char> cell)
    {
        bool hasLeadingZero = cell is ['0', >= '0' and <= '9', ..];
        bool isTooLong = cell.Length > ExactDigits && !cell.ContainsAny('.', ',');
        return hasLeadingZero || isTooLong || cell.ContainsAnyInRange('A', 'z');
    }

    private Covariate BuildText()
    {
        int[] rowCodes = codes.Take();
        if (quotedNaRows.Count > 0 && HoldsTwoLetterCodes)
        {
            foreach (int row in quotedNaRows)
                rowCodes[row] = CodeOf(Namibia);
        }
        Covariate text = Covariate.Sorted(name, rowCodes, [.. levels.Keys]);
        return MustBeText ? text : text.AsDates() ?? text;
    }

    private void AddMarker(Cell cell, int line)
    {
        if (cell.Kind == CellKind.Uncalculated)
            firstUncalculated ??= new NotedCell(line, "");

        bool isUndeclared = !cell.Text.IsEmpty && !missing.IsDeclared(cell.Text);
        if (isUndeclared && cell.Kind == CellKind.Literal && IsText)
        {
            AddText(cell.Text);
            return;
        }

        // Among numbers, even a marker in quotes is missing. If the column turns to text, it was a value after all.
        hasLiteralMarkers |= isUndeclared && cell.Kind == CellKind.Literal;
        if (isUndeclared && cell.Text is Namibia && cell.Kind == CellKind.Quoted)
            quotedNaRows.Add(IsText ? codes.Count : numbers.Rows);
        hasBareNa |= isUndeclared && cell.Text is Namibia && cell.Kind == CellKind.Plain;
        if (isUndeclared && cell.Kind == CellKind.Error && !MissingValues.IsUsual(cell.Text))
            firstError ??= new NotedCell(line, cell.Text.ToString());
        if (!cell.Text.IsEmpty)
            firstMarker ??= new NotedCell(line, cell.Text.ToString());

        if (IsText)
            codes.Add(-1);
        else
            numbers.AddMissing();
    }

    private void AddText(ReadOnlySpan<char> cell)
    {
        if (!IsText)
        {
            turnedToText = true;
            NeedsRereading = numbers.Known > 0 || hasLiteralMarkers;

            // If there were no numbers, the cells so far were all missing.
            while (codes.Count < numbers.Rows && !NeedsRereading)
                codes.Add(-1);
        }
        codes.Add(CodeOf(cell));
    }

    // Looking up the span makes a string only for a new level.
    private int CodeOf(ReadOnlySpan<char> cell)
    {
        var lookup = levels.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(cell, out int code))
        {
            code = levels.Count;
            lookup[cell] = code;
        }
        return code;
    }
}
