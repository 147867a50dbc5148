using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace CaptureRecapture;

/// <summary>
/// A hash that tells one set of data from another, wherever it was read from, and shows nothing of it.
/// </summary>
internal static class Fingerprint
{
    // A span of bytes holds at most 2³¹, so long columns are hashed in parts.
    private const int ValuesAtATime = 1 << 20;

    public static string Of(CaptureData data)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        RowDetails details = data.Details;
        Add(hash, data.ListNames);
        Add(hash, data.Histories);
        Add(hash, data.Counts);
        Add(hash, [data.Stream, data.Columns.Length, details.Occasions ?? 0, details.AreCatches ? 1 : 0]);
        Add(hash, details.Gaps);
        Add(hash, details.Lost);
        Add(hash, details.Times);
        Add(hash, details.Recaptures);
        Add(hash, details.Releases);
        foreach (Covariate column in data.Columns)
            Add(hash, column);
        foreach (ListCovariate covariate in data.ListCovariates)
        {
            Add(hash, [covariate.Name, .. covariate.Columns]);
            if (covariate.Values is { } values)
                Add(hash, values);
        }
        return Convert.ToHexStringLower(hash.GetHashAndReset())[..32];
    }

    /// <summary>
    /// The same of how the numbers were written, which makes labels of them. Strata share their spellings with the
    /// whole, so this is taken once for a job.
    /// </summary>
    public static string OfSpellings(CaptureData data)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Covariate column in data.Columns)
        {
            Add(hash, [column.IsDate]);
            Add(hash, column.Spellings?.Layout());
            Add(hash, column.Spellings?.Bytes());
        }
        return Convert.ToHexStringLower(hash.GetHashAndReset())[..8];
    }

    private static void Add(IncrementalHash hash, Covariate column)
    {
        Add(hash, [column.Name, .. column.LevelNames]);
        Add(hash, column.Numbers);
        Add(hash, column.Codes);
    }

    private static void Add(IncrementalHash hash, string[] texts)
    {
        Add(hash, [texts.Length]);
        foreach (string text in texts)
            Add(hash, Encoding.UTF8.GetBytes(text));
    }

    // The length comes first, so that no two sequences of arrays give the same bytes.
    private static void Add<T>(IncrementalHash hash, T[]? values)
        where T : struct
    {
        hash.AppendData(BitConverter.GetBytes(values?.Length ?? -1));
        foreach (T[] part in (values ?? []).Chunk(ValuesAtATime))
            hash.AppendData(MemoryMarshal.AsBytes(part.AsSpan()));
    }
}
