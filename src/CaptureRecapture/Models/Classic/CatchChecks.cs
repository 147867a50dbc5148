namespace CaptureRecapture;

/// <summary>What can be checked of a row for each occasion only once the rows of one series are known.</summary>
internal static class CatchChecks
{
    /// <summary>Refuses recaptures of marks that were not there.</summary>
    public static void RequireMarks(CaptureData data)
    {
        if (data.Details.Recaptures is not { } recaptures)
            return;

        double marked = 0;
        for (int row = 0; row < data.RowCount; row++)
        {
            if (recaptures[row] > marked)
            {
                throw new CaptureDataException(
                    $"The catch in {data.Origin.Where(row)} has {Show.Count(recaptures[row], "recapture")}, but only "
                        + $"{Show.Count(marked)} had been marked and released. Give the occasions in order of time, "
                        + "from the first."
                );
            }
            marked += data.Details.Releases is { } releases ? releases[row] - recaptures[row] : data.CountAt(row);
        }
    }

    /// <summary>Two occasions' totals as the histories that they imply.</summary>
    public static CaptureData AsTwoLists(CaptureData data, string estimator)
    {
        if (data.Details.Recaptures is not { } recaptures)
            throw new CaptureDataException($"{estimator} needs {OptionNames.Of("CaptureLayout.Recaptures")}.");
        string schnabel = OptionNames.Setting("ClassicModel.Estimator", ClassicEstimator.SchnabelChapman);
        if (data.RowCount != 2)
        {
            throw new CaptureDataException(
                $"{estimator} needs two occasions, but has {data.RowCount}. Use {schnabel}."
            );
        }
        if (data.Details.Releases?[0] < data.CountAt(0))
        {
            throw new CaptureDataException(
                $"{estimator} takes all the first catch to be released. Give the number released as that catch, and "
                    + "add the others to the total."
            );
        }

        double[] counts = [data.CountAt(0) - recaptures[1], data.CountAt(1), recaptures[1]];
        int[] kept = Vectors.Positions(counts.Length, cell => counts[cell] > 0);
        return CaptureData.Create(
            ["first", "second"],
            Vectors.Pick<ulong>([1, 2, 3], kept),
            Vectors.Pick(counts, kept),
            [],
            data.Origin.Pick(Vectors.Pick([0, 1, 1], kept)),
            data.Warnings,
            data.Notes
        );
    }

    /// <summary>A warning if a column shows that the rows are of several sites or years.</summary>
    public static AnalysisWarning? SeveralSeries(CaptureData data)
    {
        // A count of passes goes 1, 2, …, and starts again.
        static bool StartsAgain(Covariate column) =>
            column.Numbers is [1, 2, ..] numbers
            && numbers.AsSpan(1).Contains(1)
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == 1 || pair.Second == pair.First + 1);

        if (!data.Details.AreCatches || Array.Find(data.Columns, StartsAgain) is not { } passes)
            return null;
        return new AnalysisWarning(
            "several-series",
            $"The rows were read as one series of {data.RowCount} occasions, but column {Show.Quote(passes.Name)} "
                + "starts again from 1.",
            $"If they are of several sites, name the column of sites with {OptionNames.Of("StratifiedModel.Columns")}."
        );
    }
}
