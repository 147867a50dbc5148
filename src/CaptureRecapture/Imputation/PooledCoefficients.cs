namespace CaptureRecapture;

/// <summary>Pools the coefficients of several fits by Rubin's rules.</summary>
internal static class PooledCoefficients
{
    /// <summary>Null unless every fit has the same coefficients.</summary>
    public static CoefficientTable? Of(VersionParts[] fits)
    {
        static IEnumerable<string> NamesOf(CoefficientTable table) => table.Rows.Select(row => row.Name);
        CoefficientTable[] tables = [.. fits.Select(parts => parts.Coefficients).OfType<CoefficientTable>()];
        if (tables.Length < fits.Length || !tables.All(table => NamesOf(table).SequenceEqual(NamesOf(tables[0]))))
            return null;

        Coefficient[] pooled = Pool([.. tables.Select(table => table.Rows)]);
        return new CoefficientTable(pooled, () => Covariance(tables, pooled));
    }

    /// <summary>Pools each position of the fits' arrays.</summary>
    public static Coefficient[] Pool(Coefficient[][] each) =>
        Vectors.Generate(each[0].Length, j => Pool(Array.ConvertAll(each, rows => rows[j])));

    private static Coefficient Pool(Coefficient[] versions)
    {
        // One that runs to infinity in some fits and not in others has no pooled value.
        if (!versions.All(version => double.IsFinite(version.StandardError)))
        {
            bool agree = versions.All(version => version.Estimate == versions[0].Estimate);
            return new Coefficient(versions[0].Name, agree ? versions[0].Estimate : double.NaN, double.NaN);
        }

        (double mean, double variance, double freedom, _) = Rubin.Combine(
            Array.ConvertAll(versions, version => version.Estimate),
            versions.Average(version => Math.Pow(version.StandardError, 2))
        );
        return new Coefficient(versions[0].Name, mean, Math.Sqrt(variance)) { DegreesOfFreedom = freedom };
    }

    private static double[,] Covariance(CoefficientTable[] tables, Coefficient[] pooled)
    {
        double[][,] within = Array.ConvertAll(tables, table => table.Covariance());
        int m = tables.Length;
        double Between(int i, int j) =>
            tables.Sum(table =>
                (table.Rows[i].Estimate - pooled[i].Estimate) * (table.Rows[j].Estimate - pooled[j].Estimate)
            ) / (m - 1);
        return CoefficientTable.Matrix(pooled, (i, j) =>
            within.Average(matrix => matrix[i, j]) + ((1 + (1.0 / m)) * Between(i, j))
        );
    }
}
