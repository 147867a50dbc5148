namespace CaptureRecapture;

/// <summary>
/// The priors of a <see cref="RecommendedModel"/>: normal, centred on zero, and on the scale of log odds. Each property
/// lists standard deviations that are equally probable beforehand, and that the data then weighs. Zero leaves a term
/// out.
/// </summary>
/// <remarks>A later version may have better defaults. To keep a result, set them all.</remarks>
public sealed class RecommendedPriors
{
    // Odds ratios of e²⁰ already mean "anything", and a wider prior only overflows.
    private const double LargestSd = 20;

    /// <summary>Of the part of their intercepts that all lists share; 3 by default.</summary>
    public IReadOnlyList<double> SharedInterceptSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.SharedInterceptSd");
    } = [3];

    /// <summary>Of each list's own part of its intercept; 1.5 by default.</summary>
    public IReadOnlyList<double> OwnInterceptSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.OwnInterceptSd");
    } = [1.5];

    /// <summary>
    /// Of the dependence that all pairs of lists share, which is what heterogeneity looks like; 0.5 by default.
    /// </summary>
    public IReadOnlyList<double> SharedPairSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.SharedPairSd");
    } = [0.5];

    /// <summary>Of each pair's own dependence; 0.05, 0.15, 0.3, 0.6 or 1.2 by default.</summary>
    public IReadOnlyList<double> OwnPairSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.OwnPairSd");
    } = [0.05, 0.15, 0.3, 0.6, 1.2];

    /// <summary>
    /// Of the dependence that all sets of three lists share; 0.13 by default. With three lists no data can measure it.
    /// </summary>
    public IReadOnlyList<double> SharedTripleSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.SharedTripleSd");
    } = [0.13];

    /// <summary>The same for sets of four lists; 0.08 by default.</summary>
    public IReadOnlyList<double> SharedQuadrupleSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.SharedQuadrupleSd");
    } = [0.08];

    /// <summary>
    /// Of the covariates' joint effect that all lists share, among the individuals seen; 0.15, 0.7 or 2.5 by default.
    /// </summary>
    public IReadOnlyList<double> SharedSlopeSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.SharedSlopeSd");
    } = [0.15, 0.7, 2.5];

    /// <summary>Of each list's own part of that effect; 0.3 or 1.2 by default.</summary>
    public IReadOnlyList<double> OwnSlopeSd
    {
        get;
        init => field = Check(value, "RecommendedPriors.OwnSlopeSd");
    } = [0.3, 1.2];

    private (string Name, IReadOnlyList<double> Sds)[] All =>
        [
            ("shared-intercept", SharedInterceptSd),
            ("own-intercept", OwnInterceptSd),
            ("shared-pair", SharedPairSd),
            ("own-pair", OwnPairSd),
            ("shared-triple", SharedTripleSd),
            ("shared-quadruple", SharedQuadrupleSd),
            ("shared-slope", SharedSlopeSd),
            ("own-slope", OwnSlopeSd),
        ];

    /// <summary>Each term's standard deviations.</summary>
    public override string ToString() => Describe(All);

    /// <summary>Those that differ from the defaults; empty if none does.</summary>
    internal string Changes() =>
        Describe(
            All.Zip(new RecommendedPriors().All)
                .Where(both => !both.First.Sds.SequenceEqual(both.Second.Sds))
                .Select(both => both.First)
        );

    /// <summary>Those of the terms that a model has.</summary>
    internal string InUse(int lists, bool hasSlopes)
    {
        bool IsUsed(string term) =>
            term switch
            {
                "shared-pair" or "own-pair" or "shared-triple" => lists > 2,
                "shared-quadruple" => lists > 3,
                "shared-slope" or "own-slope" => hasSlopes,
                _ => true,
            };

        return Describe(All.Where(prior => IsUsed(prior.Name)));
    }

    private static string Describe(IEnumerable<(string Name, IReadOnlyList<double> Sds)> priors) =>
        string.Join("; ", priors.Select(prior => $"{prior.Name} {string.Join(", ", prior.Sds.Select(Show.Exact))}"));

    private static IReadOnlyList<double> Check(IReadOnlyList<double> sds, string option)
    {
        Require.That(sds is { Count: > 0 }, "empty", option, "one standard deviation or more");
        foreach (double sd in sds!)
            Require.That(sd is >= 0 and <= LargestSd, sd, option, $"from 0 to {LargestSd}");
        return [.. sds];
    }
}
