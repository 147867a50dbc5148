namespace CaptureRecapture;

/// <summary>Numbers distinct values from 0, in the order in which they first appear.</summary>
internal sealed class Codebook<T>
    where T : notnull
{
    private readonly Dictionary<T, int> codes = [];

    public int Count => codes.Count;

    /// <summary>The values, each at its code.</summary>
    public T[] Values => [.. codes.Keys];

    public int CodeOf(T value)
    {
        if (!codes.TryGetValue(value, out int code))
        {
            code = codes.Count;
            codes.Add(value, code);
        }

        return code;
    }
}
