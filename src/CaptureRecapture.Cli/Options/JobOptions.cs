using System.CommandLine;
using System.Globalization;

namespace CaptureRecapture.Cli;

/// <summary>The options of a long job: where its finished work is kept, and which share of it to do.</summary>
internal sealed class JobOptions(OptionSet options)
{
    private const string FromSlurm = "slurm";

    private readonly OptionValue<string?> state = options.Text(
        "--state",
        "DIR",
        "Keep finished replicates, imputations and Bayesian fits there, and go on from what is there."
    );
    private readonly OptionValue<string?> shard = options.Text(
        "--shard",
        "I/N",
        $"Do only share I (from 0) of N, or with '{FromSlurm}' this array task's. "
            + "Then run with no --shard for the result."
    );

    public string? State(ParseResult parsed) => state(parsed);

    public Shard? Shard(ParseResult parsed)
    {
        if (shard(parsed) is not { } text)
            return null;
        if (state(parsed) is null)
            throw new ArgumentException("--shard needs --state, to keep its work in.");
        if (text.Equals(FromSlurm, StringComparison.OrdinalIgnoreCase))
            return CaptureRecapture.Shard.FromSlurm();
        if (text.Split('/') is [string left, string right] && Whole(left) is { } index && Whole(right) is { } count)
            return new Shard(index, count);
        throw new ArgumentException(
            $"--shard needs two whole numbers such as 0/4, or '{FromSlurm}', but got '{text}'."
        );
    }

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number) ? number : null;
}
