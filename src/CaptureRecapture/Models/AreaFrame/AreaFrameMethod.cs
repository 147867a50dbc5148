namespace CaptureRecapture;

/// <summary>
/// How an area-frame (JAS) model gets the survey's inclusion probabilities, which are unknown for records that it did
/// not see.
/// </summary>
public enum AreaFrameMethod
{
    /// <summary>Logistic in the census formula, with coefficients of its own. It ignores the survey's design.</summary>
    AllVariables,

    /// <summary>
    /// Logistic in the stratum and in the unit's share of its stratum's area. Needs the stratum, area and stratum area.
    /// </summary>
    StratumArea,

    /// <summary>
    /// Logistic in the stratum and in the log of the number of segments that a round unit touches. Needs the area and
    /// the segment area.
    /// </summary>
    Geometric,

    /// <summary>Given for every record; only the census model is fitted. Needs the probability.</summary>
    Known,

    /// <summary>
    /// Conditioned out: a logistic regression of census capture on the survey's records, then 1/p summed over the
    /// census.
    /// </summary>
    Conditional,
}
