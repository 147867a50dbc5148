namespace CaptureRecapture;

/// <summary>
/// Sorts fits into sets whose information criteria can be compared. Those of one kind of likelihood, on the same data,
/// are such a set. Where there are several kinds, those that can be restated as the likelihood of the histories, given
/// that the individuals were seen and given their covariates, make one.
/// </summary>
internal static class ComparableSets
{
    private const string OfHistories = "histories";

    /// <summary>Each fit's criteria, and its set from 1; or null for one with no likelihood.</summary>
    public static (Criteria Criteria, int? Set)[] Of(IPopulationFit[] fits)
    {
        LikelihoodResult?[] results = Array.ConvertAll(fits, fit => FitParts.Of(fit).Likelihood?.Result);

        // A fit that did not converge has no likelihood to restate, and must not hold back the others of its kind.
        bool CanRestate(int i) =>
            double.IsNaN(results[i]!.LogLikelihood)
            || (results[i]!.OfHistories is not null && results[i]!.SampleSize == fits[i].Data.Observed);
        ILookup<string, int> kinds = Enumerable
            .Range(0, fits.Length)
            .Where(i => results[i] is not null)
            .ToLookup(i => results[i]!.Basis);
        string[] restated = [.. kinds.Where(kind => kind.All(CanRestate)).Select(kind => kind.Key)];

        var sets = new Codebook<(string Kind, int Data, double SampleSize)>();
        (Criteria, int?) Place(int i)
        {
            if (results[i] is not { } result)
                return (Criteria.None, null);
            bool isRestated = restated.Length > 1 && restated.Contains(result.Basis);
            int data = Array.FindIndex(fits, other => SameData(other.Data, fits[i].Data));
            int set = 1 + sets.CodeOf((isRestated ? OfHistories : result.Basis, data, result.SampleSize));
            return (isRestated ? result.OfHistories ?? Criteria.None : result.Criteria, set);
        }

        return Vectors.Generate(fits.Length, Place);
    }

    private static bool SameData(CaptureData a, CaptureData b) =>
        a == b
        || (
            a.Histories.AsSpan().SequenceEqual(b.Histories)
            && a.Counts.AsSpan().SequenceEqual(b.Counts)
            && Enumerable.Range(0, a.RowCount).All(row => a.Details.KeyAt(row) == b.Details.KeyAt(row))
            && a.ListNames.Length == b.ListNames.Length
        );
}
