using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Columns that are sums of products of lists, on a table whose cell number is the history. The product of two such
/// columns is another, so every entry of XᵀWX is a margin of the table, and one transform of t·2ᵗ additions gives them
/// all. No matrix is stored.
/// </summary>
internal sealed unsafe class MarginDesign : TableDesign
{
    private readonly int cells;
    private readonly string[] names;

    // Column j has the products from starts[j] up to starts[j + 1].
    private readonly int[] products;
    private readonly int[] starts;

    // One thread's buffer, made on first use.
    private double[]? margins;

    public MarginDesign(int lists, ProductTerm[] terms)
    {
        cells = 1 << lists;
        names = Array.ConvertAll(terms, term => term.Name);
        starts = new int[terms.Length + 1];
        products = [.. terms.SelectMany(term => term.Products).Select(mask => (int)mask)];
        for (int j = 0; j < terms.Length; j++)
            starts[j + 1] = starts[j] + terms[j].Products.Length;
    }

    public override IReadOnlyList<string> Names => names;

    [MethodImpl(Jit.Hot)]
    public override void Multiply(double[] coefficients, double[] result)
    {
        Array.Clear(result);
        for (int j = 0; j < names.Length; j++)
        {
            for (int i = starts[j]; i < starts[j + 1]; i++)
                result[products[i]] += coefficients[j];
        }

        fixed (double* values = result)
        {
            // Each cell gathers the coefficients of its subsets, one list at a time.
            for (double* four = values; four < values + cells; four += 4)
            {
                double a = four[0];
                double b = a + four[1];
                double c = four[2];
                four[1] = b;
                four[2] = a + c;
                four[3] = b + (c + four[3]);
            }

            AddHalves(values, upwards: true);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Accumulate(
        double[] weights,
        double[] residuals,
        ReadOnlySpan<int> columns,
        double[] gram,
        double[] score
    )
    {
        margins ??= new double[cells];
        fixed (double* margin = margins)
        fixed (double* matrix = gram)
        fixed (int* product = products)
        fixed (int* start = starts)
        {
            Margins(residuals, margin);
            foreach (int j in columns)
                score[j] = Sum(margin, 0, product + start[j], product + start[j + 1]);

            Margins(weights, margin);
            bool eachIsOneProduct = products.Length == names.Length;
            for (int a = 0; a < columns.Length; a++)
            {
                int j = columns[a];
                int mask = product[j];
                double* row = matrix + (j * names.Length);
                if (eachIsOneProduct)
                {
                    foreach (int k in columns[a..])
                        row[k] = margin[mask | product[k]];
                    continue;
                }

                foreach (int k in columns[a..])
                {
                    double sum = 0;
                    for (int i = start[j]; i < start[j + 1]; i++)
                        sum += Sum(margin, product[i], product + start[k], product + start[k + 1]);
                    row[k] = sum;
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void AddRow(int cell, double factor, Span<double> sum)
    {
        for (int j = 0; j < names.Length; j++)
        {
            for (int i = starts[j]; i < starts[j + 1]; i++)
                sum[j] += (cell & products[i]) == products[i] ? factor : 0;
        }
    }

    public override TableDesign CreateWorkspace(int? threads, CancellationToken cancellationToken)
    {
        var copy = (MarginDesign)MemberwiseClone();
        copy.margins = null;
        return copy;
    }

    // The sum of the margins of some products, each joined with a mask.
    [MethodImpl(Jit.Inline)]
    private static double Sum(double* margin, int with, int* first, int* end)
    {
        double sum = 0;
        for (; first < end; first++)
            sum += margin[with | *first];
        return sum;
    }

    // Each set of lists gathers the cells that contain it.
    [MethodImpl(Jit.Hot)]
    private void Margins(double[] source, double* margin)
    {
        fixed (double* values = source)
        {
            // The first two lists are done four cells at a time, because their halves are shorter than a vector.
            for (int i = 0; i < cells; i += 4)
            {
                double d = values[i + 3];
                double c = values[i + 2] + d;
                double b = values[i + 1];
                margin[i] = values[i] + b + c;
                margin[i + 1] = b + d;
                margin[i + 2] = c;
                margin[i + 3] = d;
            }
        }

        AddHalves(margin, upwards: false);
    }

    // For each list from the third on, adds the cells without it to those with it, or the reverse.
    [MethodImpl(Jit.Hot)]
    private void AddHalves(double* values, bool upwards)
    {
        for (int half = 4; half < cells; half *= 2)
        {
            for (double* block = values; block < values + cells; block += 2 * half)
            {
                double* target = upwards ? block + half : block;
                double* source = upwards ? block : block + half;
                int i = 0;
                for (; i + Vector<double>.Count <= half; i += Vector<double>.Count)
                    (Vector.Load(target + i) + Vector.Load(source + i)).Store(target + i);
                for (; i < half; i++)
                    target[i] += source[i];
            }
        }
    }
}
