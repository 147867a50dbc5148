namespace CaptureRecapture;

/// <summary>
/// Why more are seen exactly once than the distribution expects. With no covariates the two fit equally well and give
/// different totals, so the choice must come from what is known of the list.
/// </summary>
public enum OneInflation
{
    /// <summary>Some of those who are seen once then keep away, as after an arrest.</summary>
    AfterTruncation,

    /// <summary>Some of the population are certain to be seen exactly once, and so none like them is missed.</summary>
    BeforeTruncation,
}
