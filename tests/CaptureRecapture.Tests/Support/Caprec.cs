using System.Text;
using System.Text.Json;
using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Caprec(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    /// <summary>Arguments are separated by spaces, and @name is a bundled sample.</summary>
    public static Caprec Run(
        string line,
        string input = "",
        bool interactive = false,
        CancellationToken cancellationToken = default
    ) =>
        Run(
            [
                .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(arg => arg[0] == '@' ? Paths.Sample(arg[1..]) : arg),
            ],
            input,
            interactive,
            cancellationToken
        );

    public static Caprec Run(
        string[] args,
        string input = "",
        bool interactive = false,
        CancellationToken cancellationToken = default
    )
    {
        using StringWriter output = new();
        using StringWriter error = new();
        int code = App.Run(
            args,
            new Terminal(
                () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
                output,
                error,
                interactive,
                cancellationToken
            )
        );
        return new Caprec(code, output.ToString(), error.ToString());
    }

    public double Number(string path) =>
        path.Split('.').Aggregate(Json, (element, name) => element.GetProperty(name)).GetDouble();

    public void ShouldRefuse(string message)
    {
        (ExitCode, Output).Should().Be((2, ""), Error);
        Error.Should().Match($"caprec: *{message}*").And.NotContain("   at ");
    }
}
