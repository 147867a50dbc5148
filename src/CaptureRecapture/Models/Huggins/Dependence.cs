using System.Numerics;

namespace CaptureRecapture;

/// <summary>Some lists that depend on each other, and the formula for how strongly they do.</summary>
internal sealed record Dependence(IReadOnlyList<string> Lists, Formula Formula)
{
    public const string Option = "HugginsModel.WithDependence()";

    public string Name => string.Join(':', Lists);

    /// <summary>A term for each list, and then one for each dependence.</summary>
    public static HistoryTerm[] Terms(CaptureData data, Dependence[] all)
    {
        HistoryTerm[] sets = Array.ConvertAll(all, dependence => new HistoryTerm(dependence.Mask(data)));
        int repeat = Vectors.FirstPosition(sets.Length, i => Array.IndexOf(sets, sets[i]) < i);
        if (repeat >= 0)
            throw new CaptureDataException($"The dependence {Show.Quote(all[repeat].Name)} is given twice.");

        int joined = EnumeratedGroup.Joined(sets).Select(BitOperations.PopCount).DefaultIfEmpty().Max();
        if (joined > EnumeratedGroup.MostLists)
        {
            throw new NotSupportedException(
                $"The dependences join {joined} lists into one group, over the limit of {EnumeratedGroup.MostLists}. "
                    + $"Leave some out, or write {HugginsNames.Previous} in the formula and leave out all."
            );
        }
        return [.. HistoryTerm.OfLists(data.ListNames.Length), .. sets];
    }

    private ulong Mask(CaptureData data)
    {
        ulong mask = data.Mask(Lists);
        if (BitOperations.PopCount(mask) < Lists.Count)
            throw new CaptureDataException($"The dependence {Show.Quote(Name)} names a list twice.");
        if (Lists.Count == data.ListNames.Length)
        {
            throw new CaptureDataException(
                $"The dependence {Show.Quote(Name)} is among all the lists, which no data can measure: any size of "
                    + "population would fit equally well. A dependence must leave out at least one list."
            );
        }
        return mask;
    }
}
