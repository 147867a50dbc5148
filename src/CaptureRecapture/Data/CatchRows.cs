namespace CaptureRecapture;

/// <summary>Reads a table with a row for each occasion: its catch, and perhaps its recaptures and releases.</summary>
internal sealed class CatchRows(RecordTable table, CaptureLayout layout)
{
    private RowOrigin Origin => table.Origin;

    public CaptureData Read()
    {
        layout.RefuseAllBut("a row for each occasion's catch", "Catches", "Recaptures", "Releases");
        if (layout.Catches is null)
        {
            throw Needs(
                layout.Recaptures is null ? "CaptureLayout.Releases" : "CaptureLayout.Recaptures",
                "CaptureLayout.Catches"
            );
        }
        if (layout.Recaptures is null && layout.Releases is not null)
            throw Needs("CaptureLayout.Releases", "CaptureLayout.Recaptures");

        Covariate catchColumn = table.Column(layout.Catches);
        Covariate? recaptureColumn = layout.Recaptures is null ? null : table.Column(layout.Recaptures);
        Covariate? releaseColumn = layout.Releases is null ? null : table.Column(layout.Releases);
        double[] catches = Numbers(catchColumn);
        double[]? recaptures = PartOf(catches, recaptureColumn);
        var details = new RowDetails
        {
            AreCatches = true,
            Recaptures = recaptures,
            Releases = PartOf(catches, releaseColumn),
        };

        double[] firstCaught = Vectors.Generate(catches.Length, row => catches[row] - (recaptures?[row] ?? 0));
        return CaptureData.Create(
            [catchColumn.Name],
            Vectors.Generate(catches.Length, _ => 1UL),
            firstCaught,
            [.. table.Columns.Except([catchColumn, recaptureColumn!, releaseColumn!])],
            Origin,
            table.Warnings,
            table.Notes,
            details: details
        );
    }

    private static CaptureDataException Needs(string given, string needed) =>
        new($"{OptionNames.Of(given)} needs {OptionNames.Of(needed)}.");

    private double[] Numbers(Covariate column) =>
        CountColumn.WholeNumbers(column, Origin, "it must be a whole number, and not negative; write 0 for none");

    private double[]? PartOf(double[] catches, Covariate? column)
    {
        if (column is null)
            return null;
        double[] part = Numbers(column);
        int row = column.FirstRow(row => part[row] > catches[row]);
        if (row >= 0)
        {
            throw Origin.BadValue(
                column,
                row,
                $"the whole catch, marked and unmarked, was only {Show.Count(catches[row])}"
            );
        }
        return part;
    }
}
