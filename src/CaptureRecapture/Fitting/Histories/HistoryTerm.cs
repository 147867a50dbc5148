using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// One predictor of a multinomial logit over histories. A history's log odds against never being seen are the sum of
/// each predictor times its term's value for that history.
/// </summary>
/// <param name="Lists">
/// The lists that it concerns. Its value is 1 for a history on all of them, and otherwise 0.
/// </param>
/// <param name="ByCaptures">If given, its value for each number of captures instead.</param>
internal sealed record HistoryTerm(ulong Lists, double[]? ByCaptures = null)
{
    /// <summary>A term for each list alone. A model's terms start with these.</summary>
    public static HistoryTerm[] OfLists(int lists) => Vectors.Generate(lists, k => new HistoryTerm(1UL << k));

    public double Of(ulong history)
    {
        if (ByCaptures is not null)
            return ByCaptures[BitOperations.PopCount(history)];
        return (history & Lists) == Lists ? 1 : 0;
    }

    /// <summary>Its sum over each row's individuals, given their counts (null for ones).</summary>
    public Response Response(ulong[] histories, double[]? counts) =>
        ByCaptures is null
            ? new Response(counts, histories, Mask: Lists, Pattern: Lists)
            : new Response(Array.ConvertAll(histories, Of), Weights: counts);
}
