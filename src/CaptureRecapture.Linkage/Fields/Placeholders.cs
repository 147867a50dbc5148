namespace CaptureRecapture.Linkage;

/// <summary>Finds the values that clerks write where they have none. Two records do not agree by sharing one.</summary>
internal static class Placeholders
{
    // A run of one character this long is a filler. A shorter one may be a code.
    private const int LeastFiller = 5;

    private static readonly HashSet<string> Words =
    [
        .. (
            "UNKNOWN UNK NOTKNOWN UNIDENTIFIED UNNAMED NONAME ANONYMOUS ANON MISSING NOTGIVEN NOTSTATED NOTRECORDED "
            + "NULL"
        ).Split(' '),
        .. "N/A FNU LNU NN XX XXX XXXX DESCONOCIDO DESCONOCIDA INCONNU INCONNUE UNBEKANNT ONBEKEND DESCONHECIDO".Split(
            ' '
        ),
    ];

    // The first days of spreadsheets' and databases' calendars, as text and as a date's eight digits.
    private static readonly HashSet<string> Dates =
    [
        .. "1900-01-01 01/01/1900 1/1/1900 1899-12-30 1899-12-31 0000-00-00 0001-01-01 9999-12-31 9999-99-99".Split(
            ' '
        ),
        .. "19000101 18991230 18991231 18000101 17530101 00000000 00010101 99991231 99990101 99999999".Split(' '),
    ];

    /// <summary>Whether a normalised value is one of the usual ones.</summary>
    public static bool Is(string value, FieldKind kind)
    {
        string joined = value.Replace(" ", "", StringComparison.Ordinal);
        if (kind == FieldKind.Number)
            return false;

        bool isFiller =
            joined.Length >= LeastFiller
            && joined[0] is '0' or '9' or 'X'
            && !joined.AsSpan().ContainsAnyExcept(joined[0]);
        return isFiller || Words.Contains(joined) || Dates.Contains(joined);
    }

    /// <summary>Blanks the usual placeholders in a column, with a warning if there are any.</summary>
    public static void Blank(
        StackedLists lists,
        string column,
        string?[] values,
        FieldKind kind,
        List<AnalysisWarning> warnings
    )
    {
        HashSet<string> found = [.. values.OfType<string>().Distinct().Where(value => Is(value, kind))];
        if (found.Count == 0)
            return;

        int[] records = Vectors.Positions(values.Length, record =>
            values[record] is { } value && found.Contains(value)
        );
        foreach (int record in records)
            values[record] = null;
        warnings.Add(
            new AnalysisWarning(
                "placeholders",
                $"Column {Show.Quote(column)} has {Show.Count(records.Length, "placeholder")} for an unknown value; "
                    + $"the first is in {lists.Where(records[0])}.",
                "They count as missing."
            )
        );
    }
}
