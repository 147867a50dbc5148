using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>The lists or occasions of a table with one row for each capture.</summary>
internal sealed partial class Occasions
{
    // Numbers that start higher than this are more likely weeks, or the versions of a code.
    private const int MostSkippedAtStart = 3;

    private readonly Covariate column;
    private readonly string[] levels;
    private readonly RowOrigin origin;

    /// <param name="column">The column that names them, with no missing value.</param>
    /// <param name="declared">The lists that the user named, in order; or none, for all that the column has.</param>
    /// <param name="origin">For messages.</param>
    public Occasions(Covariate column, IReadOnlyList<string> declared, RowOrigin origin)
    {
        // Occasion 01 is occasion 1, though 1.10 is not 1.1.
        this.column = column.Numbers?.All(double.IsInteger) == true ? column.SpelledAlike() : column;
        this.origin = origin;
        levels = this.column.AsFactor().LevelNames;
        Lists = declared.Count > 0 ? Declared(declared) : Found();
        if (Lists.Length > CaptureData.MostLists)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(column.Name)} names {Show.Count(Lists.Length)} lists, over the limit of "
                    + $"{CaptureData.MostLists}."
            );
        }
        OrderIsUnknown = declared.Count == 0 && !column.IsNumeric && !NamesShowOrder(Lists);
    }

    public string[] Lists { get; }

    /// <summary>Whether the lists were merely sorted by name.</summary>
    public bool OrderIsUnknown { get; }

    public List<AnalysisWarning> Warnings { get; } = [];

    /// <summary>The column as a factor, with a level for each list.</summary>
    public Covariate Factor => column.AsFactor();

    private static string Option => OptionNames.Of("CaptureLayout.Lists");

    /// <summary>Each row's bit in a history, or zero if its list was not chosen.</summary>
    public ulong[] Bits()
    {
        ulong[] bits = [.. levels.Select(name => Array.IndexOf(Lists, name)).Select(k => k < 0 ? 0 : 1UL << k)];
        return Vectors.Pick(bits, column.AsFactor().Codes!);
    }

    /// <summary>Whether the names are ISO dates, or one name with a running number.</summary>
    public static bool NamesShowOrder(string[] lists) => lists.All(IsoDate().IsMatch) || AreNumbered(lists);

    private static bool AreNumbered(string[] lists) =>
        lists.All(name => Digits().Count(name) == 1) && lists.Select(Shape).Distinct().Count() == 1;

    /// <summary>A name without its numbers.</summary>
    public static string Shape(string name) => Digits().Replace(name, "0").ToUpperInvariant();

    private string[] Declared(IReadOnlyList<string> names)
    {
        int[] found = [.. names.Select(name => Labels.IndexOf(levels, name))];
        string[] others = [.. levels.Where((_, level) => !found.Contains(level))];
        string[] empty = [.. names.Where((_, k) => found[k] < 0).Select(name => name.Trim())];

        // A name that no row has is an occasion with no captures, unless it could be a slip for one of the others.
        bool FitsThePattern(string name) =>
            (column.IsDate && DateText.Resembles(name))
            || (Digits().IsMatch(name) && levels.Any(level => Shape(level) == Shape(name)));
        string[] odd = Array.FindAll(empty, name => !FitsThePattern(name));
        if (empty.Length == names.Count || (odd.Length > 0 && others.Length > 0) || odd.Contains(""))
            throw Names.Unknown(levels, odd.FirstOrDefault() ?? empty[0], "list", $"column {Show.Quote(column.Name)}");
        if (odd.Length > 0 || (empty.Length > 0 && others.Length > 0))
        {
            Warnings.Add(
                new AnalysisWarning(
                    "empty-list",
                    $"No row of column {Show.Quote(column.Name)} names {Show.List(empty)}, so nobody was caught there.",
                    "Check the spelling."
                )
            );
        }

        if (Array.Find(others, level => level[0] == '-' && Labels.IndexOf([.. names], level[1..]) >= 0) is { } death)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "negative-occasion",
                    $"The rows of occasion {Show.Quote(death)} were left out, though secr marks a death on capture "
                        + "in that way.",
                    "To count them as captures, remove the minus sign. Losses on capture are not modelled."
                )
            );
        }
        return [.. names.Select((name, k) => found[k] < 0 ? name.Trim() : levels[found[k]])];
    }

    private string[] Found()
    {
        // A stray row, such as one of units, would otherwise become an occasion of its own.
        bool mostlyNumbers = !column.IsNumeric && 2 * levels.Count(Covariate.IsNumber) > levels.Length;
        int stray = mostlyNumbers ? column.FirstNonNumber() : -1;
        if (stray >= 0)
        {
            throw origin.BadValue(
                column,
                stray,
                $"the other lists are numbered; remove that row, or name the lists with {Option}"
            );
        }

        if (column.HasInfinity)
        {
            throw origin.BadValue(
                column,
                Array.FindIndex(column.Numbers!, double.IsInfinity),
                "an occasion must be finite"
            );
        }

        int negative = column is { IsNumeric: true, IsDate: false }
            ? column.FirstRow(row => column.Numbers![row] < 0)
            : -1;
        if (negative >= 0)
        {
            throw origin.BadValue(
                column,
                negative,
                "a negative occasion is secr's mark for a death on capture, which is not modelled. Remove the minus "
                    + "sign to count it as a capture; "
                    + $"or, if it is an occasion of its own, name them all with {Option}"
            );
        }

        // Padding the numbers puts day2 before day10.
        static string Padded(string name) => Digits().Replace(name, run => run.Value.PadLeft(20, '0'));
        string[] lists = column.IsNumeric ? levels : [.. levels.OrderBy(Padded, StringComparer.OrdinalIgnoreCase)];
        if (Filled(lists) is { } all && all.Length > lists.Length)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "occasion-gaps",
                    $"Column {Show.Quote(column.Name)} has no row for {Show.List(all.Except(lists))}. "
                        + "An occasion on which nobody was caught counts only if it is declared.",
                    $"If they took place, give {OptionNames.Setting("CaptureLayout.Lists", all)}; "
                        + "if not, name only those that did."
                )
            );
        }
        return lists;
    }

    // The lists with those that their numbers or dates skip, or null if they are no such series.
    private string[]? Filled(string[] lists)
    {
        if (Steps(lists) is not { } steps || steps[^1] - steps[0] >= CaptureData.MostLists)
            return null;

        // Weekly visits skip no day, and a count of occasions starts at 1.
        int consecutive = steps.Zip(steps.Skip(1)).Count(pair => pair.Second == pair.First + 1);
        if (column.IsDate && 2 * consecutive < steps.Length - 1)
            return null;
        long first = !column.IsDate && steps[0] <= MostSkippedAtStart + 1 ? Math.Min(1, steps[0]) : steps[0];

        int width = Digits().Match(lists[0]).Length;
        string Name(long step)
        {
            int known = Array.IndexOf(steps, step);
            if (known >= 0)
                return lists[known];
            if (column.IsDate)
                return DateText.Shown(step)!;
            bool isPadded = Digits().Match(lists[0]).Value[0] == '0';
            return Digits().Replace(lists[0], Show.Exact(step).PadLeft(isPadded ? width : 0, '0'));
        }

        return Vectors.Generate((int)(steps[^1] - first + 1), k => Name(first + k));
    }

    // Each list's running number, or its day.
    private long[]? Steps(string[] lists)
    {
        const int LongestNumber = 9;
        if (column.IsDate)
        {
            double[] days = [.. column.Numbers!.Distinct().Order()];
            return days.All(double.IsInteger) && days.Length == lists.Length
                ? Array.ConvertAll(days, day => (long)day)
                : null;
        }
        if (!AreNumbered(lists) || lists.Any(name => Digits().Match(name).Length > LongestNumber))
            return null;
        return [.. lists.Select(name => long.Parse(Digits().Match(name).ValueSpan, CultureInfo.InvariantCulture))];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
