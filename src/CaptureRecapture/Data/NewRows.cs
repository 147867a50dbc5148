namespace CaptureRecapture;

/// <summary>Puts covariates to predict for into the form that the fitted data has.</summary>
internal static class NewRows
{
    /// <param name="fitted">The data that was fitted.</param>
    /// <param name="needed">Its columns that the model reads.</param>
    /// <param name="given">Those columns or, for derived ones, what they are made from.</param>
    public static CaptureData For(CaptureData fitted, Covariate[] needed, RecordTable given)
    {
        if (given.RowCount == 0)
            throw new CaptureDataException($"There are no rows to predict for in {given.Origin.Source}.");

        // Asking for a column that is not there gives the error that names it.
        IEnumerable<string> names = needed.SelectMany(column =>
            given.Find(column.Name) is null ? fitted.RootsOf(column.Name) : [column.Name]
        );
        foreach (Covariate column in names.Select(given.Column).Where(column => column.MissingCount > 0))
            throw given.Origin.BadValue(column, column.FirstMissing(), "a prediction needs every value");

        // Every column has a place, so that a formula's full stop means the same. Those that are not read stay blank.
        Covariate Blank(Covariate column) => column.Take(Vectors.Generate(given.RowCount, _ => -1));
        Covariate[] columns = Array.ConvertAll(fitted.Columns, column =>
            given.Find(column.Name) is { } values ? Like(column, values, given.Origin) : Blank(column)
        );
        CaptureData rows = fitted.WithBasesOf(fitted).WithRows(columns, given.Origin, given.RowCount);
        return rows.Redefined(definition => given.Find(definition.Name) is null);
    }

    private static Covariate Like(Covariate fitted, Covariate given, RowOrigin origin)
    {
        if (!fitted.IsNumeric)
            return given.AsFactor().Named(fitted.Name);

        // A list of records keeps a code such as 01 as text.
        if (!given.IsNumeric)
        {
            object?[] cells = Vectors.Generate(given.Length, given.TextAt);
            given = TypedColumns.Read(
                new ColumnBuilder(given.Name, MissingValues.Usual, given.Length),
                cells,
                null,
                origin
            );
        }
        if (given.IsNumeric && given.IsDate == fitted.IsDate)
            return given.Named(fitted.Name);

        int row = given.IsNumeric || fitted.IsDate ? -1 : given.FirstNonNumber();
        string example =
            row < 0
                ? ""
                : $", but has {Show.Quote(given.TextAt(row)!)} in {origin.Place(origin.Number(row), given.Name)}";
        string problem =
            $"Column {Show.Quote(given.Name)} of {origin.Source} must hold {(fitted.IsDate ? "dates" : "numbers")}, "
            + $"as it does in the data{example}.";
        return given.Named(fitted.Name).With(new ColumnFlaws { Problem = problem });
    }
}
