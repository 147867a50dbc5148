using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Collects a column's numbers, with their spellings and what those prove about the separators.</summary>
internal sealed class NumberCells(int expectedRows)
{
    // From here on, a double cannot hold every whole number.
    private const double FirstInexact = 9007199254740992;

    private readonly ColumnBuffer<double> numbers = new(expectedRows);
    private readonly Spellings.Builder spellings = new();

    // Cells such as 1.234 and 1,234, for as long as they might be thousands.
    private readonly List<int> pointRows = [];
    private readonly List<int> commaRows = [];

    // The first cell that could be read either way, and the first that proves each decimal separator.
    private NotedCell? firstAmbiguous;
    private NotedCell? firstPoint;
    private NotedCell? firstComma;

    // The separator of the first fraction, which is then not stored for the others.
    private char? usualSeparator;
    private int zeroFractions;

    public int Rows => numbers.Count;

    /// <summary>How many of the rows have a number.</summary>
    public int Known { get; private set; }

    /// <summary>The decimal separator that these cells prove, if any.</summary>
    public char? Decimal =>
        (firstPoint, firstComma) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    public void AddMissing() => numbers.Add(double.NaN);

    /// <summary>Adds a cell, unless it is not a number that a double can hold.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryAdd(Cell cell, int line)
    {
        NumberStyle style = NumberText.Read(cell.Text, out double value, out bool isShortest);
        if (style == NumberStyle.None)
            return false;
        if (Math.Abs(value) >= FirstInexact && IsWrittenWhole(cell.Text, style))
            return false;

        bool addsNothing = style == NumberStyle.Neutral || (style == NumberStyle.Point && firstPoint is not null);
        if (!addsNothing && cell.Number is null)
            Note(style, line, cell.Text);
        if (!isShortest || (style != NumberStyle.Neutral && !HasUsualSeparator(style)))
            KeepSpelling(cell.Text);
        numbers.Add(cell.Number ?? value);
        Known++;
        return true;
    }

    /// <summary>Adds a cell of UTF-8 if it is a plain number, and proves nothing new about the separators.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryAddPlain(ReadOnlySpan<byte> cell)
    {
        bool takesPoints = firstPoint is not null && usualSeparator == '.';
        if (!PlainNumber.TryRead(cell, takesPoints, out double value))
            return false;
        numbers.Add(value);
        Known++;
        return true;
    }

    /// <param name="name">The column's name.</param>
    /// <param name="stated">The decimal separator that the user gave, or null.</param>
    /// <param name="usual">The one to assume where these cells prove none, or null.</param>
    /// <param name="isCount">Whether the numbers must be whole, which settles it as well.</param>
    /// <param name="origin">For messages.</param>
    /// <param name="dropsZeroFractions">Whether a column that is all 1.0 and 2.0 is spelled 1 and 2.</param>
    public Covariate Build(
        string name,
        char? stated,
        char? usual,
        bool isCount,
        RowOrigin origin,
        bool dropsZeroFractions
    )
    {
        double[] asRead = numbers.Take();
        char? separator = stated ?? Decimal ?? usual;

        // A count that would have a fraction must have had a thousands separator.
        bool isGuessed = stated is null && Decimal is null;
        if (isCount && isGuessed && pointRows.Concat(commaRows).Any(row => !double.IsInteger(asRead[row])))
            separator = pointRows.Count > 0 ? ',' : '.';

        List<int> thousands = separator switch
        {
            '.' => commaRows,
            ',' => pointRows,
            _ => [],
        };
        double[] values = thousands.Count == 0 ? asRead : [.. asRead];
        foreach (int row in thousands)
            values[row] = Math.Round(1000 * values[row]);

        // A column that is all 1.0 and 2.0 is of whole numbers, as pandas writes them when some are missing.
        bool isWhole = dropsZeroFractions && zeroFractions == Known && thousands.Count == 0;
        bool isSpelled = !isWhole && (spellings.Count > 0 || usualSeparator == ',' || thousands.Count > 0);
        return new Covariate(name, values)
        {
            Spellings = isSpelled ? spellings.Build(asRead, usualSeparator ?? '.') : null,
            Flaws = new ColumnFlaws { NumberProblem = Problem(name, stated, separator, origin) },
        };
    }

    // Digits, perhaps in groups: an identifier, where a measurement would have a fraction or an exponent.
    private static bool IsWrittenWhole(ReadOnlySpan<char> text, NumberStyle style) =>
        char.IsAsciiDigit(text[^1])
        && !text.ContainsAny('e', 'E')
        && !text.Contains(style == NumberStyle.Comma ? ',' : '.');

    [MethodImpl(Jit.Inline)]
    private bool HasUsualSeparator(NumberStyle style)
    {
        char separator = style is NumberStyle.Point or NumberStyle.PointOrThousands ? '.' : ',';
        usualSeparator ??= separator;
        return usualSeparator == separator;
    }

    private void KeepSpelling(ReadOnlySpan<char> text)
    {
        spellings.Add(numbers.Count, text);
        ReadOnlySpan<char> stem = text.TrimStart('-').TrimEnd('0');
        bool endsAtSeparator = stem.Length > 1 && stem.IndexOfAny('.', ',') == stem.Length - 1;
        if (endsAtSeparator && (stem[0] != '0' || stem.Length == 2))
            zeroFractions++;
    }

    private void Note(NumberStyle style, int line, ReadOnlySpan<char> text)
    {
        if (style == NumberStyle.Point)
            firstPoint ??= new NotedCell(line, text.ToString());
        else if (style == NumberStyle.Comma)
            firstComma ??= new NotedCell(line, text.ToString());
        else
            firstAmbiguous ??= new NotedCell(line, text.ToString());

        if (style == NumberStyle.PointOrThousands && firstPoint is null)
            pointRows.Add(numbers.Count);
        if (style == NumberStyle.CommaOrThousands && firstComma is null)
            commaRows.Add(numbers.Count);
    }

    // Why the numbers cannot be trusted, or null.
    private string? Problem(string name, char? stated, char? separator, RowOrigin origin)
    {
        string Quote(NotedCell? cell) => $"{Show.Quote(cell!.Text)} in {origin.Place(cell.Line, name)}";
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
}
