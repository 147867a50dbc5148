using System.Numerics;

namespace CaptureRecapture;

/// <summary>A column that counts how many of some sets of lists a history contains. Each set is a bit mask.</summary>
internal sealed record ProductTerm(string Name, ulong[] Products);

/// <summary>A column that depends only on the number of captures.</summary>
internal sealed record FrequencyTerm(string Name, Func<int, double> Value, bool MustNotBeNegative = false);

/// <summary>
/// The terms of a named model: those that a formula can spell, and those that it could only spell at great length.
/// </summary>
internal sealed record TableTerms
{
    private const int MostProducts = 5000;

    public string? Formula { get; init; }

    public ProductTerm[] Tied { get; init; } = [];

    public FrequencyTerm[] Frequency { get; init; } = [];

    /// <summary>For the removal models, the first occasion that the removal estimate uses, from 0.</summary>
    public int? RemovalFrom { get; init; }

    public static TableTerms Interactions(CaptureData data, int order) =>
        new() { Formula = $"({string.Join(" + ", data.ListNames.Select(CaptureRecapture.Formula.Quote))})^{order}" };

    public static TableTerms ByCaptures(CaptureData data, bool byList, Heterogeneity? heterogeneity)
    {
        FrequencyTerm[] columns = heterogeneity switch
        {
            null => [],
            Heterogeneity.Chao =>
            [
                .. Enumerable
                    .Range(3, data.ListNames.Length - 2)
                    .Select(j => new FrequencyTerm(
                        $"heterogeneity{j}",
                        k => Math.Max(k - j + 1, 0),
                        MustNotBeNegative: true
                    )),
            ],
            Heterogeneity.Poisson => [new FrequencyTerm("heterogeneity", k => Math.Pow(2, k) - 1)],
            Heterogeneity.Darroch => [new FrequencyTerm("heterogeneity", k => k * k / 2.0)],
            Heterogeneity.Gamma => [new FrequencyTerm("heterogeneity", k => Math.Log(3.5) - Math.Log(3.5 + k))],
            _ => throw new ArgumentException($"There is no kind of heterogeneity numbered {heterogeneity}."),
        };
        return byList
            ? Interactions(data, 1) with
            {
                Frequency = columns,
            }
            : new TableTerms { Frequency = [new FrequencyTerm("captures", k => k), .. columns] };
    }

    /// <summary>Ties together the interactions that take the same number of lists from each group.</summary>
    public static TableTerms Symmetric(CaptureData data, string[][] groups, int maxOrder)
    {
        int lists = data.ListNames.Length;
        ulong[] masks = Array.ConvertAll(groups, data.Mask);
        if (
            data.ListNames.Where((_, k) => masks.Count(mask => (mask >> k & 1) == 1) != 1).FirstOrDefault() is { } stray
        )
        {
            throw new CaptureDataException(
                $"The list {Show.Quote(stray)} must be in exactly one group (--group). A list may be a group by itself."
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

        string Name(ulong product) =>
            string.Join(
                ':',
                masks.SelectMany(
                    (mask, g) =>
                        Enumerable.Repeat(
                            masks.Length == 1 ? "[any]"
                                : BitOperations.IsPow2(mask) ? data.ListNames[BitOperations.Log2(mask)]
                                : $"[{string.Join(',', groups[g])}]",
                            BitOperations.PopCount(mask & product)
                        )
                )
            );
        return Interactions(data, 1) with
        {
            Tied = [.. products.GroupBy(Name).Select(alike => new ProductTerm(alike.Key, [.. alike]))],
        };
    }

    public TableTerms WithAdjacent(CaptureData data)
    {
        data.RequireListOrder();
        return this with
        {
            Tied =
            [
                .. Tied,
                new ProductTerm("adjacent", [.. Enumerable.Range(0, data.ListNames.Length - 1).Select(k => 3UL << k)]),
            ],
        };
    }
}
