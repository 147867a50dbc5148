namespace CaptureRecapture.Linkage;

/// <summary>Notices two names that have changed places, where the user has not said that they may.</summary>
internal static class Swaps
{
    // So many records must agree only crosswise: a number, and a share of those that agree as they stand.
    private const int LeastSwapped = 3;
    private const double LeastShare = 0.02;

    public static IEnumerable<AnalysisWarning> Warnings(StackedLists lists, Field[] fields)
    {
        Field[] names = Array.FindAll(fields, field => field.Kind == FieldKind.Name && !field.MaySwap);

        // Where both names come from one stock, only a date rules out chance.
        int[] dates = Array.Find(fields, field => field.Kind == FieldKind.Date)?.Codes ?? new int[lists.Count];
        foreach ((int f, Field first) in names.Index())
        {
            foreach (Field second in names[(f + 1)..])
            {
                if (Count(lists, first, second, dates) is not int swapped)
                    continue;

                yield return new AnalysisWarning(
                    "swapped-fields",
                    $"{Show.Count(swapped)} records agree with one on another list if {Show.Quote(first.Name)} and "
                        + $"{Show.Quote(second.Name)} change places. Missing those links inflates the estimate.",
                    $"Name one as the other's alias, with {OptionNames.Of("FieldComparison.AliasColumns")}."
                );
            }
        }
    }

    // The records that an earlier list has crosswise, if they are enough to speak of; or null.
    private static int? Count(StackedLists lists, Field first, Field second, int[] dates)
    {
        // The first name in the second's codes. It is missing unless somebody has it there.
        int[] firsts = first.CodesAs(second);
        int[] seconds = second.Codes;
        int[] records = Vectors.Positions(lists.Count, record =>
            firsts[record] >= 0 && seconds[record] >= 0 && firsts[record] != seconds[record] && dates[record] >= 0
        );

        Dictionary<(int, int, int), int> firstList = [];
        int swapped = 0;
        int straight = 0;
        foreach (int record in records)
        {
            int list = lists.ListOf[record];
            bool IsEarlier(int one, int other) => firstList.GetValueOrDefault((one, other, dates[record]), list) < list;

            if (IsEarlier(firsts[record], seconds[record]))
                straight++;
            else if (IsEarlier(seconds[record], firsts[record]))
                swapped++;
            firstList.TryAdd((firsts[record], seconds[record], dates[record]), list);
        }
        return swapped >= Math.Max(LeastSwapped, LeastShare * straight) ? swapped : null;
    }
}
