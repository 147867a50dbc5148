using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

public sealed class ForecastTests
{
    [Fact]
    public void WorkOfOverAMinuteIsAnnouncedWithinSeconds()
    {
        string[] lines = Lines(600, second => second / 600.0);

        lines[0].Should().Be("caprec: Estimating: 0% done after 3 s; about 10 minutes to go.");
        lines.Length.Should().BeInRange(10, 30);
    }

    [Fact]
    public void ShortWorkIsSilent() => Lines(15, second => second / 15.0).Should().BeEmpty();

    [Fact]
    public void WorkThatWasKeptDoesNotCountAsSpeed() =>
        Lines(300, second => 0.7 + (second / 1000.0))[0].Should().EndWith("after 3 s; about 5 minutes to go.");

    [Fact]
    public void WorkWithNoProgressStillReports() =>
        Lines(30, _ => 0).Should().Equal("caprec: Estimating: 0% done after 20 s.");

    [Fact]
    public void PartsThatRunAtOnceAddUpAndNeverGoBack()
    {
        var whole = new LatestProgress();
        IProgress<double>[] parts = Workers.Parts(whole, 4);

        parts[0].Report(1);
        parts[2].Report(0.5);
        parts[2].Report(0.25);

        whole.Value.Should().Be(0.375);
    }

    private static string[] Lines(int seconds, Func<int, double> done)
    {
        var forecast = new Forecast("Estimating");
        IEnumerable<string> lines = Enumerable
            .Range(1, seconds)
            .Select(at => forecast.LineAt(TimeSpan.FromSeconds(at), done(at)));
        return [.. lines.OfType<string>()];
    }
}
