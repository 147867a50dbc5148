using System.CommandLine;
using F23.StringSimilarity;

namespace CaptureRecapture.Cli;

/// <summary>
/// Finds the slips in a command line that the parser would take for a file or a value: a mistyped option, and an option
/// that has swallowed the next one.
/// </summary>
internal static class Slips
{
    /// <summary>What is wrong, or null.</summary>
    public static string? Find(string[] args, RootCommand root)
    {
        if (args is [] || args[0].StartsWith('-') || args[0].StartsWith('['))
            return null;
        Command? command = root.Subcommands.FirstOrDefault(known => known.Name == args[0]);
        if (command is null)
            return $"There is no command '{args[0]}'. The nearest is {Nearest(args[0], root.Subcommands)}.";

        Option[] options = [.. command.Options, .. root.Options.Where(option => option.Recursive)];
        Option? awaitingValue = null;
        foreach (string word in args.Skip(1).TakeWhile(word => word != "--"))
        {
            string name = word.Split('=', ':')[0];
            Option? option = Array.Find(options, known => known.Name == name || known.Aliases.Contains(name));
            if (awaitingValue is not null && (option is not null || IsLongOption(word)))
                return $"{awaitingValue.Name} needs a value, but is followed by {name}.";
            if (awaitingValue is null && option is null && word is ['-', _, ..] && !File.Exists(word))
                return Unknown(name, command, options, root);
            awaitingValue = name == word && option?.Arity.MinimumNumberOfValues > 0 ? option : null;
        }
        return null;
    }

    // Not -1 or ---, which can be values.
    private static bool IsLongOption(string word) => word is ['-', '-', >= 'a' and <= 'z', ..];

    private static string Unknown(string name, Command command, Option[] options, RootCommand root)
    {
        string[] owners =
        [
            .. root
                .Subcommands.Where(other => other.Options.Any(option => option.Name == name))
                .Select(other => other.Name),
        ];
        string elsewhere = owners.Length == 0 ? "" : $", which belongs to {string.Join(", ", owners)}";
        return $"{command.Name} has no option '{name}'{elsewhere}. The nearest is {Nearest(name, options)}.";
    }

    // A name that was cut short comes first.
    private static string Nearest(string typed, IEnumerable<Symbol> known)
    {
        string bare = typed.TrimStart('-').ToUpperInvariant();
        var distance = new Damerau();
        (bool, double) Remoteness(string name)
        {
            string other = name.TrimStart('-').ToUpperInvariant();
            return (!other.StartsWith(bare, StringComparison.Ordinal), distance.Distance(bare, other));
        }

        return known.Select(symbol => symbol.Name).MinBy(Remoteness)!;
    }
}
