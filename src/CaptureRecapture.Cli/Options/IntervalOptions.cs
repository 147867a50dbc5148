using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The options that choose an interval, and the bootstrap that it needs.</summary>
internal sealed class IntervalOptions(OptionSet options, Abilities abilities)
{
    /// <summary>The options that a model with one kind of interval has no use for.</summary>
    public static string[] OfOtherIntervals => ["--interval", .. OfBootstraps];

    public static string[] OfBootstraps =>
        ["--bootstrap", "--replicates", "--inner-replicates", "--cluster", "--cluster-stratum"];

    private readonly OptionValue<double?> level = options.Number(
        "--level",
        "L",
        "The confidence level; 0.95 by default."
    );
    private readonly OptionValue<IntervalMethod?> method = options.Choice<IntervalMethod>(
        "--interval",
        "METHOD",
        $"{abilities.Intervals}; or, from a bootstrap, percentile, bca, studentized or double."
    );
    private readonly OptionValue<Kind?> kind = options.Choice<Kind>(
        "--bootstrap",
        "KIND",
        abilities.HasParametricBootstrap
            ? "parametric, semiparametric or nonparametric."
            : "semiparametric or nonparametric."
    );
    private readonly OptionValue<int?> replicates = options.Integer(
        "--replicates",
        "B",
        "The number of bootstrap replicates; 1000 by default."
    );
    private readonly OptionValue<int?> inner = options.Integer(
        "--inner-replicates",
        "B",
        "Replicates within each one of a double bootstrap; 200 by default."
    );
    private readonly OptionValue<string?> cluster = options.Text(
        "--cluster",
        "COL",
        "Resample whole clusters, such as survey segments."
    );
    private readonly OptionValue<string?> stratum = options.Text(
        "--cluster-stratum",
        "COL",
        "Resample the clusters within these strata."
    );

    private enum Kind
    {
        Parametric,
        Semiparametric,
        Nonparametric,
    }

    public double Level(ParseResult parsed) => level(parsed) ?? 0.95;

    public IntervalMethod? Method(ParseResult parsed) => method(parsed);

    /// <summary>The bootstrap that the options ask for or imply, or null.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="usual">The bootstrap interval to give if none is named, or null for the fit's own.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="threads">The limit on threads.</param>
    public Bootstrap? Bootstrap(ParseResult parsed, IntervalMethod? usual, int seed, int? threads)
    {
        if (method(parsed) != IntervalMethod.Double)
            OptionSet.Refuse(parsed, "applies only to --interval double", "--inner-replicates");
        if (cluster(parsed) is null)
            OptionSet.Refuse(parsed, "needs --cluster", "--cluster-stratum");
        if (kind(parsed) == Kind.Parametric)
            OptionSet.Refuse(parsed, "applies only to the semiparametric and nonparametric bootstraps", "--cluster");

        IntervalMethod? wanted = method(parsed) ?? usual;
        bool asked = kind(parsed) is not null || replicates(parsed) is not null || cluster(parsed) is not null;
        bool needed =
            wanted
            is IntervalMethod.Percentile
                or IntervalMethod.Bca
                or IntervalMethod.Studentized
                or IntervalMethod.Double;
        if (!asked && !needed)
            return null;

        var defaults = new AutomaticBootstrap();
        int outer = replicates(parsed) ?? defaults.Replicates;
        int within = inner(parsed) ?? defaults.InnerReplicates;
        IntervalMethod chosen = wanted ?? defaults.Method;
        T Create<T>()
            where T : Bootstrap, new() =>
            new()
            {
                Replicates = outer,
                InnerReplicates = within,
                Method = chosen,
                Seed = seed,
                Threads = threads,
            };

        if (kind(parsed) == Kind.Parametric)
            return Create<ParametricBootstrap>();
        if (kind(parsed) is null && cluster(parsed) is null)
            return Create<AutomaticBootstrap>();
        if (kind(parsed) == Kind.Nonparametric)
        {
            return new NonparametricBootstrap
            {
                Replicates = outer,
                InnerReplicates = within,
                Method = chosen,
                Seed = seed,
                Threads = threads,
                Cluster = cluster(parsed),
                ClusterStratum = stratum(parsed),
            };
        }

        return new SemiparametricBootstrap
        {
            Replicates = outer,
            InnerReplicates = within,
            Method = chosen,
            Seed = seed,
            Threads = threads,
            Cluster = cluster(parsed),
            ClusterStratum = stratum(parsed),
        };
    }
}
