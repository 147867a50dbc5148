namespace CaptureRecapture;

/// <summary>
/// Three products of two columns, each to be multiplied with the same partners and summed over the rows.
/// </summary>
/// <param name="Factors">The two columns of each product.</param>
/// <param name="Partners">The partners' columns, of which there is an even number.</param>
/// <param name="Results">
/// For each partner, where its three sums go among the results; −1 for one that nobody wants.
/// </param>
internal sealed record DenseSums(int[] Factors, int[] Partners, int[] Results)
{
    private const int ProductsInBlock = 3;

    /// <summary>
    /// Packs the sums of weight·a·b into blocks. Products with much the same partners go together, so that few of the
    /// sums computed are unwanted.
    /// </summary>
    /// <param name="wanted">Each sum's position among the results.</param>
    public static DenseSums[] Arrange(Dictionary<(int Weight, int A, int B), int> wanted)
    {
        var products = new Dictionary<(int Weight, int A), Product>();
        foreach ((int weight, int a, int b) in wanted.Keys)
        {
            if (!products.TryGetValue((weight, a), out Product? product))
            {
                product = new Product(weight, a, []);
                products[(weight, a)] = product;
            }

            product.Partners.Add(b);
        }

        IEnumerable<Product> sorted = products
            .Values.OrderBy(product => product.Partners.Max())
            .ThenBy(product => -product.Partners.Count);
        return [.. sorted.Chunk(ProductsInBlock).Select(block => Block(block, wanted))];
    }

    private static DenseSums Block(Product[] products, Dictionary<(int Weight, int A, int B), int> wanted)
    {
        List<int> partners = [.. products.SelectMany(product => product.Partners).Distinct().Order()];
        int[] results = new int[ProductsInBlock * (partners.Count + (partners.Count % 2))];
        Array.Fill(results, -1);
        for (int j = 0; j < partners.Count; j++)
        {
            for (int i = 0; i < products.Length; i++)
            {
                var sum = (products[i].Weight, products[i].Feature, partners[j]);
                results[(j * ProductsInBlock) + i] = wanted.GetValueOrDefault(sum, -1);
            }
        }

        // The loops take whole blocks, so gaps are filled with the column of ones and with repeated products.
        if (partners.Count % 2 == 1)
            partners.Add(0);
        Product[] three = [products[0], products[1 % products.Length], products[^1]];
        int[] factors = [.. three.SelectMany(product => new[] { product.Weight, product.Feature })];
        return new DenseSums(factors, [.. partners], results);
    }

    private sealed record Product(int Weight, int Feature, List<int> Partners);
}
