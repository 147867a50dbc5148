using System.Text.RegularExpressions;

namespace CaptureRecapture.Tests;

public partial class TerminalTests
{
    private const string Farms = "huggins @farms.csv --lists jas,census --per-list log(acres)+x2+x3";

    [Fact]
    public void OnATerminalTheResultIsTheSame()
    {
        using var screen = new StringWriter();
        Caprec watched = Caprec.RunOn(screen, Farms + " --replicates 50");

        screen.ToString().Should().Contain("Estimating").And.Contain("%");
        watched.Output.Should().Be(Caprec.Run(Farms + " --replicates 50").Output).And.Contain("949.1");
    }

    [Fact]
    public async Task ACancelledRunSaysSo()
    {
        // These replicates would take many seconds. The run is cancelled once its bar shows that some are done.
        using var source = new CancellationTokenSource();
        using var screen = new WatchedScreen(source);
        Caprec run = await Task.Run(() => Caprec.RunOn(screen, Farms + " --replicates 1000000", source.Token))
            .WaitAsync(TimeSpan.FromMinutes(10));

        screen.ToString().Should().Contain("Estimating").And.NotContain("100%");
        (run.ExitCode, run.Output, run.Error.Trim()).Should().Be((130, "", "caprec: stopped."));
    }

    [Fact]
    public void AnErrorBehindTheBarIsReportedAsWithoutIt()
    {
        using var screen = new StringWriter();
        Caprec.RunOn(screen, Farms + " --by region").ShouldRefuse("no covariate 'region'");
    }

    // The fit alone takes the bar to 5%.
    [GeneratedRegex(@"(?<!\d)([6-9]|[1-9]\d)%")]
    private static partial Regex UnderWay();

    private sealed class WatchedScreen(CancellationTokenSource source) : StringWriter
    {
        public override void Write(string value)
        {
            base.Write(value);
            if (UnderWay().IsMatch(value ?? ""))
                source.Cancel();
        }
    }
}
