namespace CaptureRecapture;

/// <summary>What is wanted of a fit.</summary>
/// <param name="Level">The confidence level.</param>
/// <param name="Interval">The interval, or null for that of the bootstrap or the fit.</param>
/// <param name="By">The column of subgroups, or null.</param>
/// <param name="Sums">The columns to total.</param>
internal sealed record Requests(double Level, IntervalMethod? Interval, string? By, IReadOnlyList<string> Sums)
{
    /// <summary>The user's allowance, or null for the model's own.</summary>
    public Allowance? Allowance { get; init; }

    public bool OddsRatios { get; init; }

    public bool Covariance { get; init; }

    /// <summary>False for a stratum whose members were partly imputed, so that its lists have no one size.</summary>
    public bool KnowsListSizes { get; init; } = true;

    /// <summary>Whether a bootstrap was asked for, whether or not it could be run.</summary>
    public bool Resamples { get; init; }

    public int? Threads { get; init; }
}
