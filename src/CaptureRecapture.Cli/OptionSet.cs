using System.CommandLine;
using System.Globalization;

namespace CaptureRecapture.Cli;

/// <summary>
/// Declares a command's options. Each declaration returns a function that reads the option's value, or null if it was
/// not given.
/// </summary>
internal sealed class OptionSet(Command command)
{
    public static T Member<T>(string option, string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(member => Show.Kebab(member) == text).Select(member => (T?)member).FirstOrDefault()
        ?? throw Unknown(option, text, Enum.GetValues<T>().Select(Show.Kebab));

    public static ArgumentException Unknown(string option, string text, IEnumerable<string> choices) =>
        new($"{option} cannot be {Show.Quote(text)}. Choose from: {string.Join(", ", choices)}.");

    public static string[] Split(string? text) => text?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Splits NAME=VALUE.</summary>
    public static (string Name, string Value) Pair(string option, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? (name, value)
            : throw new ArgumentException($"{option} needs NAME=VALUE, but got {Show.Quote(text)}.");

    /// <summary>Refuses options that would otherwise be ignored.</summary>
    public static void Refuse(ParseResult parsed, string reason, params string[] options)
    {
        if (Array.Find(options, option => Given(parsed, option)) is { } given)
            throw new ArgumentException($"{given} {reason}.");
    }

    public static bool Given(ParseResult parsed, string option) =>
        parsed.GetResult(option) is System.CommandLine.Parsing.OptionResult { Implicit: false };

    public Func<ParseResult, string?> Text(string name, string value, string description, bool required = false)
    {
        var option = new Option<string>(name)
        {
            Description = description,
            HelpName = value,
            Required = required,
        };
        command.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public Func<ParseResult, string[]> Repeated(string name, string value, string description)
    {
        var option = new Option<string[]>(name)
        {
            Description = description + " May be repeated.",
            HelpName = value,
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(option);
        return parsed => parsed.GetValue(option) ?? [];
    }

    public Func<ParseResult, bool> Flag(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public Func<ParseResult, int?> Integer(string name, string value, string description) =>
        Parsed<int>(name, value, description, text =>
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw new ArgumentException($"{name} needs a whole number, but got {Show.Quote(text)}.")
        );

    public Func<ParseResult, double?> Number(string name, string value, string description) =>
        Parsed<double>(name, value, description, text =>
            Covariate.IsNumber(text)
                ? double.Parse(text, CultureInfo.InvariantCulture)
                : throw new ArgumentException($"{name} needs a number such as 0.5, but got {Show.Quote(text)}.")
        );

    public Func<ParseResult, T?> Choice<T>(string name, string value, string description)
        where T : struct, Enum => Parsed(name, value, description, text => Member<T>(name, text));

    public Func<ParseResult, T?> Parsed<T>(string name, string value, string description, Func<string, T> parse)
        where T : struct
    {
        Func<ParseResult, string?> text = Text(name, value, description);
        return parsed => text(parsed) is { } given ? parse(given) : null;
    }
}
