using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Leaves out the lists that say nothing of who was missed: an empty one, and one that is a copy of part of another.
/// The priors would take a copy for a list that catches a great deal, and give a confident total that is far too low.
/// </summary>
internal static class InformativeLists
{
    // One list is taken for a copy if lying wholly within another is less likely than this, over all the pairs.
    private const double Coincidence = 1e-3;

    /// <summary>The data on the other lists, which has everyone still; and a warning for each list left out.</summary>
    public static (CaptureData Data, AnalysisWarning[] Warnings) Of(CaptureData data)
    {
        ulong[] holders = Holders(data);
        List<int> kept = [.. Enumerable.Range(0, holders.Length)];
        List<AnalysisWarning> warnings = [];
        for (int list = holders.Length - 1; list >= 0 && kept.Count > 2; list--)
        {
            if (
                WhyLeftOut(data, list, kept.Where(other => other != list && Subsets.Has(holders[list], other)))
                is not { } why
            )
            {
                continue;
            }
            kept.Remove(list);
            warnings.Insert(0, why);
        }

        if (warnings.Count > 0 && kept.Count == 2)
        {
            string message = $"{warnings[^1].Message} Two lists remain, which cannot show if they are independent.";
            warnings[^1] = new AnalysisWarning(warnings[^1].Code, message, warnings[^1].Advice);
        }
        return (warnings.Count == 0 ? data : data.WithLists([.. kept]), [.. warnings]);
    }

    // For each list, the lists that have all of its individuals.
    private static ulong[] Holders(CaptureData data)
    {
        ulong[] holders = Vectors.Generate(data.ListNames.Length, _ => ulong.MaxValue);
        ulong open = ulong.MaxValue >> (CaptureData.MostLists - holders.Length);
        for (int row = 0; row < data.RowCount && open != 0; row++)
        {
            ulong history = data.Histories[row];
            for (ulong left = history & open; left != 0; left &= left - 1)
            {
                int list = BitOperations.TrailingZeroCount(left);
                holders[list] &= history;
                if (ulong.IsPow2(holders[list]))
                    open &= ~holders[list];
            }
        }
        return holders;
    }

    private static AnalysisWarning? WhyLeftOut(CaptureData data, int list, IEnumerable<int> holders)
    {
        string name = Show.Quote(data.ListNames[list]);
        double pairs = data.ListNames.Length * (data.ListNames.Length - 1);
        foreach (int holder in holders)
        {
            long size = data.ListSize(list);
            if (size == 0)
                return new AnalysisWarning("list-left-out", $"The list {name} was left out, because it has nobody.");

            double chance = Math.Pow((double)data.ListSize(holder) / data.Observed, size);
            if (chance * pairs < Coincidence)
            {
                return new AnalysisWarning(
                    "list-left-out",
                    $"The list {name} was left out, because all {Show.Count(size)} on it are on "
                        + $"{Show.Quote(data.ListNames[holder])} too. "
                        + "It seems to be drawn from that list, and so says nothing of who was missed.",
                    "Leave it out of other models too."
                );
            }
        }
        return null;
    }
}
