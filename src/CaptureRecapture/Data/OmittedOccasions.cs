namespace CaptureRecapture;

/// <summary>
/// Notices occasions that were left out of data with losses. A loss is placed at the last capture that was read, which
/// is too early if the individual was caught again in a column that was not.
/// </summary>
internal static class OmittedOccasions
{
    /// <param name="lists">The columns that were read as occasions.</param>
    /// <param name="table">All the columns, in the file's order.</param>
    /// <param name="histories">Each row's history on those occasions.</param>
    /// <param name="lost">Whether each row is a loss.</param>
    public static AnalysisWarning? Check(Covariate[] lists, RecordTable table, ulong[] histories, bool[] lost)
    {
        // A column such as y5 beside y1 to y4, and after the occasion of the last capture that was read.
        static string Stem(Covariate column) => string.Concat(column.Name.Where(c => !char.IsDigit(c)));
        List<Covariate> columns = [.. table.Columns];
        Covariate[] omitted = [.. columns.Except(lists).Where(column => lists.Any(list => Stem(list) == Stem(column)))];
        Covariate? CaughtLater(int row)
        {
            int last = columns.IndexOf(lists[(int)ulong.Log2(histories[row])]);
            return Array.Find(omitted, column => columns.IndexOf(column) > last && FlagColumn.At(column, row) == true);
        }

        int[] misplaced = Vectors.Positions(lost.Length, row =>
            lost[row] && histories[row] != 0 && CaughtLater(row) is not null
        );
        if (misplaced.Length == 0)
            return null;
        return new AnalysisWarning(
            "losses-misplaced",
            $"A loss is put at its last capture on the chosen occasions, but {Show.Count(misplaced.Length, "row")} "
                + $"with a loss had a later one; the first is {table.Origin.Where(misplaced[0])}, in column "
                + $"{Show.Quote(CaughtLater(misplaced[0])!.Name)}.",
            "That biases the total. Keep a run of occasions with none skipped, and make the count positive for those "
                + "lost after it."
        );
    }
}
