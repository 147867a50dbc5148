using System.Text.RegularExpressions;

namespace CaptureRecapture;

/// <summary>
/// Gives every column of a header a name of its own. One that has none, or shares it, is told by its position: so an
/// unused column does no harm, and the shared name finds neither.
/// </summary>
internal static partial class HeaderNames
{
    public static string[] Distinct(string[] names)
    {
        ILookup<string, string> alike = names.ToLookup(UnicodeForms.Composed);
        string Own(string name, int column)
        {
            bool isOwn = name.Length > 0 && alike[UnicodeForms.Composed(name)].Count() == 1;
            return isOwn ? name : $"{name} (column {column + 1})".TrimStart();
        }

        return [.. names.Select(Own)];
    }

    /// <summary>The name as the header had it; empty if it had none.</summary>
    public static string Original(string name) => Position().Replace(name, "");

    [GeneratedRegex(@" ?\(column [0-9]+\)\z")]
    private static partial Regex Position();
}
