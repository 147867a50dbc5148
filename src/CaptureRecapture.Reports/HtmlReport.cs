using System.Text;
using CaptureRecapture.IO;

namespace CaptureRecapture.Reports;

/// <summary>
/// One page for a colleague: the estimate, its assumptions and warnings, the data, the plots that apply, and how to
/// repeat it. It needs no network, runs no script, and prints well. A fit with no estimate gets a report too.
/// </summary>
/// <param name="fit">Any fit.</param>
public sealed class HtmlReport(IPopulationFit fit)
{
    private const int MostCovariatePlots = 4;

    private static readonly string[] CommonAssumptions =
    [
        "The population is closed: nobody joins or leaves it while the lists are made.",
        "Records are matched between lists without error, and everyone on a list belongs to the population.",
        "Everyone has some chance of being on a list. Those who have none are not in the estimate.",
    ];

    /// <summary>The page's title.</summary>
    public string Title { get; init; } = "Population size estimate";

    /// <summary>A bootstrap of the fit, to take the intervals from.</summary>
    public BootstrapResult? Bootstrap
    {
        get;
        init => field = Findings.CheckBootstrap(fit, value);
    }

    /// <summary>The confidence level; 0.95 by default.</summary>
    public double Level
    {
        get;
        init => field = ConfidenceInterval.CheckLevel(value);
    } = 0.95;

    /// <summary>The interval; by default that of the bootstrap or the fit.</summary>
    public IntervalMethod? Interval { get; init; }

    /// <summary>A covariate whose subgroups to show; by default the bootstrap's.</summary>
    public string? By { get; init; }

    /// <summary>Numeric covariates whose totals to show; by default the bootstrap's.</summary>
    public IReadOnlyList<string>? Sums
    {
        get;
        init => field = value?.ToArray();
    }

    /// <summary>Other models to show beside this one. A search shows its own by default.</summary>
    public ModelComparison? Comparison { get; init; }

    /// <summary>The fit at each linkage threshold, for data that was linked.</summary>
    public IReadOnlyDictionary<double, IPopulationFit>? LinkageSensitivity { get; init; }

    /// <summary>The command line that made the fit.</summary>
    internal string? Command { get; init; }

    /// <summary>The page.</summary>
    public string ToHtml()
    {
        var findings = new Findings(
            fit,
            Bootstrap,
            Level,
            Interval,
            By ?? Bootstrap?.Options?.By,
            Sums ?? Bootstrap?.Options?.Sums ?? []
        );
        ModelComparison? comparison = Comparison ?? (fit as SearchFit)?.Comparison;
        Html html = new Html().Heading(Title, 1).Paragraph(Headline(findings), "headline");
        AnalysisWarning[] warnings = [.. findings.Warnings.Union(comparison?.Warnings ?? [])];
        if (warnings.Length > 0)
            html.Heading("Warnings");
        foreach (AnalysisWarning warning in warnings)
            html.Warning(warning);
        html.Heading("What the estimate assumes")
            .Items([.. CommonAssumptions, .. (fit as PopulationFit)?.Assumptions ?? []]);
        html.Heading("The data").Items(fit.Data.ToString().Split('\n')).Figure(Charts.Overlaps(fit.Data));
        AddTotals(html, findings);
        AddModel(html, comparison);

        html.Heading("To repeat this analysis")
            .Items(
                new[]
                {
                    $"Model: {fit.Model}",
                    Bootstrap?.Describe(),
                    findings.Interval is { } interval
                        ? $"Interval: {Show.Kebab(interval.Method)}, {Show.Percent(interval.Level)}"
                        : null,
                    $"CaptureRecapture {typeof(PopulationFit).Assembly.GetName().Version!.ToString(3)} on .NET "
                        + $"{Environment.Version}",
                }.OfType<string>()
            );
        return (Command is null ? html : html.Preformatted(Command)).Page(Title);
    }

    /// <summary>Saves the page, whole or not at all, and never over a file that the data was read from.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public void Save(string path)
    {
        byte[] page = Encoding.UTF8.GetBytes(ToHtml());
        OutputFile.Write(path, fit.Data.Origin.Paths, stream => stream.Write(page));
    }

    private static string Whole(double value) => value < 1e15 ? Show.Count(Math.Round(value)) : Show.Size(value);

    private string Headline(Findings findings)
    {
        string seen = $"The lists saw {Show.Count(fit.Data.Observed, "individual")}";
        if (fit.Status != FitStatus.Estimated)
            return $"{seen}, but this model gives no estimate of the population. {fit.Reason}";
        string limits = findings.Interval switch
        {
            null => "",
            { Upper: double.PositiveInfinity } open =>
                $" The {Show.Percent(open.Level)} confidence interval starts at {Whole(open.Lower)}, and has no "
                    + "upper limit.",
            var interval => $" The {Show.Percent(interval.Level)} confidence interval is {Whole(interval.Lower)} to "
                + $"{Whole(interval.Upper)}.",
        };
        return $"{seen}, and the whole population is estimated at {Whole(fit.Estimate.Total)}.{limits}";
    }

    private void AddTotals(Html html, Findings findings)
    {
        if (fit.Status != FitStatus.Estimated)
            return;
        html.Heading("The estimate").Table(Summary.Totals("", [("Population", fit.Estimate, findings.Interval)]));
        foreach (IEnumerable<string[]> table in findings.Tables())
            html.Table(table);
        if (findings.Groups.Length > 0)
            html.Figure(Charts.Subgroups(findings));
        if (Bootstrap is not null)
            html.Figure(Charts.Replicates(Bootstrap, findings.Interval!));
        if ((fit as PopulationFit)?.Likelihood is LogLinearFit { Solution.FitsTheCount: true } logLinear)
            html.Figure(Charts.Profile(logLinear, Level));
        if (LinkageSensitivity is { Count: > 0 })
            html.Figure(Charts.LinkageSensitivity(LinkageSensitivity, Level));
    }

    private void AddModel(Html html, ModelComparison? comparison)
    {
        html.Heading("The model").Paragraph(fit.Model.ToString()!);
        if (comparison is { Models.Count: > 1 })
            html.Table(comparison.Table(15)).Figure(Charts.Estimates(comparison));
        LikelihoodFit? likelihood = (fit as PopulationFit)?.Likelihood;
        foreach (string note in (fit as PopulationFit)?.Notes() ?? [])
            html.Items(note.Split('\n'));
        if (fit.Status != FitStatus.Estimated)
            return;
        if (likelihood is not null)
            html.Table(likelihood.CoefficientTable()).Items(likelihood.Criteria().Split('\n'));
        if (likelihood is LogLinearFit { DegreesOfFreedom: > 0 } table)
            html.Figure(Charts.Residuals(table));
        if (fit is RecordFit records)
        {
            IEnumerable<string> blanks = ((PopulationModel)fit.Model).MeaningfulBlanks;
            foreach (
                string covariate in PopulationModel
                    .ColumnsRead(fit.Model, fit.Data)
                    .Select(column => column.Name)
                    .Except(blanks, StringComparer.OrdinalIgnoreCase)
                    .Take(MostCovariatePlots)
            )
            {
                html.Figure(Charts.CaptureProbability(records, covariate));
            }
        }
    }
}
