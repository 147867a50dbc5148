namespace CaptureRecapture;

/// <summary>Matches the names that users type to the real ones.</summary>
internal static class Names
{
    /// <summary>The position of the exact name, else of the only one that differs just by case, else −1.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        int loose = -1;
        int looseMatches = 0;
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
                return i;
            if (string.Equals(names[i], name.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                loose = i;
                looseMatches = looseMatches + 1;
            }
        }

        return looseMatches == 1 ? loose : -1;
    }

    /// <summary>The position of a name, or an error that suggests the nearest one.</summary>
    public static int Require(IReadOnlyList<string> names, string name, string kind, string source) =>
        IndexOf(names, name) is >= 0 and var index
            ? index
            : throw new CaptureDataException(
                $"There is no {kind} {Show.Quote(name)} in {source}. {Suggest(names, name)}"
            );

    public static string Suggest(IReadOnlyList<string> names, string name) =>
        names.Count == 0
            ? "There are none to choose from."
            : $"The nearest name is {Show.Quote(names.MinBy(candidate => Distance(candidate, name))!)}; "
                + $"the names are {Show.List(names, 30)}.";

    /// <summary>The first name that stands twice, or null.</summary>
    public static string? Repeated(IEnumerable<string> names)
    {
        var seen = new HashSet<string>();
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    /// <summary>The edit distance between the first 60 characters, ignoring case.</summary>
    public static int Distance(string a, string b)
    {
        int[] costs = [.. Enumerable.Range(0, Math.Min(b.Length, 60) + 1)];
        for (int i = 0; i < Math.Min(a.Length, 60); i++)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                int change = diagonal + (char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(change, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
