namespace CaptureRecapture;

/// <summary>
/// The functions of the formula language, and what each takes after its first argument. The names are R's.
/// </summary>
internal static class Signatures
{
    // For each function: how many arguments it needs, how many may go by position, and the names that they can have.
    private static readonly Dictionary<string, (int Needed, int Positional, string[] Names)> WithMore = new()
    {
        ["c"] = (1, int.MaxValue, []),
        ["seq"] = (2, 3, ["to", "by"]),
        ["round"] = (1, 2, ["digits"]),
        ["cut"] = (2, 3, ["breaks", "labels", "right", "include.lowest"]),
        ["poly"] = (2, 2, ["degree"]),
        ["ns"] = (2, 2, ["df"]),
        ["relevel"] = (2, 2, ["ref"]),
        ["ifelse"] = (3, 3, []),
    };

    public static string[] Functions { get; } =
    [
        .. (
            "I log log10 log2 log1p sqrt exp abs floor ceiling factor as.factor as.numeric scale is.na year month "
            + "offset"
        ).Split(' '),
        .. WithMore.Keys,
    ];

    /// <summary>What is wrong with a call's arguments, or null.</summary>
    public static string? Fault(string function, Argument[] arguments)
    {
        (int needed, int positional, string[] names) = WithMore.GetValueOrDefault(function, (1, 1, []));
        string[] named = [.. arguments.Select(argument => argument.Name).OfType<string>()];
        string known = names.Length == 0 ? "" : $" It knows {Show.List(names)}.";
        if (Array.Find(named, name => !names.Contains(name)) is { } unknown)
            return $"{function}() has no argument {Show.Quote(unknown)}.{known} To compare, write ==.";

        // The names are in the order of the positions from the second on.
        int byPosition = arguments.Length - named.Length;
        string[] given = [.. names.Take(Math.Max(0, byPosition - 1)), .. named];
        if (arguments[0].Name is not null || byPosition > positional || Names.Repeated(given) is not null)
            return $"{function}() has too many arguments, or has them out of order.{known}";
        bool hasNeeded = byPosition >= needed || (names.Length > 0 && given.Contains(names[0]));
        return hasNeeded ? null : $"{function}() needs {needed} arguments.{known}";
    }
}
