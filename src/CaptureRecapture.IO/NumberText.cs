using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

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
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    [MethodImpl(Jit.Hot)]
    public static NumberStyle Read(ReadOnlySpan<char> text, out double value)
    {
        bool negative = text is ['-' or '\u2212', ..];
        ReadOnlySpan<char> body = negative || text is ['+', ..] ? text[1..] : text;
        long digits = 0;
        int separator = -1;
        for (int i = 0; i < body.Length; i++)
        {
            if (char.IsAsciiDigit(body[i]))
                digits = (10 * digits) + (body[i] - '0');
            else if (body[i] is '.' or ',' && separator < 0)
                separator = i;
            else
                return ReadOther(body, negative, out value);
        }

        // Up to 15 digits, one division of exact operands rounds correctly.
        int places = separator < 0 ? 0 : body.Length - separator - 1;
        int length = body.Length - (separator < 0 ? 0 : 1);
        value = length <= 15 ? digits / PowersOfTen[places] : Parse(body, separator < 0 ? '.' : body[separator]);
        value = negative ? -value : value;
        if (length == 0 || separator < 0)
            return length == 0 ? NumberStyle.None : NumberStyle.Neutral;
        bool ambiguous = places == 3 && separator is >= 1 and <= 3 && body[0] != '0';
        return body[separator] == '.'
            ? (ambiguous ? NumberStyle.PointOrThousands : NumberStyle.Point)
            : (ambiguous ? NumberStyle.CommaOrThousands : NumberStyle.Comma);
    }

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
        if (body.Length > 400 || !(char.IsAsciiDigit(body[0]) || body[0] is '.' or ','))
            return NumberStyle.None;
        bool point = WithPoint().IsMatch(body);
        bool comma = WithComma().IsMatch(body);
        if (!point && !comma)
            return NumberStyle.None;
        value = (negative ? -1 : 1) * Parse(body, point ? '.' : ',');
        return point && comma ? NumberStyle.Neutral
            : point ? NumberStyle.Point
            : NumberStyle.Comma;
    }

    private static double Parse(ReadOnlySpan<char> body, char separator)
    {
        Span<char> plain = body.Length <= 400 ? stackalloc char[400] : new char[body.Length];
        int length = 0;
        foreach (char c in body)
        {
            if (char.IsAsciiDigit(c) || c is 'e' or 'E' or '+' or '-' || c == separator)
                plain[length++] = c == separator ? '.' : c;
        }

        return double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^(([1-9][0-9]{0,2}([, '\u2019\u00A0\u202F][0-9]{2,3})*[, '\u2019\u00A0\u202F][0-9]{3}|[0-9]+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?\z"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^(([1-9][0-9]{0,2}([. '\u2019\u00A0\u202F][0-9]{3})+|[0-9]+)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?\z"
    )]
    private static partial Regex WithComma();
}
