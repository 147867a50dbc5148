using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace CaptureRecapture.Cli;

/// <summary>Reads one option's value from a command line: null, false or empty if it was not given.</summary>
internal delegate T OptionValue<out T>(ParseResult parsed);

/// <summary>
/// Declares a command's options. Each declaration takes the flag, the placeholder for its value and the help text.
/// </summary>
internal sealed class OptionSet(Command command)
{
    /// <summary>Refuses options that would otherwise be ignored.</summary>
    public static void Refuse(ParseResult parsed, string reason, params string[] options)
    {
        foreach (string option in options)
        {
            if (parsed.GetResult(option) is OptionResult { Implicit: false })
                throw new ArgumentException($"{option} {reason}.");
        }
    }

    /// <summary>
    /// Keeps options out of the help. They are still parsed, so that they can be refused with a reason.
    /// </summary>
    public void Hide(IEnumerable<string> names)
    {
        foreach (Option option in command.Options.Where(option => names.Contains(option.Name)))
            option.Hidden = true;
    }

    public OptionValue<string?> Text(string name, string value, string description, bool required = false)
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

    public OptionValue<string[]> Repeated(string name, string value, string description)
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

    public OptionValue<bool> Flag(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public OptionValue<int?> Integer(string name, string value, string description)
    {
        int Parse(string text)
        {
            if (!int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number))
                throw new ArgumentException($"{name} needs a whole number, but got '{text}'.");
            return number;
        }

        return Parsed(name, value, description, Parse);
    }

    public OptionValue<double?> Number(string name, string value, string description)
    {
        double Parse(string text) =>
            Words.Number(text) ?? throw new ArgumentException($"{name} needs a number such as 0.5, but got '{text}'.");
        return Parsed(name, value, description, Parse);
    }

    public OptionValue<T?> Choice<T>(string name, string value, string description)
        where T : struct, Enum => Parsed(name, value, description, text => Words.Member<T>(name, text));

    public OptionValue<T?> Parsed<T>(string name, string value, string description, Func<string, T> parse)
        where T : struct
    {
        OptionValue<string?> text = Text(name, value, description);
        return parsed => text(parsed) is { } given ? parse(given) : null;
    }
}
