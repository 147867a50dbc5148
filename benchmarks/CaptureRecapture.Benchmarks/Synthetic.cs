using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Benchmarks;

/// <summary>The generated data that both we and the peers fit.</summary>
internal static class Synthetic
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Formula(int covariates) =>
        string.Join(" + ", Enumerable.Range(1, covariates).Select(j => $"x{j}"));

    /// <summary>
    /// Exactly so many individuals seen, with standard normal covariates and perhaps a factor. A smaller data set is
    /// the start of a larger one.
    /// </summary>
    public static CaptureData Records(int rows, int lists, int covariates, int levels = 0, bool allInFirstList = false)
    {
        var random = new RandomStream(1, lists);
        double[][] x = [.. Enumerable.Range(0, covariates).Select(_ => new double[rows])];
        ulong[] histories = new ulong[rows];
        int[] codes = new int[levels == 0 ? 0 : rows];
        int row = 0;
        while (row < rows)
        {
            // The covariates act through their sum on every list, and through an alternating sum on every other one.
            double shared = 0;
            double contrast = 0;
            for (int j = 0; j < covariates; j++)
            {
                x[j][row] = Normal.Sample(random, 0, 1);
                shared = shared + x[j][row];
                contrast = contrast + (j % 2 == 0 ? x[j][row] : -x[j][row]);
            }

            if (levels > 0)
            {
                codes[row] = random.Next(levels);
                shared += Math.Sin(codes[row]);
            }

            for (int k = 0; k < lists; k++)
            {
                double own = lists <= 5 ? 0.3 * (k % 2) * contrast : 0;
                double logit =
                    Math.Log(1.6 / lists) + (0.2 * (k % 3)) + (((0.6 * shared) + own) / Math.Sqrt(covariates));
                histories[row] |=
                    random.NextDouble() < LaneMath.Logistic(logit) || (allInFirstList && k == 0) ? 1UL << k : 0;
            }

            // Somebody on no list is drawn again.
            if (histories[row] != 0)
                row++;
        }

        List<Covariate> columns = [.. x.Select((values, j) => new Covariate($"x{j + 1}", values))];
        if (levels > 0)
            columns.Add(new Covariate("region", codes, Vectors.Generate(levels, level => $"r{level:000}")));
        return CaptureData.Create(
            Vectors.Generate(lists, k => $"y{k + 1}"),
            histories,
            null,
            [.. columns],
            RowOrigin.Memory
        );
    }

    /// <summary>Exactly so many individuals seen on one list, at rates that also vary a little unobserved.</summary>
    public static CaptureData Repeats(int rows, int covariates)
    {
        var random = new RandomStream(1, 1);
        double[][] x = Vectors.Generate(covariates, _ => new double[rows]);
        int[] times = new int[rows];
        for (int row = 0; row < rows; row += Math.Sign(times[row]))
        {
            double sum = random.Normal();
            foreach (double[] column in x)
            {
                column[row] = random.Normal();
                sum += column[row];
            }
            times[row] = (int)random.Poisson(Math.Exp(0.6 * sum / Math.Sqrt(covariates)));
        }
        return CaptureData.FromTimes(times, null, x.Select((values, j) => new Covariate($"x{j + 1}", values)));
    }

    public static CaptureData Sample(string file, string lists) =>
        CaptureFile.Read(
            Path.Combine(Root, "samples", "data", file),
            new CaptureLayout { Lists = lists.Split(','), Count = "count" }
        );

    /// <summary>
    /// The UK table where the shared material is beside the checkout; otherwise the New Orleans one, merged into five
    /// lists.
    /// </summary>
    public static CaptureData FiveLists()
    {
        string path = Path.Combine(Root, "..", "shared", "data", "public", "uk-5.csv");
        return File.Exists(path)
            ? CaptureFile.Read(path, new CaptureLayout { Lists = ["LA", "NG", "PFNCA", "GO", "GP"], Count = "count" })
            : Sample("new-orleans.csv", "A,B,C,D,E,F,G,H").MergeLists("BEFG", "B", "E", "F", "G");
    }

    /// <summary>
    /// The rabbits where the shared material is beside the checkout; otherwise generated data of their size.
    /// </summary>
    public static CaptureData Occasions()
    {
        string path = Path.Combine(Root, "..", "shared", "data", "public", "rabbits.csv");
        CaptureData generated = Records(76, 18, 1);
        return File.Exists(path) ? CaptureFile.Read(path, new CaptureLayout { Lists = generated.Lists }) : generated;
    }

    /// <summary>
    /// Doubles, column by column: the lists or the times, then the counts if there are any, then the covariates.
    /// </summary>
    public static void Export(CaptureData data, string path)
    {
        using FileStream file = File.Create(path);
        IEnumerable<double[]> lists = data.Lists.Select(
            (_, k) => data.Details.Times ?? Array.ConvertAll(data.Histories, history => (double)(history >> k & 1))
        );
        double[]?[] columns = [.. lists, data.Counts, .. data.Columns.Select(column => column.Numbers)];
        foreach (double[] column in columns.OfType<double[]>())
        {
            file.Write(MemoryMarshal.AsBytes(column.AsSpan()));
        }
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "CaptureRecapture.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
