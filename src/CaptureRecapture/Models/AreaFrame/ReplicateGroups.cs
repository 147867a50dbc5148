namespace CaptureRecapture;

/// <summary>The groups of survey records that the census weight's jackknife leaves out in turn.</summary>
internal sealed class ReplicateGroups
{
    private const int Usual = 10;

    // With fewer groups the standard error is very rough. Each of more costs a fit, and gains next to nothing.
    private const int Few = 5;
    private const int Most = 1000;

    private readonly CaptureData data;

    // The survey's rows, and each row's group. With no groups or segments, each row's turn in the dealing.
    private readonly int[] rows;
    private readonly long[] groups;
    private readonly bool dealsIndividuals;

    public ReplicateGroups(CensusModel model, CaptureData data)
    {
        this.data = data;
        int survey = data.ListIndex(model.Survey);
        rows = Vectors.Positions(data.RowCount, row => data.IsOnList(row, survey));
        dealsIndividuals = model.ReplicateGroup is null && model.Segment is null;
        if (model.ReplicateGroup is not null)
        {
            Covariate given = Labelled(model.ReplicateGroup, "its replicate group");
            groups = Array.ConvertAll(given.Codes!, code => (long)code);
            Count = given.LevelNames.Length;
        }
        else if (model.Segment is not null)
        {
            int[] turns = Turns(model);
            groups = Array.ConvertAll(turns, turn => (long)(turn % Usual));
            Count = Math.Min(Usual, turns.Distinct().Count());
        }
        else
        {
            long dealt = 0;
            groups = new long[rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                groups[i] = dealt;
                dealt += data.CountAt(rows[i]);
            }
            Count = (int)Math.Min(Usual, dealt);
        }

        if (Count > Most)
        {
            throw new CaptureDataException(
                $"Column {Show.Quote(model.ReplicateGroup!)} makes {Show.Count(Count)} groups, over the limit of "
                    + $"{Show.Count(Most)}. If it holds segments, name it with {OptionNames.Of("CensusModel.Segment")}."
            );
        }
    }

    public int Count { get; }

    public IEnumerable<AnalysisWarning> Warnings
    {
        get
        {
            if (dealsIndividuals)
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
        for (int i = 0; i < rows.Length; i++)
            left[rows[i]] *= 1 - Share(i, group);
    }

    // The share of a row that is in a group.
    private double Share(int i, int group)
    {
        if (!dealsIndividuals)
            return groups[i] == group ? 1 : 0;

        // How many of the turns before some turn were the group's.
        long Before(long turn) => (turn + Count - 1 - group) / Count;
        long size = data.CountAt(rows[i]);
        return (double)(Before(groups[i] + size) - Before(groups[i])) / size;
    }

    // Segments take their turns stratum by stratum, so that each group is a cross-section.
    private int[] Turns(CensusModel model)
    {
        int[] segments = Labelled(model.Segment!, "its segment").Codes!;
        int[] strata = model.Stratum is null ? new int[rows.Length] : Labelled(model.Stratum, "its stratum").Codes!;
        (int Stratum, int Segment)[] keys = [.. strata.Zip(segments)];
        (int, int)[] ordered = [.. keys.Distinct().Order()];
        return Array.ConvertAll(keys, key => Array.BinarySearch(ordered, key));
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
