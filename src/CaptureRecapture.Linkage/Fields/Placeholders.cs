namespace CaptureRecapture.Linkage;

/// <summary>Finds the values that clerks write where they have none. Two records do not agree by sharing one.</summary>
internal static class Placeholders
{
    // A run of one character this long is a filler. A shorter one may be a code.
    private const int LeastFiller = 5;

    // So many records of one list, alike in every name and date, are a form's defaults and not one individual.
    private const int LeastAlike = 5;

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

    /// <summary>
    /// Blanks the names and dates that many records of one list share in full, as a form's defaults are.
    /// </summary>
    public static void BlankDefaults(StackedLists lists, Field[] fields, List<AnalysisWarning> warnings)
    {
        Field[] personal = Array.FindAll(fields, field => field.Kind is FieldKind.Name or FieldKind.Date);
        if (
            !personal.Any(field => field.Kind == FieldKind.Name) || !personal.Any(field => field.Kind == FieldKind.Date)
        )
        {
            return;
        }

        int[] codes = Codes.Combine(personal.Select(field => field.Codes));
        int[] counts = new int[lists.Count];
        HashSet<int> defaults = [];
        foreach (int list in Vectors.Positions(lists.Tables.Length, list => !lists.MayRepeat[list]))
        {
            Array.Clear(counts);
            foreach (int code in codes.AsSpan(lists.Start(list), lists.Size(list)))
            {
                if (code >= 0 && ++counts[code] == LeastAlike)
                    defaults.Add(code);
            }
        }

        int[] records =
            defaults.Count == 0 ? [] : Vectors.Positions(codes.Length, record => defaults.Contains(codes[record]));
        if (records.Length == 0)
            return;

        foreach (Field field in personal)
            field.Blank(records);
        warnings.Add(
            new AnalysisWarning(
                "placeholders",
                $"{Show.Count(records.Length)} records have names and dates that {LeastAlike} or more on one list "
                    + $"share; the first is in {lists.Where(records[0])}. "
                    + "They were taken as placeholders, and count as missing.",
                $"If they are repeats of real individuals, name that list in {OptionNames.Of("Linker.Deduplicate")}."
            )
        );
    }
}
