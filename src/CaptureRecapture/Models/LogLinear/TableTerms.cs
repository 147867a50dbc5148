using System.Numerics;

namespace CaptureRecapture;

/// <summary>A column that depends only on the number of captures.</summary>
internal sealed record FrequencyTerm(string Name, Func<int, double> Value, bool MustNotBeNegative = false);

/// <summary>
/// The terms of a named model: those that a formula can spell, and those that it could only spell at great length.
/// </summary>
internal sealed record TableTerms
{
    public const string HeterogeneityName = "heterogeneity";

    private const int MostProducts = 5000;

    // The shape of the gamma distribution of catchability, fixed at the value that Rcapture uses.
    private const double GammaShape = 3.5;

    public string? Formula { get; init; }

    /// <summary>Sets of interactions that each share one coefficient.</summary>
    public ProductTerm[] Tied { get; init; } = [];

    public FrequencyTerm[] Frequency { get; init; } = [];

    /// <summary>For the removal models, the first occasion that the removal estimate uses, from 0.</summary>
    public int? RemovalFrom { get; init; }

    /// <summary>How many columns must not be negative. They come last.</summary>
    public int NonNegativeCount => Frequency.Count(term => term.MustNotBeNegative);

    /// <summary>Every interaction of up to so many lists.</summary>
    public static TableTerms Interactions(CaptureData data, int order)
    {
        string lists = string.Join(" + ", data.ListNames.Select(CaptureRecapture.Formula.Quote));
        return new TableTerms { Formula = $"({lists})^{order}" };
    }

    /// <summary>An effect for each list or one for all, and any columns for heterogeneity.</summary>
    public static TableTerms ByCaptures(CaptureData data, bool byList, Heterogeneity? heterogeneity)
    {
        FrequencyTerm[] columns = heterogeneity switch
        {
            null => [],
            Heterogeneity.Chao => [.. Enumerable.Range(3, data.ListNames.Length - 2).Select(ChaoTerm)],
            Heterogeneity.Poisson => [new FrequencyTerm(HeterogeneityName, k => Math.Pow(2, k) - 1)],
            Heterogeneity.Darroch => [new FrequencyTerm(HeterogeneityName, k => k * k / 2.0)],
            Heterogeneity.Gamma =>
            [
                new FrequencyTerm(HeterogeneityName, k => Math.Log(GammaShape) - Math.Log(GammaShape + k)),
            ],
            _ => throw new ArgumentException($"There is no kind of heterogeneity numbered {heterogeneity}."),
        };
        if (byList)
            return Interactions(data, 1) with { Frequency = columns };
        return new TableTerms { Frequency = [new FrequencyTerm("captures", k => k), .. columns] };
    }

    /// <summary>Ties together the interactions that take the same number of lists from each group.</summary>
    public static TableTerms Symmetric(CaptureData data, string[][] groups, int maxOrder)
    {
        int lists = data.ListNames.Length;
        ulong[] masks = Array.ConvertAll(groups, data.Mask);
        int stray = Vectors.FirstPosition(lists, k => masks.Count(mask => Subsets.Has(mask, k)) != 1);
        if (stray >= 0)
        {
            throw new CaptureDataException(
                $"The list {Show.Quote(data.ListNames[stray])} must be in exactly one group "
                    + $"({OptionNames.Of(nameof(groups))}). A list may be a group by itself."
            );
        }
        if (maxOrder >= Math.Max(3, lists))
        {
            throw new CaptureDataException(
                $"With {lists} lists the highest order of interaction that can be estimated is {lists - 1}, not "
                    + $"{maxOrder}."
            );
        }
        ulong[] products =
        [
            .. Enumerable.Range(2, maxOrder - 1).SelectMany(order => Subsets.Of(lists, order)).Take(MostProducts + 1),
        ];
        if (products.Length > MostProducts)
        {
            throw new NotSupportedException(
                $"Interactions of up to {maxOrder} of {lists} lists are over the limit of "
                    + $"{Show.Count(MostProducts)}. Use a lower order, or Mth."
            );
        }

        string GroupName(int g)
        {
            if (masks.Length == 1)
                return "[any]";
            bool isOneList = BitOperations.IsPow2(masks[g]);
            return isOneList ? data.ListNames[BitOperations.Log2(masks[g])] : $"[{string.Join(',', groups[g])}]";
        }

        // Each group is named once for each list taken from it, so interactions that are tied get the same name.
        string Name(ulong product) =>
            string.Join(
                ':',
                masks.SelectMany((mask, g) => Enumerable.Repeat(GroupName(g), BitOperations.PopCount(mask & product)))
            );

        ProductTerm[] tied = [.. products.GroupBy(Name).Select(alike => new ProductTerm(alike.Key, [.. alike]))];
        return Interactions(data, 1) with { Tied = tied };
    }

    public TableTerms WithAdjacent(CaptureData data)
    {
        data.RequireListOrder();
        ulong[] pairs = Vectors.Generate(data.ListNames.Length - 1, k => 0b11UL << k);
        return this with { Tied = [.. Tied, new ProductTerm("adjacent", pairs)] };
    }

    private static FrequencyTerm ChaoTerm(int from) =>
        new($"heterogeneity{from}", k => Math.Max(k - from + 1, 0), MustNotBeNegative: true);
}
