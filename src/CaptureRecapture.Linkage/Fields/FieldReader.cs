namespace CaptureRecapture.Linkage;

/// <summary>Reads a field of every list in the one spelling that is compared.</summary>
internal sealed class FieldReader(StackedLists lists, FieldComparison comparison, List<AnalysisWarning> warnings)
{
    /// <summary>
    /// The main column's values, and each record's as it was written. A value is null if there is none.
    /// </summary>
    public (string?[] Values, string?[] Written) ReadMain()
    {
        string?[] written = MainText();
        string?[] values = Normalise(written, comparison.Column);
        if (comparison.AgeColumn is { } age)
            AddAges(age, values, written);
        return (values, written);
    }

    /// <summary>An alias column's values.</summary>
    public string?[] ReadAlias(string column) => Normalise(Text(column, optional: true), column);

    private string?[] Text(string column, bool optional) =>
        lists.Text(column, optional, asNumbers: comparison.Kind == FieldKind.Number);

    // A list that lacks the column may have its parts, or an age.
    private string?[] MainText()
    {
        bool HasOther(RecordTable list) =>
            comparison.PartColumns.Any(part => list.Find(part) is not null)
            || (comparison.AgeColumn is { } age && list.Find(age) is not null);

        if (Array.Find(lists.Tables, list => list.Find(comparison.Column) is null && !HasOther(list)) is { } lacking)
            throw StackedLists.NoColumn(lacking, comparison.Column);

        bool anyHasIt = lists.Tables.Any(list => list.Find(comparison.Column) is not null);
        string?[] texts = anyHasIt ? Text(comparison.Column, optional: true) : new string?[lists.Count];
        string?[][] parts = [.. comparison.PartColumns.Select(part => Text(part, optional: true))];
        for (int record = 0; parts.Length > 0 && record < texts.Length; record++)
            texts[record] ??= Joined(Array.ConvertAll(parts, part => part[record]));
        return texts;
    }

    // A date's parts are its year, month and day.
    private string? Joined(string?[] parts)
    {
        if (comparison.Kind == FieldKind.Date)
            return parts[0] is null ? null : string.Join('-', parts.Select(part => part ?? "00"));
        return parts.All(part => part is null) ? null : string.Join(' ', parts.OfType<string>());
    }

    private string?[] Normalise(string?[] raw, string column)
    {
        string?[] values =
            comparison.Kind == FieldKind.Date
                ? Dates(raw, column)
                : EachDistinct(raw, texts => [.. texts.Select(Plain)]);
        WarnOfUnread(raw, values, column, Show.Kebab(comparison.Kind));

        var synonyms = new Dictionary<string, string?>();
        foreach ((string alias, string meaning) in comparison.Synonyms)
            synonyms[Plain(alias) ?? ""] = Plain(meaning);
        for (int record = 0; synonyms.Count > 0 && record < values.Length; record++)
            values[record] = Meaning(values[record], synonyms);

        Placeholders.Blank(lists, column, values, comparison.Kind, warnings);
        return values;
    }

    // In a name of several words, each can have a synonym.
    private static string? Meaning(string? value, Dictionary<string, string?> synonyms)
    {
        if (value is null)
            return null;
        return synonyms.GetValueOrDefault(value)
            ?? string.Join(' ', value.Split(' ').Select(word => synonyms.GetValueOrDefault(word) ?? word));
    }

    private string? Plain(string text) =>
        comparison.Kind switch
        {
            FieldKind.Number => Normaliser.Number(text),
            FieldKind.Date => DateValue.Read(text, dayFirst: true),
            _ => Normaliser.Plain(text, comparison.Kind),
        };

    // Most values repeat, so each list's distinct ones are read once.
    private string?[] EachDistinct(string?[] raw, Func<string[], string?[]> read) =>
        [.. Enumerable.Range(0, lists.Tables.Length).SelectMany(list => EachDistinct(raw, list, read))];

    private string?[] EachDistinct(string?[] raw, int list, Func<string[], string?[]> read)
    {
        var distinct = new Codebook<string>();
        int[] codes = Codes.Of(raw.Skip(lists.Start(list)).Take(lists.Size(list)), distinct);
        string?[] values = read(distinct.Values);
        return Array.ConvertAll(codes, code => code < 0 ? null : values[code]);
    }

    private string?[] Dates(string?[] raw, string column)
    {
        bool hasShortYears = false;
        string?[] OfList(string[] texts, int list)
        {
            texts = Array.ConvertAll(texts, Normaliser.Digits);
            hasShortYears |= DateValue.WriteOutYears(texts);
            bool dayFirst = comparison.DayFirst ?? IsDayFirst(texts, list, column);
            return Array.ConvertAll(texts, text => DateValue.Read(text, dayFirst));
        }

        string?[] dates =
        [
            .. Enumerable
                .Range(0, lists.Tables.Length)
                .SelectMany(list => EachDistinct(raw, list, texts => OfList(texts, list))),
        ];
        if (!hasShortYears)
            return dates;
        return Array.ConvertAll(dates, date =>
            date is null || Placeholders.Is(date, FieldKind.Date) ? date : DateValue.WithoutCentury(date)
        );
    }

    private bool IsDayFirst(string[] texts, int list, string column)
    {
        (bool matters, bool? proven) = DateText.Order(
            Array.FindAll(texts, text => !Placeholders.Is(text, FieldKind.Date))
        );
        if (!matters)
            return true;

        return proven
            ?? throw new CaptureDataException(
                $"The dates in column {Show.Quote(column)} of {lists.Tables[list].Origin.Source} could have the day "
                    + $"or the month first. Say which with {OptionNames.Of("FieldComparison.DayFirst")}."
            );
    }

    // Gives each record that has an age and no date the months in which it can have been born.
    private void AddAges(string column, string?[] values, string?[] written)
    {
        string?[] ages = lists.Text(column, optional: true, asNumbers: true);
        string?[] dates = DatesOfAges();
        for (int record = 0; record < ages.Length; record++)
        {
            if (values[record] is not null || ages[record] is not { } age)
                continue;
            values[record] = dates[record] is { } on ? DateValue.Born(age, on) : null;
            written[record] = $"aged {age}";
        }
        WarnOfUnread(ages, values, column, "number of years on a known date");
    }

    private string?[] DatesOfAges()
    {
        string on = comparison.AgeOn!;
        if (lists.Tables.Any(list => list.Find(on) is not null))
        {
            // With two-digit years these are of the 1900s too, which does not change the gaps.
            return Dates(lists.Text(on, optional: true), on);
        }

        string date = DateValue.Read(on, comparison.DayFirst ?? true)
            ?? throw new CaptureDataException(
                $"The ages' date {Show.Quote(on)} is neither a column of any list, nor a date such as 2019 or "
                    + "2019-06-30."
            );
        return [.. Enumerable.Repeat(date, lists.Count)];
    }

    private void WarnOfUnread(string?[] raw, string?[] values, string column, string what)
    {
        int[] unread = Vectors.Positions(raw.Length, record => raw[record] is not null && values[record] is null);
        if (unread.Length == 0)
            return;

        warnings.Add(
            new AnalysisWarning(
                "unreadable-values",
                $"Column {Show.Quote(column)} has {Show.Count(unread.Length, "value")} that cannot be read as a "
                    + $"{what}; the first is in {lists.Where(unread[0])}.",
                "They count as missing. Correct them if there are many."
            )
        );
    }
}
