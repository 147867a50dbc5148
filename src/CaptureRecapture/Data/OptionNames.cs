namespace CaptureRecapture;

/// <summary>
/// How errors and warnings name options. They name the library's properties, such as <c>CaptureLayout.Count</c>, unless
/// a program whose users never see those gives names of its own, as the command does with <c>--count</c>.
/// </summary>
public static class OptionNames
{
    // Like the current culture, this follows the work onto other threads, and does not touch other callers.
    private static readonly AsyncLocal<Dictionary<string, string>?> Current = new();

    /// <summary>
    /// Gives options other names, in the messages made by this thread and by the work that it starts.
    /// </summary>
    /// <param name="names">
    /// The name to use for each option, by the name that messages otherwise give it. Any other keeps the name that it
    /// has. Where a message suggests a value, that follows the name after a space.
    /// </param>
    /// <returns>An object that puts the earlier names back when it is disposed.</returns>
    public static IDisposable Use(IReadOnlyDictionary<string, string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        var restorer = new Restorer(Current.Value);
        Dictionary<string, string> all = new(Current.Value ?? []);
        foreach ((string option, string name) in names)
            all[option] = name;
        Current.Value = all;
        return restorer;
    }

    /// <summary>The caller's name for an option that C# spells as given.</summary>
    internal static string Of(string option) => Current.Value?.GetValueOrDefault(option) ?? option;

    /// <summary>
    /// An option with a value, as the caller would write it: <c>CaptureLayout.Count = "n"</c>, or <c>--count n</c>.
    /// </summary>
    internal static string Setting(string option, object value)
    {
        string? renamed = Current.Value?.GetValueOrDefault(option);
        return renamed is null ? $"{option} = {AsCode(value)}" : $"{renamed} {AsWord(value)}";
    }

    private static string Escaped(string text) =>
        Show.Plain(text)
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);

    private static string AsCode(object value) =>
        value switch
        {
            string text => $"\"{Escaped(text)}\"",
            string[] texts => $"[{string.Join(", ", texts.Select(AsCode))}]",
            Enum member => $"{member.GetType().Name}.{member}",
            _ => Covariate.TextOf(value)!,
        };

    private static string AsWord(object value) =>
        value switch
        {
            string { Length: > 0 } text when text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' or ',') =>
                text,
            string text => AsCode(text),
            string[] texts => AsWord(string.Join(',', texts)),
            Enum member => Show.Kebab(member),
            _ => Covariate.TextOf(value)!,
        };

    private sealed class Restorer(Dictionary<string, string>? earlier) : IDisposable
    {
        public void Dispose() => Current.Value = earlier;
    }
}
