using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>A command, with what its <see cref="HelpPage"/> needs.</summary>
/// <param name="name">Its name.</param>
/// <param name="description">What it is for. The first line stands alone, in the list of commands.</param>
/// <param name="examples">Its arguments in one or more examples.</param>
internal abstract class ExplainedCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IEnumerable<string> Examples => examples.Select(example => $"caprec {Name} {example}");

    /// <summary>The flags that a first run needs, in order.</summary>
    public string[] Essentials { get; protected init; } = [];

    /// <summary>Groups of its own options. Any that are in no group are about its model.</summary>
    public Topic[] Topics { get; protected init; } = [];
}
