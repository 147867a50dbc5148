namespace CaptureRecapture.Linkage;

/// <summary>Reads a column of every list in the one spelling that is compared.</summary>
internal static class FieldReader
{
    /// <summary>Each record's value, or null if it has none that can be read.</summary>
    public static string?[] Read(
        StackedLists lists,
        FieldComparison comparison,
        string column,
        bool optional,
        List<AnalysisWarning> warnings
    )
    {
        string?[] raw = lists.Text(column, optional, asNumbers: comparison.Kind == FieldKind.Number);
        var dayFirst = new bool[lists.Tables.Length];
        if (comparison.Kind == FieldKind.Date)
        {
            dayFirst = Vectors.Generate(dayFirst.Length, list =>
                comparison.DayFirst ?? IsDayFirst(lists, list, raw, column)
            );
        }

        string? Normalise(string? text, int list) =>
            comparison.Kind switch
            {
                FieldKind.Number => Normaliser.Number(text),
                FieldKind.Date => DateText.Digits(text, dayFirst[list]),
                _ => Normaliser.Plain(text, comparison.Kind),
            };

        var synonyms = new Dictionary<string, string?>();
        foreach ((string alias, string meaning) in comparison.Synonyms)
            synonyms[Normalise(alias, 0) ?? ""] = Normalise(meaning, 0);

        string? Meaning(string? value) => value is null ? null : synonyms.GetValueOrDefault(value) ?? value;

        string?[] plain = [.. raw.Select((text, record) => Meaning(Normalise(text, lists.ListOf[record])))];
        int[] unread = Vectors.Positions(raw.Length, record => raw[record] is not null && plain[record] is null);
        if (unread.Length > 0)
        {
            warnings.Add(
                new AnalysisWarning(
                    "unreadable-values",
                    $"Column {Show.Quote(column)} has {Show.Count(unread.Length, "value")} that cannot be read as a "
                        + $"{Show.Kebab(comparison.Kind)}; the first is in {lists.Where(unread[0])}.",
                    "They count as missing. Correct them if there are many."
                )
            );
        }

        return plain;
    }

    private static bool IsDayFirst(StackedLists lists, int list, string?[] raw, string column)
    {
        (bool matters, bool? proven) = DateText.Order(raw.Skip(lists.Start(list)).Take(lists.Size(list)));
        if (!matters)
            return true;
        return proven
            ?? throw new CaptureDataException(
                $"The dates in column {Show.Quote(column)} of {lists.Tables[list].Origin.Source} could have the day "
                    + $"or the month first. Say which with {OptionNames.Of("FieldComparison.DayFirst")}."
            );
    }
}
