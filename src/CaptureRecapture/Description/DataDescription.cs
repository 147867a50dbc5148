using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// A first look at some data, before any model: the lists and their overlaps, how often individuals were caught, the
/// covariates and what they lack, the tests of closure, and the models that suit it.
/// </summary>
public sealed class DataDescription
{
    // Otis's statistic is far from normal on fewer individuals.
    private const int LeastForOtis = 10;

    private const int MostNumberedRegisters = 4;

    private readonly long[,] overlaps;

    /// <summary>Describes some data.</summary>
    /// <param name="data">The captures.</param>
    public DataDescription(CaptureData data)
    {
        Data = data ?? throw new ArgumentNullException(nameof(data));
        if (data.Details.AreCatches)
            data.Details.RequireHistories(data.Origin);

        int lists = data.ListNames.Length;
        overlaps = new long[lists, lists];
        var frequencies = new long[(int?)data.Details.Times?.Max() ?? lists];
        var firstCaptures = new long[lists];
        for (int row = 0; row < data.RowCount; row++)
        {
            frequencies[data.TimesAt(row) - 1] += data.CountAt(row);
            firstCaptures[BitOperations.TrailingZeroCount(data.Histories[row])] += data.CountAt(row);
            AddOverlaps(data.Histories[row], data.CountAt(row));
        }

        Frequencies = frequencies.AsReadOnly();
        FirstCaptures = firstCaptures.AsReadOnly();
        Closure =
            lists >= 3 && !data.ListOrderIsUnknown && !data.Details.HasGapsOrLosses ? new ClosureTests(data) : null;
        Warnings = [.. data.Warnings, .. Cautions()];
        Suggestions = [.. ModelAdvice.For(this)];
    }

    /// <summary>The data.</summary>
    public CaptureData Data { get; }

    /// <summary>How many individuals are on exactly one list, on two, and so on; or so often on the one.</summary>
    public IReadOnlyList<long> Frequencies { get; }

    /// <summary>How many are on each list and on none before it.</summary>
    public IReadOnlyList<long> FirstCaptures { get; }

    /// <summary>
    /// The tests of closure. Null with under three lists, with gaps or losses, or with occasions whose order is not
    /// known.
    /// </summary>
    public ClosureTests? Closure { get; }

    /// <summary>The models that suit the data, each with the reason.</summary>
    public IReadOnlyList<string> Suggestions { get; }

    /// <summary>The data's own warnings, and what else to know before fitting.</summary>
    public IReadOnlyList<AnalysisWarning> Warnings { get; }

    /// <summary>
    /// Whether the lists are named like a series, as night1 and night2 are, and so are probably occasions. A few
    /// registers are often numbered too.
    /// </summary>
    internal bool AreOccasions =>
        Data.ListNames.Length > MostNumberedRegisters && Occasions.NamesShowOrder(Data.ListNames);

    /// <summary>How many individuals are on both of two lists.</summary>
    /// <param name="first">A list's position in <see cref="CaptureData.Lists"/>.</param>
    /// <param name="second">Another's; or the same, for its size.</param>
    public long Overlap(int first, int second) => overlaps[first, second];

    /// <summary>The text that the command prints, without the warnings.</summary>
    public string ToSummary() => DescriptionOutput.Text(this);

    /// <summary>The object that the command prints as JSON.</summary>
    public string ToJson() => JsonWriter.Write(json => DescriptionOutput.Json(json, this));

    /// <summary>The summary, and then the warnings.</summary>
    public override string ToString() => FitText.WithWarnings(ToSummary(), Warnings);

    private void AddOverlaps(ulong history, long count)
    {
        for (ulong first = history; first != 0; first &= first - 1)
        {
            for (ulong second = history; second != 0; second &= second - 1)
                overlaps[BitOperations.TrailingZeroCount(first), BitOperations.TrailingZeroCount(second)] += count;
        }
    }

    private IEnumerable<AnalysisWarning> Cautions()
    {
        if (Frequencies[0] == Data.Observed)
        {
            yield return new AnalysisWarning(
                "no-overlap",
                (Data.Details.Times is null ? "Nobody is on more than one list" : "Nobody was seen more than once")
                    + ", so the data sets no upper limit on the population.",
                "Check the linkage."
            );
        }
        foreach (
            Covariate column in Data.Columns.Where(column =>
                !column.IsNumeric && column.LevelNames.Length <= ModelAdvice.MostLevels
            )
        )
        {
            if (Labels.Check(column) is { } doubt)
                yield return doubt;
        }
        if (Closure is null)
            yield break;

        if (Closure.OtisIndividuals < LeastForOtis)
        {
            yield return new AnalysisWarning(
                "few-recaptures",
                $"Otis's test of closure rests on only {Show.Count(Closure.OtisIndividuals, "individual")}, and "
                    + "cannot be relied on."
            );
        }
        if (
            AreOccasions
            && (
                Closure.OtisPValue < DevianceTest.PoorFitPValue
                || Closure.StanleyBurnhamPValue < DevianceTest.PoorFitPValue
            )
        )
        {
            yield return new AnalysisWarning(
                "not-closed",
                "A test suggests that individuals joined or left between the occasions, which every model here "
                    + "assumes that they did not.",
                "Try fewer occasions, close together. "
                    + "But a response to capture, or differences in catchability, can also set these tests off."
            );
        }
    }
}
