namespace CaptureRecapture;

/// <summary>
/// The dependence that all lists share. For one who is on j other lists, the log odds ratio between any two is
/// γ₂·f + γ₃·j·f + γ₄·C(j, 2)·f², where f = 6/(6 + j).
/// </summary>
/// <remarks>
/// With f = 1 these would be the quasi-symmetry terms C(k, 2), C(k, 3) and C(k, 4) in the number of captures k. But
/// under heterogeneity each capture says less about an individual than the last, so the odds ratio fades; and with many
/// occasions the unfaded terms grow so fast that they fit the few caught most often, and misjudge the unseen.
/// </remarks>
internal static class SharedDependence
{
    // The number of other captures at which the odds ratio has faded by half.
    private const double HalfFaded = 6;

    private static readonly Func<int, double>[] OddsRatios =
    [
        others => Fade(others),
        others => others * Fade(others),
        others => others * (others - 1) / 2.0 * Math.Pow(Fade(others), 2),
    ];

    /// <summary>
    /// For each term that so many lists have, its value at each number of captures. Two lists have none.
    /// </summary>
    public static double[][] Terms(int lists)
    {
        int count = lists == 2 ? 0 : Math.Min(lists - 1, OddsRatios.Length);
        return Array.ConvertAll(OddsRatios[..count], oddsRatio => Accumulate(oddsRatio, lists));
    }

    /// <summary>The terms' priors, in the same order.</summary>
    public static IReadOnlyList<double>[] Sds(RecommendedPriors priors) =>
        [priors.SharedPairSd, priors.SharedTripleSd, priors.SharedQuadrupleSd];

    private static double Fade(int others) => HalfFaded / (HalfFaded + others);

    // A log odds ratio is a second difference in the number of captures.
    private static double[] Accumulate(Func<int, double> oddsRatio, int lists)
    {
        double[] values = new double[lists + 1];
        for (int k = 2; k <= lists; k++)
            values[k] = (2 * values[k - 1]) - values[k - 2] + oddsRatio(k - 2);
        return values;
    }
}
