namespace CaptureRecapture;

/// <summary>What is known of a record after the census is matched to the survey.</summary>
[Flags]
internal enum CensusStatus : ulong
{
    None = 0,
    Surveyed = 1,
    Eligible = 2,
    Listed = 4,
    Responded = 8,
    Counted = 16,
}

/// <summary>One of the census weight's regressions, on the survey's records.</summary>
/// <param name="Name">What its coefficients are named after.</param>
/// <param name="Formula">Its covariates.</param>
/// <param name="Among">What the records that it is fitted on all have.</param>
/// <param name="Outcome">What its chance is of.</param>
internal sealed record CensusStage(string Name, Formula Formula, CensusStatus Among, CensusStatus Outcome)
{
    /// <summary>Whether the weight is multiplied by its chance, and not divided.</summary>
    public bool Lowers => Outcome == CensusStatus.Eligible;
}

/// <summary>Reads and checks each record's status, and sets aside those that the regressions have no use for.</summary>
internal sealed class CensusRecords
{
    private readonly CaptureData data;
    private readonly int survey;
    private readonly int counted;

    public CensusRecords(CensusModel model, CaptureData data, bool[]? isMust)
    {
        this.data = data;
        survey = data.ListIndex(model.Survey);
        counted = data.ListIndex(model.Counted);
        Covariate? Column(string? name) => name is null ? null : data.Origin.RequireSound(data.GetCovariate(name));

        Covariate? eligible = Column(model.Eligible);
        Covariate? listed = Column(model.Listed);
        Covariate? responded = Column(model.Responded);
        CensusStatus Read(int row) =>
            isMust?[row] == true ? CensusStatus.None : Status(row, eligible, listed, responded);

        // A survey record that is neither eligible nor counted is in no regression, and needs no covariates.
        CensusStatus[] all = Vectors.Generate(data.RowCount, Read);
        bool[] isAside = Array.ConvertAll(all, status =>
            (status & (CensusStatus.Eligible | CensusStatus.Counted)) == 0
        );
        Cases = new MustCases(data, isAside.Contains(true) ? isAside : null, model.Must ?? model.Counted, IsCounted);
        Statuses = [.. all.Where((_, row) => !isAside[row]).Select(status => (ulong)status)];
        Weights = new SurveyColumns(Cases.Others, survey).Weights(model.SurveyWeight, model.TractRatio);
        MustCount = Enumerable
            .Range(0, data.RowCount)
            .Where(row => isMust?[row] == true && IsCounted(row))
            .Sum(data.CountAt);
    }

    /// <summary>The records that are set aside, and the others.</summary>
    public MustCases Cases { get; }

    /// <summary>The status of each of the others.</summary>
    public ulong[] Statuses { get; }

    /// <summary>Their weights in the regressions, or null for ones.</summary>
    public double[]? Weights { get; }

    /// <summary>The number of must cases that the census counted.</summary>
    public long MustCount { get; }

    public bool IsCounted(int row) => data.IsOnList(row, counted);

    private CensusStatus Status(int row, Covariate? eligible, Covariate? listed, Covariate? responded)
    {
        bool? isListed = Flag(listed, row);
        bool? hasResponded = Flag(responded, row);
        if (IsCounted(row) && (isListed == false || hasResponded == false))
        {
            const string Rule = "the census counted that record, so it was listed and responded";
            throw data.Origin.BadValue(isListed == false ? listed! : responded!, row, Rule);
        }
        if (hasResponded == true && isListed == false)
            throw data.Origin.BadValue(listed!, row, "that record responded, so it was listed");

        const CensusStatus InCensus = CensusStatus.Listed | CensusStatus.Responded | CensusStatus.Counted;
        CensusStatus status = IsCounted(row) ? InCensus : CensusStatus.None;
        if (!data.IsOnList(row, survey))
            return status;

        // Each answer is needed only of those who have passed the stage before.
        status |= CensusStatus.Surveyed;
        (Covariate? Column, CensusStatus Passed, string Who)[] steps =
        [
            (eligible, CensusStatus.Eligible, "every survey record"),
            (listed, CensusStatus.Listed, "an eligible survey record"),
            (responded, CensusStatus.Responded, "an eligible survey record that was listed"),
        ];
        foreach ((Covariate? column, CensusStatus passed, string who) in steps)
        {
            if (column is null || status.HasFlag(passed))
                status |= passed;
            else if (Flag(column, row) ?? throw data.Origin.BadValue(column, row, $"{who} needs yes or no there"))
                status |= passed;
            else
                break;
        }
        return status;
    }

    // Null for a blank.
    private bool? Flag(Covariate? column, int row)
    {
        if (column is null || column.IsMissing(row))
            return null;
        return FlagColumn.At(column, row)
            ?? throw data.Origin.BadValue(column, row, "it must say yes or no, or be blank");
    }
}
