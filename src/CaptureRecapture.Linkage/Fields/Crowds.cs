namespace CaptureRecapture.Linkage;

/// <summary>
/// Finds many records of one list that are alike, as a form's defaults are, or the bearers of a very common name.
/// Agreeing with one of them does not say which, so their values are taken as missing.
/// </summary>
internal static class Crowds
{
    // Fewer than this may be one individual's duplicates.
    private const int LeastAlike = 5;

    // A whole name alone makes a crowd only if it has this share of a list, and so many records: John Doe, say.
    private const double LeastShareOfName = 0.02;
    private const int LeastOfName = 10;

    public static void Blank(StackedLists lists, Field[] fields, List<AnalysisWarning> warnings)
    {
        // A name with a date identifies a person, whatever else differs. With less, nothing must tell them apart.
        Field[] personal = Array.FindAll(fields, field => field.Kind is FieldKind.Name or FieldKind.Date);
        Field[] telling = Array.FindAll(fields, field => field.Kind == FieldKind.Name || !field.IsWeak);
        Field[] names = Array.FindAll(fields, field => field.Kind == FieldKind.Name);
        int[] records = [];
        if (names.Length > 1)
            records = Blank(personal, Find(lists, names, field => field.Codes, LeastOfOneName));
        if (personal.DistinctBy(field => field.Kind).Count() == 2)
            records = [.. records, .. Blank(personal, Find(lists, personal, field => field.Codes, _ => LeastAlike))];
        if (telling.Length > 1)
        {
            records =
            [
                .. records,
                .. Blank(telling, Find(lists, telling, field => field.CodesWithGaps(), _ => LeastAlike)),
            ];
        }
        if (records.Length == 0)
            return;

        warnings.Add(
            new AnalysisWarning(
                "placeholders",
                $"{Show.Count(records.Length)} records have values that {LeastAlike} or more on one list share; "
                    + $"the first is in {lists.Where(records.Min())}. "
                    + "They may be placeholders or a very common name, and count as missing.",
                $"If they are repeats of real individuals, name that list in {OptionNames.Of("Linker.Deduplicate")}."
            )
        );
    }

    private static double LeastOfOneName(int size) => Math.Max(LeastOfName, LeastShareOfName * size);

    private static int[] Blank(Field[] fields, int[] records)
    {
        foreach (Field field in records.Length == 0 ? [] : fields)
            field.Blank(records);
        return records;
    }

    // The records of the crowds on some fields, given the least that make one on a list of some size.
    private static int[] Find(StackedLists lists, Field[] fields, Func<Field, int[]> codesOf, Func<int, double> least)
    {
        int[] codes = Codes.Combine(fields.Select(codesOf));
        int[] counts = new int[lists.Count + 1];
        HashSet<int> crowds = [];
        foreach (int list in Vectors.Positions(lists.Tables.Length, list => !lists.MayRepeat[list]))
        {
            Array.Clear(counts);
            int[] records =
            [
                .. Enumerable.Range(lists.Start(list), lists.Size(list)).Where(record => codes[record] >= 0),
            ];
            foreach (int record in records)
                counts[codes[record]]++;

            double enough = least(lists.Size(list));
            foreach (int record in records.Where(record => counts[codes[record]] >= enough))
            {
                double share = fields.Aggregate(1.0, (product, field) => product * field.ShareOf(record));
                if (IsBeyondChance(counts[codes[record]], share, lists.Size(list)))
                    crowds.Add(codes[record]);
            }
        }

        return Vectors.Positions(codes.Length, record => crowds.Contains(codes[record]));
    }

    // Values that are each common make crowds by chance, and their weights already allow for that. The Poisson
    // log-likelihood ratio must pass what the best of a list's records would reach.
    private static bool IsBeyondChance(int count, double share, int size)
    {
        double expected = share * size;
        return count > expected && Excesses.LogRatio(count, expected) > Math.Log(size);
    }
}
