namespace CaptureRecapture;

/// <summary>Matches the names that users type to the real ones.</summary>
internal static class Names
{
    private const int MostSuggested = 30;

    // The distance takes time in proportion to both lengths, and a name can be a whole stray cell.
    private const int LongestCompared = 60;

    /// <summary>
    /// The position of the exact name, else of the only one that differs just by case or Unicode form, else −1.
    /// </summary>
    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        int loose = -1;
        int looseMatches = 0;
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
                return i;
            if (Match(names[i], name))
            {
                loose = i;
                looseMatches = looseMatches + 1;
            }
        }

        return looseMatches == 1 ? loose : -1;
    }

    /// <summary>Whether a name that was typed could mean a real one.</summary>
    public static bool Match(string real, string typed) =>
        string.Equals(
            UnicodeForms.Composed(real),
            UnicodeForms.Composed(typed.Trim()),
            StringComparison.OrdinalIgnoreCase
        );

    /// <summary>The position of a name, or an error that suggests the nearest one.</summary>
    public static int Require(IReadOnlyList<string> names, string name, string kind, string source)
    {
        int index = IndexOf(names, name);
        if (index < 0)
            throw Unknown(names, name, kind, source);
        return index;
    }

    public static CaptureDataException Unknown(IReadOnlyList<string> names, string name, string kind, string source) =>
        new($"There is no {kind} {Show.Quote(name)} in {source}. {Suggest(names, name)}");

    public static string Suggest(IReadOnlyList<string> names, string name)
    {
        if (names.Count == 0)
            return "There are none to choose from.";
        string[] sharing =
        [
            .. names.Where(real => real != HeaderNames.Original(real) && Match(HeaderNames.Original(real), name)),
        ];
        if (sharing.Length > 1)
        {
            return $"Several columns have that same name, and go by {Show.List(sharing)}. "
                + "Use one of these, or rename them.";
        }

        string nearest = names.MinBy(candidate => Distance(candidate, name))!;
        return $"The nearest name is {Show.Quote(nearest)}; the names are {Show.List(names, MostSuggested)}.";
    }

    /// <summary>The first name that stands twice, or null.</summary>
    public static string? Repeated(IEnumerable<string> names)
    {
        var seen = new HashSet<string>();
        return names.FirstOrDefault(name => !seen.Add(name));
    }

    /// <summary>The edit distance between the starts of two names, ignoring case.</summary>
    public static int Distance(string a, string b)
    {
        // One row of Levenshtein's table, overwritten from left to right.
        int[] costs = [.. Enumerable.Range(0, Math.Min(b.Length, LongestCompared) + 1)];
        for (int i = 0; i < Math.Min(a.Length, LongestCompared); i++)
        {
            int diagonal = costs[0];
            costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                bool same = char.ToUpperInvariant(a[i]) == char.ToUpperInvariant(b[j - 1]);
                int byChanging = diagonal + (same ? 0 : 1);
                int byAddingOrDropping = Math.Min(costs[j], costs[j - 1]) + 1;
                diagonal = costs[j];
                costs[j] = Math.Min(byChanging, byAddingOrDropping);
            }
        }

        return costs[^1];
    }
}
