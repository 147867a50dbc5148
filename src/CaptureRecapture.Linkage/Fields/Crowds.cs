namespace CaptureRecapture.Linkage;

/// <summary>
/// Finds many records of one list that are alike, as a form's defaults are, or the bearers of a very common name.
/// Agreeing with one of them does not say which, so their values are taken as missing.
/// </summary>
internal static class Crowds
{
    // Fewer than this may be one individual's duplicates.
    private const int LeastAlike = 5;

    public static void Blank(StackedLists lists, Field[] fields, List<AnalysisWarning> warnings)
    {
        // A name with a date identifies a person, whatever else differs. With less, nothing must tell them apart.
        Field[] personal = Array.FindAll(fields, field => field.Kind is FieldKind.Name or FieldKind.Date);
        Field[] telling = Array.FindAll(fields, field => field.Kind == FieldKind.Name || !field.IsWeak);
        int[] records = [];
        if (personal.DistinctBy(field => field.Kind).Count() == 2)
            records = Blank(lists, personal, personal.Select(field => field.Codes));
        if (telling.Length > 1)
            records = [.. records, .. Blank(lists, telling, telling.Select(field => field.CodesWithGaps()))];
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

    // Gives the records that were blanked.
    private static int[] Blank(StackedLists lists, Field[] fields, IEnumerable<int[]> columns)
    {
        int[] codes = Codes.Combine(columns);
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

            foreach (int record in records.Where(record => counts[codes[record]] >= LeastAlike))
            {
                double share = fields.Aggregate(1.0, (product, field) => product * field.ShareOf(record));
                if (IsBeyondChance(counts[codes[record]], share, lists.Size(list)))
                    crowds.Add(codes[record]);
            }
        }

        if (crowds.Count == 0)
            return [];

        int[] members = Vectors.Positions(codes.Length, record => crowds.Contains(codes[record]));
        foreach (Field field in fields)
            field.Blank(members);
        return members;
    }

    // Values that are each common make crowds by chance, and their weights already allow for that. The Poisson
    // log-likelihood ratio must pass what the best of a list's records would reach.
    private static bool IsBeyondChance(int count, double share, int size)
    {
        double expected = share * size;
        return count > expected && Excesses.LogRatio(count, expected) > Math.Log(size);
    }
}
