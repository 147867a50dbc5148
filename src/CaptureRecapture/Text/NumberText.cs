using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>What a number's spelling says about the decimal separator.</summary>
internal enum NumberStyle
{
    /// <summary>Not a number.</summary>
    None,

    /// <summary>The same number under either convention.</summary>
    Neutral,
    Point,
    Comma,

    /// <summary>As 1.234: the value given, or a thousand times it if the decimal separator is a comma.</summary>
    PointOrThousands,

    /// <summary>As 1,234: the value given, or a thousand times it if the decimal separator is a point.</summary>
    CommaOrThousands,
}

/// <summary>Reads numbers with either decimal separator, and with or without thousands separators.</summary>
internal static partial class NumberText
{
    // Up to this many digits, one division of exact operands rounds correctly.
    public const int ExactDigits = 15;

    // Longer than any double written out in full.
    private const int LongestNumber = 400;

    // The spaces and apostrophes that can separate thousands.
    private const string Gaps = @" '\u2019\u00A0\u202F";
    private const string Lead = "[1-9][0-9]{0,2}";
    private const string Exponent = "([eE][+-]?[0-9]+)?";

    // Groups of two digits are allowed before the last, as in India's 12,34,567.
    private const string GroupedByCommas = Lead + "([," + Gaps + "][0-9]{2,3})*[," + Gaps + "][0-9]{3}";
    private const string GroupedByPoints = Lead + "([." + Gaps + "][0-9]{3})+";

    public static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    public static NumberStyle Read(ReadOnlySpan<char> text, out double value) => Read(text, out value, out _);

    /// <summary>
    /// Reads plain digits with at most one separator itself, because most cells are those and it is several times
    /// faster.
    /// </summary>
    /// <param name="text">A cell.</param>
    /// <param name="value">Its number.</param>
    /// <param name="isShortest">Whether the number and the separator are enough to spell it again.</param>
    [MethodImpl(Jit.Hot)]
    public static NumberStyle Read(ReadOnlySpan<char> text, out double value, out bool isShortest)
    {
        bool negative = text is ['-' or '\u2212', ..];
        ReadOnlySpan<char> body = negative || text is ['+', ..] ? text[1..] : text;
        long digits = 0;
        int separator = -1;
        isShortest = false;
        for (int i = 0; i < body.Length; i++)
        {
            if (char.IsAsciiDigit(body[i]))
                digits = (10 * digits) + (body[i] - '0');
            else if (body[i] is '.' or ',' && separator < 0)
                separator = i;
            else
            {
                // Infinity has no spelling worth keeping either.
                isShortest = body[0] is 'I' or 'i' || (body[i] is 'e' or 'E' && IsMeasurement(body[..i], separator));
                return ReadOther(body, negative, out value);
            }
        }

        bool hasSeparator = separator >= 0;
        int places = hasSeparator ? body.Length - separator - 1 : 0;
        int length = hasSeparator ? body.Length - 1 : body.Length;
        char symbol = hasSeparator ? body[separator] : '.';
        value = length <= ExactDigits ? digits / PowersOfTen[places] : Parse(body, symbol);
        value = negative ? -value : value;
        if (length == 0)
            return NumberStyle.None;

        isShortest = text[0] is not ('+' or '\u2212') && IsShortest(body, separator);
        if (!hasSeparator)
            return NumberStyle.Neutral;

        bool couldBeThousands = places == 3 && separator is >= 1 and <= 3 && body[0] != '0';
        if (symbol == '.')
            return couldBeThousands ? NumberStyle.PointOrThousands : NumberStyle.Point;
        return couldBeThousands ? NumberStyle.CommaOrThousands : NumberStyle.Comma;
    }

    // No label has a fraction of more digits than a double holds, so how it was written does not matter.
    private static bool IsMeasurement(ReadOnlySpan<char> digits, int separator) =>
        separator >= 0 && digits.Length - 1 > ExactDigits;

    // Whether Show.Exact would write these digits. It uses an exponent below 0.0001 and from 10¹⁵ on.
    [MethodImpl(Jit.Inline)]
    private static bool IsShortest(ReadOnlySpan<char> body, int separator)
    {
        if (separator < 0)
            return body.Length == 1 || (body[0] != '0' && body.Length <= ExactDigits);
        if (IsMeasurement(body, separator))
            return true;
        if (separator == 0 || body[^1] is '0' or '.' or ',')
            return false;

        // The first digit is tested last: it varies from cell to cell, and a branch on it is often mispredicted.
        bool isPaddedOrTiny = (separator > 1 || body[2..].StartsWith("0000")) && body[0] == '0';
        return !isPaddedOrTiny;
    }

    // Infinity, exponents, and thousands separators.
    private static NumberStyle ReadOther(ReadOnlySpan<char> body, bool negative, out double value)
    {
        value = negative ? double.NegativeInfinity : double.PositiveInfinity;
        if (
            body.Equals("Inf", StringComparison.OrdinalIgnoreCase)
            || body.Equals("Infinity", StringComparison.OrdinalIgnoreCase)
            || body is "∞"
        )
        {
            return NumberStyle.Neutral;
        }
        if (body.Length > LongestNumber || !(char.IsAsciiDigit(body[0]) || body[0] is '.' or ','))
            return NumberStyle.None;
        bool point = WithPoint().IsMatch(body);
        bool comma = WithComma().IsMatch(body);
        if (!point && !comma)
            return NumberStyle.None;
        double magnitude = Parse(body, point ? '.' : ',');
        value = negative ? -magnitude : magnitude;
        if (point && comma)
            return NumberStyle.Neutral;
        return point ? NumberStyle.Point : NumberStyle.Comma;
    }

    // Drops the thousands separators, and makes the decimal one a point.
    private static double Parse(ReadOnlySpan<char> body, char separator)
    {
        Span<char> plain = body.Length <= LongestNumber ? stackalloc char[LongestNumber] : new char[body.Length];
        int length = 0;
        foreach (char c in body)
        {
            if (char.IsAsciiDigit(c) || c is 'e' or 'E' or '+' or '-' || c == separator)
                plain[length++] = c == separator ? '.' : c;
        }

        return double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex($@"^(({GroupedByCommas}|[0-9]+)(\.[0-9]*)?|\.[0-9]+){Exponent}\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex($@"^(({GroupedByPoints}|[0-9]+)(,[0-9]*)?|,[0-9]+){Exponent}\z")]
    private static partial Regex WithComma();
}
