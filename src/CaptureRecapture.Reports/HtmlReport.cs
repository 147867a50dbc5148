using System.Text;
using CaptureRecapture.IO;

namespace CaptureRecapture.Reports;

/// <summary>
/// One page for a colleague: the estimate, its assumptions and warnings, the data, the plots that apply, and how to
/// repeat it. It needs no network, runs no script, and reads on a phone and on paper. A fit with no estimate gets a
/// report too.
/// </summary>
public sealed class HtmlReport
{
    private readonly IPopulationFit fit;
    private readonly AnalysisResult? result;

    /// <summary>
    /// Creates a report of a fit. The properties say which intervals, subgroups and sums to work out for it.
    /// </summary>
    /// <param name="fit">Any fit.</param>
    public HtmlReport(IPopulationFit fit) => this.fit = fit;

    /// <summary>
    /// Creates a report of an analysis, with the intervals, subgroups and sums that it has. Those cannot be set again
    /// here.
    /// </summary>
    /// <param name="result">What the analysis found.</param>
    public HtmlReport(AnalysisResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        fit = result.Fit;
        Bootstrap = result.Bootstrap;
        Level = result.Requests.Level;
        Interval = result.Requests.Interval;
        By = result.Requests.By;
        Sums = result.Requests.Sums;
        this.result = result;
    }

    /// <summary>The page's title.</summary>
    public string Title { get; init; } = "Population size estimate";

    /// <summary>The date that the page gives; by default today's. Set it to get the same page on another day.</summary>
    public DateOnly Date { get; init; } = DateOnly.FromDateTime(DateTime.Now);

    /// <summary>A bootstrap of the fit, to take the intervals from.</summary>
    public BootstrapResult? Bootstrap
    {
        get;
        init => field = AnalysisResult.CheckBootstrap(fit, Request(value, "HtmlReport.Bootstrap"));
    }

    /// <summary>The confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = Require.Level(Request(value, "HtmlReport.Level"), "HtmlReport.Level");
    } = 0.95;

    /// <summary>The interval; by default that of the bootstrap or the fit.</summary>
    public IntervalMethod? Interval
    {
        get;
        init => field = Request(value, "HtmlReport.Interval");
    }

    /// <summary>A covariate whose subgroups to show; by default the bootstrap's.</summary>
    public string? By
    {
        get;
        init => field = Request(value, "HtmlReport.By");
    }

    /// <summary>Numeric covariates whose totals to show; by default the bootstrap's.</summary>
    public IReadOnlyList<string>? Sums
    {
        get;
        init => field = Request(value, "HtmlReport.Sums")?.ToArray();
    }

    /// <summary>Other models to show beside this one. A search shows its own by default.</summary>
    public ModelComparison? Comparison { get; init; }

    /// <summary>The fit at each linkage threshold, for data that was linked.</summary>
    public IReadOnlyDictionary<double, IPopulationFit>? LinkageSensitivity { get; init; }

    /// <summary>
    /// The command line, or code, that repeats the analysis. It is shown as it stands, at the end of the page.
    /// </summary>
    public string? Command { get; init; }

    /// <summary>The page.</summary>
    public string ToHtml() => new ReportPage(this, result ?? Analyse()).ToHtml();

    /// <summary>Saves the page, whole or not at all, and never over a file that the data was read from.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public void Save(string path)
    {
        byte[] page = Encoding.UTF8.GetBytes(ToHtml());
        OutputFile.Write(path, fit.Data.Origin.Inputs, stream => stream.Write(page));
    }

    private AnalysisResult Analyse()
    {
        BootstrapSettings? resampled = Bootstrap?.Settings;

        // These strata are within one fit, and so are shown as its subgroups.
        string? strata = Bootstrap is null ? (fit.Model as ClassicModel)?.Stratum : null;
        var requests = new Requests(Level, Interval, By ?? resampled?.By ?? strata, Sums ?? resampled?.Sums ?? []);
        return new AnalysisResult(fit, Bootstrap, requests);
    }

    // A result's numbers are settled, so a request made here could only be ignored.
    private T Request<T>(T value, string option)
    {
        if (result is not null)
        {
            throw new ArgumentException(
                $"{OptionNames.Of(option)} cannot be set on a report of an analysis's result. "
                    + "Set it on the analysis, and run that."
            );
        }
        return value;
    }
}
