using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>Reads dates: year first, year last, or with the month's English name.</summary>
internal static partial class DateText
{
    private const string SeparatedMonthAndDay = "[-/.](?<m>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})";
    private const string JoinedMonthAndDay = "(?<m>[0-9]{2})(?<d>[0-9]{2})";

    private static readonly string[] WithMonthNames =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "dMMMyyyy",
    ];

    /// <summary>
    /// The eight digits of year, month and day, or null. An impossible date is kept, since it is probably one slip from
    /// the truth.
    /// </summary>
    public static string? Digits(string? text, bool dayFirst) => text is null ? null : Split(text, dayFirst)?.Digits;

    /// <summary>
    /// The days since 1970 began, as R counts them, with any time of day as a fraction. Null for what is no date.
    /// </summary>
    public static double? Days(string text, bool dayFirst)
    {
        if (Split(text, dayFirst) is not (string digits, string time))
            return null;
        bool isDate = DateTimeOffset.TryParse(
            $"{digits[..4]}-{digits[4..6]}-{digits[6..]}{time.Replace(" UTC", "Z", StringComparison.Ordinal)}",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset moment
        );
        return isDate ? (moment - DateTimeOffset.UnixEpoch).TotalDays : null;
    }

    /// <summary>
    /// The same for several texts. Null unless all are dates, and they show whether the day is first.
    /// </summary>
    public static double[]? Days(string[] texts)
    {
        if (texts.Length == 0 || !texts.All(Resembles))
            return null;
        (bool matters, bool? dayFirst) = Order(texts);
        if (matters && dayFirst is null)
            return null;
        double[] days = [.. texts.Select(text => Days(text, dayFirst ?? true)).OfType<double>()];
        return days.Length == texts.Length ? days : null;
    }

    /// <summary>The date of a number of days, or null if there is none so far off.</summary>
    public static string? Shown(double days) =>
        days is >= -719162 and <= 2932896
            ? DateTime.UnixEpoch.AddDays(days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : null;

    /// <summary>Whether text is written as a date, possible or not. Eight bare digits are rather a number.</summary>
    public static bool Resembles(string text) =>
        text.AsSpan().ContainsAnyInRange('0', '9')
        && text.AsSpan().ContainsAnyExceptInRange('0', '9')
        && Split(text, dayFirst: true) is not null;

    /// <summary>
    /// Whether any dates end in their year and, by the numbers above 12, whether the day comes first in them.
    /// </summary>
    public static (bool Any, bool? DayFirst) Order(IEnumerable<string?> dates)
    {
        Match[] matches = [.. dates.Select(text => YearLast().Match(text ?? "")).Where(match => match.Success)];
        int Above12(int part) =>
            matches.Count(match => int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) > 12);
        int first = Above12(1);
        int second = Above12(2);

        // A few slips put a number above 12 in the month, so it takes a clear majority.
        if (first > 2 * second)
            return (true, true);
        if (second > 2 * first)
            return (true, false);
        return (matches.Length > 0, null);
    }

    // The date's eight digits, and whatever follows it.
    private static (string Digits, string Time)? Split(string text, bool dayFirst)
    {
        if (YearFirst().Match(text) is { Success: true } iso)
            return (Join(iso.Groups["y"], iso.Groups["m"], iso.Groups["d"]), iso.Groups["time"].Value);
        if (YearLast().Match(text) is { Success: true } local)
        {
            Group month = local.Groups[dayFirst ? 2 : 1];
            Group day = local.Groups[dayFirst ? 1 : 2];
            return (Join(local.Groups[3], month, day), local.Groups[4].Value);
        }

        bool isDate = DateOnly.TryParseExact(
            text,
            WithMonthNames,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out DateOnly date
        );
        return isDate ? (date.ToString("yyyyMMdd", CultureInfo.InvariantCulture), "") : null;
    }

    private static string Join(Group year, Group month, Group day) =>
        year.Value + month.Value.PadLeft(2, '0') + day.Value.PadLeft(2, '0');

    [GeneratedRegex($@"^\s*(?<y>[0-9]{{4}})({SeparatedMonthAndDay}|{JoinedMonthAndDay})(?<time>[T ].*)?\z")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^\s*([0-9]{1,2})[-/. ]([0-9]{1,2})[-/. ]([0-9]{4})( .*)?\z")]
    private static partial Regex YearLast();
}
