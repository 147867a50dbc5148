using System.Text;
using System.Text.Json;
using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Caprec(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public static Caprec Run(string line, string input = "") => Run(Arguments(line), input);

    public static Caprec Run(string[] args, string input = "") => Run(args, input, null, CancellationToken.None);

    /// <summary>Runs as on a terminal, with the progress bar drawn on a screen of its own from the start.</summary>
    public static Caprec RunOn(TextWriter screen, string line, CancellationToken cancellationToken = default)
    {
        var bar = new ProgressDisplay(screen) { Delay = TimeSpan.Zero, AssumesTerminal = true };
        return Run(Arguments(line), "", bar, cancellationToken);
    }

    /// <summary>Arguments are separated by spaces, and @name is a bundled sample.</summary>
    public static string[] Arguments(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(arg => arg[0] == '@' ? Paths.Sample(arg[1..]) : arg),
        ];

    public double Number(string path) =>
        path.Split('.').Aggregate(Json, (element, name) => element.GetProperty(name)).GetDouble();

    public void ShouldRefuse(string message)
    {
        (ExitCode, Output).Should().Be((2, ""), Error);
        Error.Should().Match($"caprec: *{message}*").And.NotContain("   at ");
    }

    private static Caprec Run(string[] args, string input, ProgressDisplay bar, CancellationToken cancellationToken)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        var terminal = new Terminal(
            () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
            output,
            error,
            cancellationToken
        )
        {
            Bar = bar,
        };
        int code = App.Run(args, terminal);
        return new Caprec(code, output.ToString(), error.ToString());
    }
}
