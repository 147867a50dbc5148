namespace CaptureRecapture;

/// <summary>Says once what several fits warn of.</summary>
internal static class GatheredWarnings
{
    /// <summary>The warnings of each kind from the first fit that has any.</summary>
    /// <param name="fits">The fits.</param>
    /// <param name="saidAlready">Codes to pass over.</param>
    /// <param name="among">Words to go first, given the positions of the fits that warn.</param>
    public static IEnumerable<AnalysisWarning> Of(
        IPopulationFit[] fits,
        IEnumerable<string> saidAlready,
        Func<int[], string> among
    ) => Of([.. fits.Select(fit => fit.Warnings)], saidAlready, among);

    /// <summary>The same, given each fit's warnings.</summary>
    public static IEnumerable<AnalysisWarning> Of(
        IReadOnlyList<AnalysisWarning>[] each,
        IEnumerable<string> saidAlready,
        Func<int[], string> among
    )
    {
        foreach (
            string code in each.SelectMany(warnings => warnings).Select(warning => warning.Code).Except(saidAlready)
        )
        {
            int[] warned = Vectors.Positions(each.Length, i => each[i].Any(warning => warning.Code == code));
            foreach (AnalysisWarning warning in each[warned[0]].Where(warning => warning.Code == code))
                yield return new AnalysisWarning(code, among(warned) + warning.Message, warning.Advice);
        }
    }

    /// <summary>The words for some strata that warn.</summary>
    public static string AmongStrata(IReadOnlyList<string> names, int[] warned)
    {
        const int MostNamed = 5;
        if (warned.Length == 1)
            return $"In the stratum {Show.Quote(names[warned[0]])}: ";
        string some = Show.List(warned.Select(h => names[h]), MostNamed);
        return $"In {Show.Count(warned.Length)} of the {Show.Count(names.Count)} strata ({some}). "
            + $"For example, in {Show.Quote(names[warned[0]])}: ";
    }
}
