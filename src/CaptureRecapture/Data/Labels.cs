using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>Checks of a column whose values serve as labels: levels, subgroups, ids, clusters or keys.</summary>
internal static partial class Labels
{
    // Longer numbers can differ and yet be the same double.
    private const int LongestComparedAsNumber = 15;

    /// <summary>A warning if one value may stand for several, or several for one.</summary>
    public static AnalysisWarning? Check(Covariate factor) => Rounded(factor) ?? Similar(factor);

    /// <summary>A warning if a spreadsheet has rounded long numbers. It quotes none, as they may be people's.</summary>
    public static AnalysisWarning? Rounded(Covariate factor)
    {
        if (
            !factor.LevelNames.Any(level =>
                level.Contains('+', StringComparison.Ordinal) && RoundedNumber().IsMatch(level)
            )
        )
        {
            return null;
        }
        return new AnalysisWarning(
            "rounded-labels",
            $"Column {Show.Quote(factor.Name)} has long numbers that were stored without their last digits, so "
                + "different values may have become the same.",
            "Export the column again from its source, as text."
        );
    }

    /// <summary>The level that a name means, or −1. Failing its spelling, a number is found by its value.</summary>
    public static int IndexOf(string[] levels, string name)
    {
        int index = Names.IndexOf(levels, name);
        if (index >= 0 || NumberIn(name) is not { } number)
            return index;
        int[] equal = Vectors.Positions(levels.Length, level => NumberIn(levels[level]) == number);
        return equal is [int only] ? only : -1;
    }

    /// <summary>The same, or an error that suggests the nearest level.</summary>
    public static int Require(Covariate factor, string name, string kind)
    {
        int index = IndexOf(factor.LevelNames, name);
        if (index < 0)
            throw Names.Unknown(factor.LevelNames, name, kind, $"column {Show.Quote(factor.Name)}");
        return index;
    }

    private static double? NumberIn(string text)
    {
        if (text.Length > LongestComparedAsNumber)
            return null;
        return NumberText.Read(text, out double value) == NumberStyle.None ? null : value;
    }

    private static AnalysisWarning? Similar(Covariate factor)
    {
        static string Essence(string level)
        {
            if (level.Length <= LongestComparedAsNumber && Covariate.IsNumber(level) && NumberIn(level) is { } number)
                return Show.Exact(number);
            return string.Concat(Letters.Plain(level).Where(c => !char.IsWhiteSpace(c))).TrimEnd('.');
        }

        IEnumerable<string>? alike = factor.LevelNames.GroupBy(Essence).FirstOrDefault(group => group.Count() > 1);
        if (alike is null)
            return null;
        string how = alike.All(Covariate.IsNumber)
            ? "are the same number, written in different ways"
            : "differ only by case, spaces, accents or a full stop";
        return new AnalysisWarning(
            "similar-levels",
            $"Column {Show.Quote(factor.Name)} has values that {how} ({Show.List(alike)}); they count as different.",
            "If they mean the same, spell them alike."
        );
    }

    // Spreadsheets write a number of twelve digits or more in this way.
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?(E\+(1[1-9]|[2-9][0-9])|e\+(1[5-9]|[2-9][0-9]))\z")]
    private static partial Regex RoundedNumber();
}
