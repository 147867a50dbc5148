namespace CaptureRecapture;

/// <summary>
/// What is known of the rows beyond plain histories. Each array has an entry for each row, and is null in data that
/// has no such thing. Most models can use none of them, and say so through <see cref="RequireNone"/>.
/// </summary>
internal sealed record RowDetails
{
    public static readonly RowDetails None = new();

    /// <summary>Bit k is set where a row had no chance of being on list k.</summary>
    public ulong[]? Gaps { get; init; }

    /// <summary>Whether a row's individuals were not released after their last capture.</summary>
    public bool[]? Lost { get; init; }

    /// <summary>For one list with repeats: how many times each of a row's individuals is on it.</summary>
    public double[]? Times { get; init; }

    /// <summary>The number of occasions that <see cref="Times"/> counts among, if there are occasions.</summary>
    public int? Occasions { get; init; }

    /// <summary>
    /// Whether a row is an occasion's catch, and not a kind of individual. Its count is then the number first caught.
    /// </summary>
    public bool AreCatches { get; init; }

    /// <summary>Of each catch, the number already marked.</summary>
    public double[]? Recaptures { get; init; }

    /// <summary>Of each catch, the number released with a mark. Null for all.</summary>
    public double[]? Releases { get; init; }

    /// <summary>Whether there are no histories at all, and so only one list.</summary>
    public bool LacksHistories => Times is not null || AreCatches;

    public bool HasGapsOrLosses => Gaps is not null || Lost is not null;

    /// <summary>The same, less any gaps or losses that no row has.</summary>
    public RowDetails Trimmed() =>
        this with
        {
            Gaps = Gaps.AsSpan().ContainsAnyExcept(0UL) ? Gaps : null,
            Lost = Lost.AsSpan().Contains(true) ? Lost : null,
        };

    public RowDetails Pick(int[] rows)
    {
        T[]? Of<T>(T[]? values) => values is null ? null : Vectors.Pick(values, rows);

        RowDetails picked = this with
        {
            Gaps = Of(Gaps),
            Lost = Of(Lost),
            Times = Of(Times),
            Recaptures = Of(Recaptures),
            Releases = Of(Releases),
        };
        return picked.Trimmed();
    }

    /// <summary>What is equal for two rows only if these details are. No two occasions are alike.</summary>
    public (ulong Gaps, bool Lost, double Number) KeyAt(int row) =>
        (Gaps?[row] ?? 0, Lost?[row] ?? false, AreCatches ? row : Times?[row] ?? 0);

    /// <summary>Refuses data with no histories, and says what can use it.</summary>
    public void RequireHistories(RowOrigin origin)
    {
        if (Times is not null)
        {
            throw new CaptureDataException(
                $"This model needs two lists or more, but {origin.Source} was read as one list with repeats. "
                    + $"Use {OptionNames.Of("OneListModel")}; or, if each row is a capture on one of several lists, "
                    + $"name their column with {OptionNames.Of("CaptureLayout.ListColumn")}."
            );
        }
        if (AreCatches)
        {
            throw new CaptureDataException(
                $"This model needs each individual's captures, but {origin.Source} has only each occasion's catch. "
                    + $"Use {OptionNames.Of("ClassicModel")}."
            );
        }
    }

    /// <summary>Refuses gaps and losses, and says what can use them.</summary>
    public void RequireNoGapsOrLosses(RowOrigin origin)
    {
        if (!HasGapsOrLosses)
            return;

        int row = Gaps is null ? Array.IndexOf(Lost!, true) : Array.FindIndex(Gaps, gaps => gaps != 0);
        string what = Gaps is null ? "a loss on capture" : "an occasion that was not surveyed";
        throw new CaptureDataException(
            $"This model takes everyone to have had a chance on every list, but {origin.Where(row)} has {what}. "
                + $"Use {OptionNames.Of("HugginsModel")}, which allows for that."
        );
    }

    /// <summary>Refuses anything but plain histories.</summary>
    public void RequireNone(RowOrigin origin)
    {
        RequireHistories(origin);
        RequireNoGapsOrLosses(origin);
    }

    /// <summary>
    /// The gaps and losses on new lists, each of which has those on any of the old lists in its mask.
    /// </summary>
    /// <param name="sources">Those masks.</param>
    /// <param name="before">The data with the old lists.</param>
    public RowDetails Relisted(ulong[] sources, CaptureData before)
    {
        ulong GapsOf(int row)
        {
            ulong gaps = 0;
            foreach ((int k, ulong source) in sources.Index())
            {
                ulong missing = Gaps[row] & source;
                if (missing != 0 && missing != source)
                    throw PartlySurveyed(before, row, source);
                gaps |= missing == 0 ? 0 : 1UL << k;
            }
            return gaps;
        }

        RequireHistories(before.Origin);
        return this with
        {
            Gaps = Gaps is null ? null : Vectors.Generate(Gaps.Length, GapsOf),
            Lost = Lost is null ? null : LostWithin(sources, before),
        };
    }

    private static CaptureDataException PartlySurveyed(CaptureData data, int row, ulong lists) =>
        new(
            $"The lists {Show.List(data.ListsIn(lists))} cannot be merged, because {data.Origin.Where(row)} was "
                + "surveyed on only some of them."
        );

    // One who is lost after the last occasion that is kept was there throughout.
    private bool[] LostWithin(ulong[] sources, CaptureData before)
    {
        bool isRun = sources.Index().All(source => source.Item == sources[0] << source.Index);
        if (!isRun || !ulong.IsPow2(sources[0]))
        {
            throw new CaptureDataException(
                $"{before.Origin.Source} has losses on capture, so its occasions cannot be merged, reordered or "
                    + "skipped. Keep them all or, from history strings, a run of them in order."
            );
        }

        ulong upToLast = sources[^1] | (sources[^1] - 1);
        return Vectors.Generate(before.RowCount, row => Lost![row] && before.Histories[row] <= upToLast);
    }
}
