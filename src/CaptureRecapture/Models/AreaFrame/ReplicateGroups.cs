namespace CaptureRecapture;

/// <summary>The groups of survey records that the census weight's jackknife leaves out in turn.</summary>
/// <remarks>
/// Dealing is at random, from a fixed seed. In turn, it would make the groups alike wherever the order goes with the
/// outcomes, as in a sorted file, and the standard error would collapse.
/// </remarks>
internal sealed class ReplicateGroups
{
    private const int OfSegments = 10;

    // Records are many, so that more groups cost only time, and steady the standard error.
    private const int OfRecords = 30;

    // With fewer groups the standard error is very rough. Each of more costs a fit, and gains next to nothing.
    private const int Few = 5;
    private const int Most = 1000;

    private readonly CaptureData data;
    private readonly RandomStream random = new(0, 0);
    private readonly bool dealsRecords;

    // The survey's rows; and, for each group, the rows that are in it and the share of each that is.
    private readonly int[] rows;
    private readonly ILookup<int, (int Row, double Share)> members;

    public ReplicateGroups(CensusModel model, CaptureData data)
    {
        this.data = data;
        int survey = data.ListIndex(model.Survey);
        rows = Vectors.Positions(data.RowCount, row => data.IsOnList(row, survey));
        dealsRecords = model.ReplicateGroup is null && model.Segment is null;
        IEnumerable<(int Group, int Row, double Share)> parts = dealsRecords
            ? DealRecords()
            : GroupOfEachRow(model).Zip(rows, (group, row) => (group, row, 1.0));

        // Only the groups that got anybody count.
        var numbers = new Codebook<int>();
        members = parts.ToLookup(part => numbers.CodeOf(part.Group), part => (part.Row, part.Share));
        if (Count > Most)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(model.ReplicateGroup!)} makes {Show.Count(Count)} groups, over the limit of "
                    + $"{Show.Count(Most)}. If it holds segments, name it with {OptionNames.Of("CensusModel.Segment")}."
            );
        }
    }

    public int Count => members.Count;

    public IEnumerable<AnalysisWarning> Warnings
    {
        get
        {
            if (dealsRecords)
            {
                yield return new AnalysisWarning(
                    "no-segments",
                    "The jackknife takes the survey's records to have been sampled one by one.",
                    "If they came in segments, the interval may be too narrow: name those with "
                        + $"{OptionNames.Of("CensusModel.Segment")}, or give "
                        + $"{OptionNames.Of("CensusModel.ReplicateGroup")}."
                );
            }
            if (Count is > 1 and < Few)
            {
                yield return new AnalysisWarning(
                    "few-groups",
                    $"The jackknife has only {Count} groups, so its standard error is rough and its interval wide."
                );
            }
        }
    }

    /// <summary>Writes the counts that are left when a group is taken out of the survey.</summary>
    public void LeaveOut(int group, double[] counts, double[] left)
    {
        counts.CopyTo(left, 0);
        foreach ((int row, double share) in members[group])
            left[row] *= 1 - share;
    }

    private IEnumerable<(int Group, int Row, double Share)> DealRecords()
    {
        double[] even = Vectors.Generate(OfRecords, _ => 1.0);
        var dealt = new double[OfRecords];
        foreach (int row in rows)
        {
            random.Multinomial(data.CountAt(row), even, OfRecords, dealt);
            foreach (int group in Vectors.Positions(OfRecords, group => dealt[group] > 0))
                yield return (group, row, dealt[group] / data.CountAt(row));
        }
    }

    private int[] GroupOfEachRow(CensusModel model)
    {
        if (model.ReplicateGroup is not null)
            return Labelled(model.ReplicateGroup, "its replicate group").Codes!;

        int[] segments = Labelled(model.Segment!, "its segment").Codes!;
        int[] strata = model.Stratum is null ? new int[rows.Length] : Labelled(model.Stratum, "its stratum").Codes!;
        (int Stratum, int Segment)[] keys = [.. strata.Zip(segments)];

        // Sorting first makes the shuffle independent of the rows' order. Each group gets its share of each stratum.
        (int Stratum, int Segment)[] shuffled = [.. keys.Distinct().Order()];
        random.Shuffle(shuffled);
        var turns = shuffled.OrderBy(key => key.Stratum).Index().ToDictionary(turn => turn.Item, turn => turn.Index);
        return Array.ConvertAll(keys, key => turns[key] % OfSegments);
    }

    // A column's values on the survey's rows, as a factor.
    private Covariate Labelled(string name, string what)
    {
        Covariate column = data.GetCovariate(name).Usable();
        int blank = Array.FindIndex(rows, column.IsMissing);
        if (blank >= 0)
            throw data.Origin.BadValue(column, rows[blank], $"every survey record needs {what}");
        return column.Pick(rows).SpelledAlike().AsFactor();
    }
}
