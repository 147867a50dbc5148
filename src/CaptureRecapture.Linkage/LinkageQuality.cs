namespace CaptureRecapture.Linkage;

/// <summary>
/// A linkage set against a gold standard, over the pairs of records whose true identities are both known.
/// </summary>
public sealed class LinkageQuality
{
    internal LinkageQuality(long correct, long linked, long truth)
    {
        CorrectLinks = correct;
        FalseLinks = linked - correct;
        MissedLinks = truth - correct;
    }

    /// <summary>The true pairs that were linked.</summary>
    public long CorrectLinks { get; }

    /// <summary>The pairs linked wrongly, which lower an estimate.</summary>
    public long FalseLinks { get; }

    /// <summary>The true pairs not linked, which raise it.</summary>
    public long MissedLinks { get; }

    /// <summary>The share of the links that are correct, or NaN if there are none.</summary>
    public double Precision => (double)CorrectLinks / (CorrectLinks + FalseLinks);

    /// <summary>The share of the true pairs that were linked, or NaN if there are none.</summary>
    public double Recall => (double)CorrectLinks / (CorrectLinks + MissedLinks);

    /// <summary>The harmonic mean of precision and recall.</summary>
    public double F1 => 2.0 * CorrectLinks / ((2 * CorrectLinks) + FalseLinks + MissedLinks);

    /// <summary>The figures in a sentence.</summary>
    public override string ToString() =>
        $"Precision {Show.Number(Precision, "0.0000")}, recall {Show.Number(Recall, "0.0000")}, F1 "
        + $"{Show.Number(F1, "0.0000")}: {Show.Count(FalseLinks)} false and {Show.Count(MissedLinks)} missed "
        + "links";
}
