namespace CaptureRecapture;

/// <summary>Makes the dictionaries that results hand out.</summary>
internal static class Named
{
    /// <summary>A read-only dictionary that keeps its order.</summary>
    public static IReadOnlyDictionary<string, T> Dictionary<T>(IEnumerable<string> names, IEnumerable<T> values) =>
        new OrderedDictionary<string, T>(names.Zip(values, KeyValuePair.Create)).AsReadOnly<string, T>();
}
