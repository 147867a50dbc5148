namespace CaptureRecapture;

/// <summary>The data and the priors, which all the chains share.</summary>
/// <param name="Table">The counts.</param>
/// <param name="Classes">The most classes.</param>
/// <param name="MostUnobserved">The limit on the number unobserved.</param>
internal sealed record MixtureProblem(HistoryCounts Table, int Classes, double MostUnobserved)
{
    /// <summary>The shape and the rate of the gamma prior on the concentration α.</summary>
    public const double ConcentrationPrior = 0.25;

    public HistoryTree Tree { get; } = new(Table);
}
