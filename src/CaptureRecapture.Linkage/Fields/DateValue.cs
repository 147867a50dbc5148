using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Linkage;

/// <summary>
/// A date as it is compared: its eight digits or, where only part is known, the first and last months that it can be
/// in, as ~yyyymmyyyymm.
/// </summary>
internal static partial class DateValue
{
    private const char Partial = '~';

    // Dates are compared without their century, which a two-digit year lacks.
    private const int MonthsInCentury = 1200;
    private const int OldestAge = 130;

    public static bool IsPartial(string value) => value[0] == Partial;

    /// <summary>Reads a whole or partial date, or gives null.</summary>
    public static string? Read(string text, bool dayFirst)
    {
        if (DateText.Digits(Unknown().Replace(text, "00"), dayFirst) is { } digits)
        {
            if (Placeholders.Is(digits, FieldKind.Date))
                return digits;
            if (digits[4..6] is "00" or "99")
                return OfYear(Number(digits.AsSpan(0, 4)));
            return digits.AsSpan(6) is "00" or "99"
                ? OfMonth(Number(digits.AsSpan(0, 4)), Number(digits.AsSpan(4, 2)))
                : digits;
        }

        if (YearAndMonth().Match(text) is { Success: true } match)
        {
            int year = Number(match.Groups["y"].Value);
            return match.Groups["m"].Success ? OfMonth(year, Number(match.Groups["m"].Value)) : OfYear(year);
        }

        bool isMonth = DateOnly.TryParseExact(
            text.Trim(),
            ["MMM yyyy", "MMMM yyyy", "MMM-yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly month
        );
        return isMonth ? OfMonth(month.Year, month.Month) : null;
    }

    /// <summary>When one was born who had an age, in whole years, on a date. Null for what is no age.</summary>
    public static string? Born(string age, string on)
    {
        if (
            Normaliser.Number(age) is not { } number
            || double.Parse(number, CultureInfo.InvariantCulture) is not (>= 0 and <= OldestAge)
        )
        {
            return null;
        }

        int years = (int)double.Parse(number, CultureInfo.InvariantCulture);
        (int first, int last) = Months(on);
        return OfMonths(first - (12 * (years + 1)), last - (12 * years));
    }

    /// <summary>
    /// Writes out one list's two-digit years, as of the 1900s. The year comes last, unless the numbers over 31 show
    /// otherwise. Gives whether there were any.
    /// </summary>
    public static bool WriteOutYears(string[] texts)
    {
        Match[] matches = Array.ConvertAll(texts, text => ShortYear().Match(text));
        int Over31(int part) => matches.Count(match => match.Success && Number(match.Groups[part].Value) > 31);
        bool yearFirst = Over31(1) > Over31(4);
        for (int i = 0; i < texts.Length; i++)
        {
            if (matches[i].Success)
                texts[i] = matches[i].Result(yearFirst ? "19${1}-${3}-${4}" : "${1}${2}${3}${2}19${4}");
        }
        return matches.Any(match => match.Success);
    }

    /// <summary>A whole date as of the 1900s, to compare with those whose century is not known.</summary>
    public static string WithoutCentury(string value) => IsPartial(value) ? value : "19" + value[2..];

    /// <summary>The first and last months that a date can be in, counted from the year 0.</summary>
    public static (int First, int Last) Months(string value)
    {
        int At(int start) => (12 * Number(value.AsSpan(start, 4))) + Number(value.AsSpan(start + 4, 2)) - 1;
        return IsPartial(value) ? (At(1), At(7)) : (At(0), At(0));
    }

    /// <summary>The months between two spans of them; zero or less if they overlap.</summary>
    public static int Gap((int First, int Last) a, (int First, int Last) b)
    {
        int shift = MonthsInCentury * (int)Math.Round((a.First - b.First) / (double)MonthsInCentury);
        return Math.Max(a.First - (b.Last + shift), b.First + shift - a.Last);
    }

    private static int Number(ReadOnlySpan<char> digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static string? OfYear(int year) => OfMonths(12 * year, (12 * year) + 11);

    private static string? OfMonth(int year, int month) =>
        month is >= 1 and <= 12 ? OfMonths((12 * year) + month - 1, (12 * year) + month - 1) : OfYear(year);

    // The years 0 and 9999 stand for none.
    private static string? OfMonths(int first, int last)
    {
        if (first < 12 || last >= 12 * 9999)
            return null;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{Partial}{first / 12:0000}{(first % 12) + 1:00}{last / 12:0000}{(last % 12) + 1:00}"
        );
    }

    [GeneratedRegex(@"\?\?|\*\*|XX|xx")]
    private static partial Regex Unknown();

    [GeneratedRegex(@"^\s*((?<y>[0-9]{4})([-/](?<m>[0-9]{1,2}))?|(?<m>[0-9]{1,2})[-/.](?<y>[0-9]{4}))\s*\z")]
    private static partial Regex YearAndMonth();

    [GeneratedRegex(@"^\s*([0-9]{1,2})([-/. ])([0-9]{1,2}|[A-Za-z]{3})\2([0-9]{2})\s*\z")]
    private static partial Regex ShortYear();
}
