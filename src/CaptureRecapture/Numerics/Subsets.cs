namespace CaptureRecapture;

internal static class Subsets
{
    /// <summary>Every set of so many items, as bit masks, in dictionary order.</summary>
    public static IEnumerable<ulong> Of(int items, int size, int from = 0) =>
        size == 0
            ? [0UL]
            : Enumerable
                .Range(from, Math.Max(0, items - from - size + 1))
                .SelectMany(first => Of(items, size - 1, first + 1).Select(rest => rest | (1UL << first)));
}
