using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CaptureRecapture.Tests;

/// <summary>Opens every kind of report in Chromium, at the widths of a phone and of a desktop.</summary>
public sealed partial class BrowserTests : IDisposable
{
    private const string Measure = """
        <script>
        onload = () => {
          const lines = [];
          for (const frame of document.querySelectorAll("iframe")) {
            const page = frame.contentDocument;
            const all = selector => [...page.querySelectorAll(selector)];
            const faults = [];
            if (page.documentElement.scrollWidth > frame.width) faults.push("the page scrolls sideways");
            if (all(".table").some(box => box.scrollWidth > box.clientWidth + 1)) faults.push("a table overflows");
            if (!all("img").every(chart => chart.width / chart.naturalWidth > 0.9)) faults.push("a chart has shrunk");
            if (all(".headline, .failure")[0].getBoundingClientRect().top > 300) faults.push("the answer is far down");
            lines.push(`[${frame.getAttribute("src")} at ${frame.width}: ${faults.join(", ") || "fits"}]`);
          }
          document.body.textContent = lines.join("");
        };
        </script>
        """;

    private static readonly int[] Widths = [390, 1200];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public async Task EveryKindOfPageFitsAPhoneAndADesktop()
    {
        string browser = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists);
        Skip.If(browser is null, "chromium is not installed");
        string[] pages = [.. ReportPages.Commands.Select(command => ReportPages.Of(command))];

        // With its rules for narrow screens turned off, a page must fail.
        string unfit = pages[0].Replace("max-width: ", "max-width: -", StringComparison.Ordinal);
        IEnumerable<string> frames = pages
            .Append(unfit)
            .Select((page, k) => Path.GetFileName(scratch.Write($"{k}.html", page)))
            .SelectMany(name => Widths.Select(width => $"<iframe src='{name}' width='{width}' height='800'></iframe>"));

        string shown = await Open(browser, scratch.Write("all.html", string.Concat(frames) + Measure));

        string[] verdicts = [.. Verdicts().Matches(shown).Select(verdict => verdict.Value)];
        verdicts.Should().HaveCount(2 * (pages.Length + 1));
        verdicts[..^2].Should().AllSatisfy(verdict => verdict.Should().EndWith("fits]"));
        verdicts[^2].Should().Contain("a table overflows");
    }

    private async Task<string> Open(string browser, string path)
    {
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--hide-scrollbars",
            "--allow-file-access-from-files",
            $"--user-data-dir={scratch["profile"]}",
            "--dump-dom",
            new Uri(path).AbsoluteUri,
        ];

        // Chromium will not start as root with its sandbox.
        var start = new ProcessStartInfo(
            browser,
            Environment.IsPrivilegedProcess ? ["--no-sandbox", .. arguments] : arguments
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        try
        {
            return await process.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(3));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await errors;
        }
    }

    [GeneratedRegex(@"\[\d+\.html at [^\]]*\]")]
    private static partial Regex Verdicts();
}
