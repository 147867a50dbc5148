namespace CaptureRecapture;

/// <summary>Reads capture histories from strings such as 0110.</summary>
internal static class HistoryColumn
{
    /// <summary>
    /// With <paramref name="warnings"/>, short strings get back the leading zeros that a spreadsheet ate; without, they
    /// are errors.
    /// </summary>
    public static ulong[] Read(
        Covariate column,
        RowOrigin origin,
        int? occasions,
        List<AnalysisWarning>? warnings,
        out string[] lists
    )
    {
        column = column.AsFactor();
        if (column.MissingCount > 0)
            throw origin.BadValue(column, column.FirstRow(column.IsMissing), "every row needs a history");

        // A leading apostrophe is how spreadsheet users protect the zeros.
        string[] texts = Array.ConvertAll(column.LevelNames, text => text.Trim().TrimStart('\''));
        int length = occasions ?? texts.Select(text => text.Length).DefaultIfEmpty().Max();
        bool zerosEaten = warnings is not null && !texts.Any(text => text.Length > 1 && text[0] == '0');
        string?[] faults = Array.ConvertAll(texts, text => Fault(text, length, zerosEaten));
        if (column.FirstRow(row => faults[column.Codes![row]] is not null) is >= 0 and var bad)
            throw origin.BadValue(column, bad, faults[column.Codes![bad]]!);
        if (texts.Any(text => text.Length < length))
        {
            warnings!.Add(
                new AnalysisWarning(
                    "histories-padded",
                    $"Some histories in column {Show.Quote(column.Name)} are shorter than {length} digits, as when a "
                        + "spreadsheet drops leading zeros; the zeros were put back.",
                    occasions is null
                        ? $"If there were more than {length} occasions, give their number as Occasions (--occasions)."
                        : ""
                )
            );
        }

        lists = [.. Enumerable.Range(1, length).Select(k => Show.Exact(k))];
        ulong[] bits = Array.ConvertAll(texts, text =>
            text.PadLeft(length, '0')
                .Select((digit, k) => digit == '1' ? 1UL << k : 0)
                .Aggregate(0UL, (all, bit) => all | bit)
        );
        return Vectors.Pick(bits, column.Codes!);
    }

    private static string? Fault(string text, int length, bool mayBeShort) =>
        text switch
        {
            _ when text.Contains('E', StringComparison.OrdinalIgnoreCase)
                    && Covariate.IsNumber(text.Replace(',', '.')) =>
                "a spreadsheet has turned that history into a number and lost its digits; export the column as text",
            _ when text.Contains('.', StringComparison.Ordinal) =>
                "dots (occasions not surveyed) are not modelled; remove that occasion or that record",
            _ when text.AsSpan().ContainsAnyExcept('0', '1') => "a history may hold only 0 and 1",
            _ when length > CaptureData.MostLists => $"the limit is {CaptureData.MostLists} occasions",
            _ when text.Length > length || (text.Length < length && !mayBeShort) =>
                $"a history must have {length} digits",
            _ => null,
        };
}
