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
        if (!data.Details.AreCatches || Array.Find(data.Columns, ShowsSeries) is not { } column)
            return null;
        return new AnalysisWarning(
            "several-series",
            $"The rows were read as one series of {data.RowCount} occasions, but column {Show.Quote(column.Name)} "
                + "repeats, as if they were of several.",
            $"If they are of several sites, name the column of sites with {OptionNames.Of("StratifiedModel.Columns")}."
        );
    }

    private static bool ShowsSeries(Covariate column)
    {
        if (column.MissingCount > 0 || column.HasFractions)
            return false;
        double[] values = Vectors.Generate(column.Length, column.ValueAt);
        int[] repeats = [.. values.CountBy(value => value).Select(pair => pair.Value)];
        if (repeats.Length == 1 || repeats.Length == values.Length)
            return false;

        // Each site has several rows, and so has each occasion that all the sites share. Dates and a count of passes
        // show it even where some site has more occasions than the others.
        bool countsPasses =
            column.IsNumeric
            && values.Zip(values.Skip(1)).All(pair => pair.Second == values[0] || pair.Second == pair.First + 1);
        return repeats.Min() > 1 || column.IsDate || countsPasses;
    }
}
