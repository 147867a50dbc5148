namespace CaptureRecapture;

internal enum BootstrapKind
{
    /// <summary>Captures are generated from the fitted model.</summary>
    Parametric,

    /// <summary>The observed individuals, or clusters of them, are drawn with replacement.</summary>
    Nonparametric,

    /// <summary>The same, but the number seen is drawn too.</summary>
    Semiparametric,
}

/// <summary>How a bootstrap's replicates are drawn.</summary>
internal sealed record ResamplingScheme(BootstrapKind Kind, string? Cluster = null, string? ClusterStratum = null)
{
    /// <summary>The bootstrap in words, with all that is needed to repeat it.</summary>
    public string Describe(BootstrapSettings settings)
    {
        string clusters = Cluster is null ? "" : $", by {Cluster}";
        string strata = ClusterStratum is null ? "" : $" within {ClusterStratum}";
        return settings.Describe($"{Kind}") + clusters + strata;
    }

    /// <summary>The scheme, or an error that names the options if it has strata and no clusters.</summary>
    public ResamplingScheme Checked(string clusterOption, string stratumOption)
    {
        if (Cluster is null && ClusterStratum is not null)
            throw new ArgumentException($"{OptionNames.Of(stratumOption)} needs {OptionNames.Of(clusterOption)}.");
        return this;
    }
}
