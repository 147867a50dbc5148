namespace CaptureRecapture.IO;

/// <summary>
/// Writes CSV in UTF-8 that is safe to open in a spreadsheet: text that could be taken for a formula gets an apostrophe
/// in front. A failed write leaves any earlier file as it was, and a file that the data was read from is never
/// overwritten.
/// </summary>
public static class ResultFile
{
    /// <summary>
    /// Writes the data: a 1/0 column for each list, the counts if there are any, and the covariates. An occasion that
    /// was not surveyed is a dot, and a loss on capture a negative count. One list has its times in place of 1.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="data">The data.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteData(string path, CaptureData data) =>
        CsvWriter.Write(path, data.Origin.Inputs, data.RowCount, DataColumns(data));

    /// <summary>Writes any table, such as a linkage's pairs.</summary>
    /// <param name="path">The file.</param>
    /// <param name="table">The columns.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteTable(string path, RecordTable table) =>
        CsvWriter.Write(path, table.Origin.Inputs, table.RowCount, [.. table.Columns.Select(CsvColumn.Of)]);

    /// <summary>
    /// Writes each record with its row in the source, its capture probabilities, its inclusion probability and its
    /// weight.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fit">A Huggins, one-list, area-frame or census fit that has an estimate.</param>
    /// <exception cref="InvalidOperationException">There is no estimate.</exception>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteRecords(string path, RecordFit fit) => WriteRecords(path, fit, []);

    /// <summary>
    /// Writes each record with its row in the source, its capture probabilities, its inclusion probability and its
    /// weight.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="result">
    /// An analysis of a Huggins, one-list, area-frame or census model that has an estimate.
    /// </param>
    /// <exception cref="NotSupportedException">The model is of another kind.</exception>
    /// <exception cref="InvalidOperationException">There is no estimate.</exception>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteRecords(string path, AnalysisResult result)
    {
        if (result.Records is not { } fit)
        {
            throw new NotSupportedException(
                "Only a Huggins, one-list, area-frame or census model with no imputation gives each record one weight."
            );
        }
        ResamplingScheme? scheme = result.Bootstrap?.Scheme;
        WriteRecords(
            path,
            fit,
            [.. result.By is null ? [] : Subgroups.Split(fit.Data, result.By), scheme?.Cluster, scheme?.ClusterStratum]
        );
    }

    /// <summary>
    /// Writes the subgroup table: each subgroup's observed number, total, standard error and interval.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fit">A fit that has an estimate.</param>
    /// <param name="by">The covariate whose values are the subgroups.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="bootstrap">A bootstrap of the same subgroups, to take the intervals from.</param>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteGroups(
        string path,
        IPopulationFit fit,
        string by,
        double level = 0.95,
        BootstrapResult? bootstrap = null
    ) => WriteGroups(path, new AnalysisResult(fit, bootstrap, new Requests(level, null, by, [])));

    /// <summary>
    /// Writes the subgroup table: each subgroup's observed number, total, standard error and interval, and any
    /// calibrated interval.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="result">
    /// An analysis that has subgroups; or, failing that, strata, of which one with no estimate gets only its observed
    /// number.
    /// </param>
    /// <exception cref="InvalidOperationException">There is no estimate, or no subgroups were asked for.</exception>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteGroups(string path, AnalysisResult result)
    {
        bool ofStrata = result.By is null && result.Strata.Count > 0;
        if (!ofStrata)
            result.RequireGroups();

        static GroupRow Of(Subtotal total) =>
            new(total.Estimate.Observed, total.Estimate, total.Interval, total.CalibratedInterval);
        static GroupRow OfStratum(AnalysisResult stratum) =>
            stratum.Population is { } total ? Of(total) : new GroupRow(stratum.Fit.Data.Observed, null, null, null);
        string[] names = [.. ofStrata ? result.Strata.Keys : result.Groups.Keys];
        GroupRow[] groups = ofStrata
            ? [.. result.Strata.Values.Select(OfStratum)]
            : [.. result.Groups.Values.Select(Of)];
        CsvColumn[] calibrated =
        [
            new("calibrated_lower", i => groups[i].Calibrated?.Lower),
            new("calibrated_upper", i => groups[i].Calibrated?.Upper),
        ];
        CsvColumn[] columns =
        [
            new(result.By ?? result.Parts.Strata!.By, i => names[i]),
            new("observed", i => groups[i].Observed),
            new("total", i => groups[i].Estimate?.Total),
            new("standard_error", i => groups[i].Estimate?.StandardError),
            new("lower", i => groups[i].Interval?.Lower),
            new("upper", i => groups[i].Interval?.Upper),
            new("level", i => groups[i].Interval?.Level),
            new("method", i => groups[i].Interval is { } interval ? Show.Kebab(interval.Method) : null),
            .. groups.Any(group => group.Calibrated is not null) ? calibrated : [],
        ];
        CsvWriter.Write(path, result.Fit.Data.Origin.Inputs, groups.Length, columns);
    }

    /// <summary>
    /// Writes draws from the posterior of the population, and of each stratum, subgroup and sum: a row for each draw.
    /// Those of a lone <see cref="LatentClassFit"/> are its chains, in order, even if they did not converge. Any others
    /// are shuffled, so draws of different totals are not paired.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="result">An analysis of a Bayesian model.</param>
    /// <exception cref="NotSupportedException">The model is of another kind.</exception>
    /// <exception cref="InvalidOperationException">There is no estimate, and nothing was drawn.</exception>
    /// <exception cref="IOException">The file cannot be written, or is an input.</exception>
    public static void WriteDraws(string path, AnalysisResult result)
    {
        (int rows, CsvColumn[] columns) = DrawRows.Of(result);
        CsvWriter.Write(path, result.Fit.Data.Origin.Inputs, rows, columns);
    }

    /// <summary>Checks where results are to go, so that a mistake shows before a long run and not after it.</summary>
    /// <param name="outputs">The files to be written.</param>
    /// <param name="inputs">The files to be read.</param>
    /// <exception cref="IOException">
    /// An output is an input, another output, a folder or a device, or its folder does not exist.
    /// </exception>
    public static void CheckPaths(IEnumerable<string> outputs, IEnumerable<string> inputs) =>
        OutputFile.CheckAll(outputs, inputs);

    private static void WriteRecords(string path, RecordFit fit, string?[] labels)
    {
        if (fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException(fit.Reason);
        Covariate[] kept = [.. FitParts.Of(fit).Traits.Categorical, .. fit.Data.FindCovariates(labels)];
        CaptureData data = fit.Data.WithColumns(
            Array.ConvertAll(fit.Data.Columns, column => kept.Contains(column) ? column.AsLabels() : column)
        );
        CsvColumn[] columns =
        [
            .. DataColumns(data),
            new("source_row", row => data.SourceRowAt(row)),
            .. data.Lists.Select((list, k) => new CsvColumn("p_" + list, row => fit.CaptureProbabilityAt(row, k))),
            .. FitParts.Of(fit).RecordColumns.Select(column => new CsvColumn(column.Name, row => column.Value(row))),
            new("inclusion_probability", row => fit.InclusionProbabilityAt(row)),
            new("population_weight", row => fit.WeightAt(row)),
        ];
        CsvWriter.Write(path, data.Origin.Inputs, data.RowCount, columns);
    }

    private static CsvColumn[] DataColumns(CaptureData data)
    {
        IEnumerable<CsvColumn> captures = data.Details.AreCatches ? CatchColumns(data) : CaptureColumns(data);
        return [.. captures, .. data.Covariates.Select(CsvColumn.Of)];
    }

    private static IEnumerable<CsvColumn> CaptureColumns(CaptureData data)
    {
        object Cell(int row, int list)
        {
            if (data.Details.Times is not null)
                return data.TimesAt(row);
            if (!data.WasSurveyed(row, list))
                return ".";
            return data.IsOnList(row, list) ? 1 : 0;
        }

        foreach ((int list, string name) in data.Lists.Index())
            yield return new CsvColumn(name, row => Cell(row, list));
        if (data.Counts is not null || data.Details.Lost is not null)
            yield return new CsvColumn("count", row => data.WasLost(row) ? -data.CountAt(row) : data.CountAt(row));
    }

    private static IEnumerable<CsvColumn> CatchColumns(CaptureData data)
    {
        double[]? recaptures = data.Details.Recaptures;
        yield return new CsvColumn(data.Lists[0], row => data.CountAt(row) + (recaptures?[row] ?? 0));
        if (recaptures is not null)
            yield return new CsvColumn("recaptures", row => recaptures[row]);
        if (data.Details.Releases is { } releases)
            yield return new CsvColumn("releases", row => releases[row]);
    }

    private sealed record GroupRow(
        double Observed,
        PopulationEstimate? Estimate,
        ConfidenceInterval? Interval,
        ConfidenceInterval? Calibrated
    );
}
