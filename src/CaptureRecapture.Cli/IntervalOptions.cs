using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The options that choose an interval, and the bootstrap that it needs.</summary>
internal sealed class IntervalOptions(OptionSet options)
{
    private readonly Func<ParseResult, double?> level = options.Number(
        "--level",
        "L",
        "The confidence level; 0.95 by default."
    );
    private readonly Func<ParseResult, IntervalMethod?> method = options.Choice<IntervalMethod>(
        "--interval",
        "METHOD",
        "wald, log-normal, log-wald or profile; or, from a bootstrap, percentile, bca, studentized or double."
    );
    private readonly Func<ParseResult, Kind?> kind = options.Choice<Kind>(
        "--bootstrap",
        "KIND",
        "parametric or nonparametric."
    );
    private readonly Func<ParseResult, int?> replicates = options.Integer(
        "--replicates",
        "B",
        "The number of bootstrap replicates; 1000 by default."
    );
    private readonly Func<ParseResult, int?> inner = options.Integer(
        "--inner-replicates",
        "B",
        "Replicates within each one of a double bootstrap; 200 by default."
    );
    private readonly Func<ParseResult, string?> cluster = options.Text(
        "--cluster",
        "COL",
        "Resample whole clusters, such as survey segments."
    );
    private readonly Func<ParseResult, string?> stratum = options.Text(
        "--cluster-stratum",
        "COL",
        "Resample the clusters within these strata."
    );

    private enum Kind
    {
        Parametric,
        Nonparametric,
    }

    public double Level(ParseResult parsed) => ConfidenceInterval.CheckLevel(level(parsed) ?? 0.95);

    public IntervalMethod? Method(ParseResult parsed) => method(parsed);

    /// <summary>Whether anything asks for a bootstrap.</summary>
    public bool WantsBootstrap(ParseResult parsed) =>
        kind(parsed) is not null
        || replicates(parsed) is not null
        || cluster(parsed) is not null
        || method(parsed) >= IntervalMethod.Percentile;

    /// <summary>Refuses, before any long work, the combinations that make no sense.</summary>
    public void Check(ParseResult parsed)
    {
        Level(parsed);
        if (method(parsed) != IntervalMethod.Double)
            OptionSet.Refuse(parsed, "applies only to --interval double", "--inner-replicates");
        if (cluster(parsed) is null)
            OptionSet.Refuse(parsed, "needs --cluster", "--cluster-stratum");
        if (kind(parsed) == Kind.Parametric)
            OptionSet.Refuse(parsed, "applies only to the nonparametric bootstrap", "--cluster");
        if (WantsBootstrap(parsed))
            Create(parsed, canSimulate: false, null, null, []);
    }

    /// <summary>The bootstrap asked for. Where its kind is not given, it is parametric if it can be.</summary>
    public Bootstrap Create(ParseResult parsed, bool canSimulate, IntervalMethod? usual, string? by, string[] sums)
    {
        bool parametric = kind(parsed) is { } given ? given == Kind.Parametric : canSimulate && cluster(parsed) is null;
        Bootstrap defaults = parametric ? new ParametricBootstrap() : new NonparametricBootstrap();
        int outer = replicates(parsed) ?? defaults.Replicates;
        int within = inner(parsed) ?? defaults.InnerReplicates;
        IntervalMethod chosen = method(parsed) ?? usual ?? defaults.Method;
        return parametric
            ? new ParametricBootstrap
            {
                Replicates = outer,
                InnerReplicates = within,
                Method = chosen,
                By = by,
                Sums = sums,
            }
            : new NonparametricBootstrap
            {
                Replicates = outer,
                InnerReplicates = within,
                Method = chosen,
                By = by,
                Sums = sums,
                Cluster = cluster(parsed),
                ClusterStratum = stratum(parsed),
            };
    }
}
