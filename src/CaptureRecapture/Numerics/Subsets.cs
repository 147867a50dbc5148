namespace CaptureRecapture;

/// <summary>Sets of up to 64 items, as bit masks.</summary>
internal static class Subsets
{
    /// <summary>Every set of so many items, in dictionary order.</summary>
    public static IEnumerable<ulong> Of(int items, int size, int from = 0)
    {
        if (size == 0)
        {
            yield return 0;
            yield break;
        }

        for (int first = from; first + size <= items; first++)
        {
            foreach (ulong rest in Of(items, size - 1, first + 1))
                yield return rest | (1UL << first);
        }
    }

    /// <summary>Whether a set has an item.</summary>
    public static bool Has(ulong set, int item) => ((set >> item) & 1) == 1;
}
