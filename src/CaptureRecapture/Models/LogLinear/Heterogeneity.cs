namespace CaptureRecapture;

/// <summary>
/// How the Mh and Mth models allow for individuals who differ in catchability. k is the number of captures.
/// </summary>
public enum Heterogeneity
{
    /// <summary>
    /// Chao's lower bound: a column max(k − j + 1, 0) for each j from 3, kept only while its coefficient is not
    /// negative.
    /// </summary>
    Chao,

    /// <summary>The column 2ᵏ − 1: a mild correction.</summary>
    Poisson,

    /// <summary>The column k²/2, from normal logits.</summary>
    Darroch,

    /// <summary>The column log 3.5 − log(3.5 + k): the strongest correction.</summary>
    Gamma,
}
