namespace CaptureRecapture;

/// <summary>Notices rows that say "not caught" in a table that is read as one row for each capture.</summary>
/// <param name="individuals">Each row's individual, numbered from 0.</param>
/// <param name="bits">Each row's bit in a history.</param>
/// <param name="histories">Each individual's history, if every row is a capture.</param>
internal sealed class UndeclaredMisses(int[] individuals, ulong[] bits, ulong[] histories)
{
    private static readonly string[] SureNames = ["CAUGHT", "CAPTURED", "DETECTED", "DETECTION", "SEEN", "PRESENT"];

    /// <summary>Refuses a column that surely says who was caught, and warns of one that could.</summary>
    /// <param name="spare">The columns that the layout does not use.</param>
    /// <param name="lists">The number of lists.</param>
    /// <param name="origin">For messages.</param>
    public AnalysisWarning? Check(Covariate[] spare, int lists, RowOrigin origin)
    {
        ulong everyList = ulong.MaxValue >> (CaptureData.MostLists - lists);
        bool allAlways = lists > 1 && histories.All(history => history == everyList);
        bool CouldSay(Covariate column) =>
            HasZerosOrNoes(column) && (HasSureName(column) || (Varies(column) && !MarksFirstCaptures(column)));

        // Other columns with zeros in them are too common to suspect, unless nobody was ever missed.
        Covariate? suspect = spare
            .Where(column => allAlways || HasSureName(column) || FlagColumn.Resembles(column))
            .OrderByDescending(HasSureName)
            .ThenByDescending(FlagColumn.Resembles)
            .FirstOrDefault(CouldSay);
        string option = OptionNames.Of("CaptureLayout.Caught");
        if (suspect is null)
        {
            string message = "Every individual has a row for every list, and each row counts as a capture.";
            return allAlways
                ? new AnalysisWarning(
                    "possible-caught-column",
                    message,
                    $"If a column says who was caught, name it with {option}."
                )
                : null;
        }

        string remedy = FlagColumn.Resembles(suspect)
            ? $"If it does, say so with {OptionNames.Setting("CaptureLayout.Caught", suspect.Name)}."
            : $"If it does, make it 1 or 0 and name it with {option}.";
        string doubt = $"column {Show.Quote(suspect.Name)} could say whether the individual was caught. {remedy}";
        if (allAlways)
        {
            throw new CaptureDataException(
                $"If each row of {origin.Source} is a capture, everyone is on every list. But {doubt}"
            );
        }
        return new AnalysisWarning(
            "possible-caught-column",
            $"Each row was read as a capture, but column {Show.Quote(suspect.Name)} could say whether the individual "
                + "was caught.",
            remedy
        );
    }

    private static bool HasSureName(Covariate column) => SureNames.Contains(column.Name.ToUpperInvariant());

    private static bool IsYes(Covariate column, int row) => FlagColumn.At(column, row) ?? !column.IsMissing(row);

    private static bool HasZerosOrNoes(Covariate column) =>
        (column.IsNumeric || FlagColumn.Resembles(column))
        && column.FirstRow(row => IsYes(column, row)) >= 0
        && column.FirstRow(row => !IsYes(column, row)) >= 0;

    // A trait, such as sex, is the same in all of an individual's rows that give it.
    private bool Varies(Covariate column)
    {
        bool blankIsNo = column.FirstRow(row => FlagColumn.At(column, row) == false) < 0;
        var earlier = new bool?[histories.Length];
        for (int row = 0; row < individuals.Length; row++)
        {
            if (column.IsMissing(row) && !blankIsNo)
                continue;
            if (earlier[individuals[row]] == !IsYes(column, row))
                return true;
            earlier[individuals[row]] = IsYes(column, row);
        }
        return false;
    }

    // Field sheets often say whether each capture was a new one or a recapture.
    private bool MarksFirstCaptures(Covariate column)
    {
        bool IsFirst(int row) => (histories[individuals[row]] & (bits[row] - 1)) == 0;
        IEnumerable<int> rows = Enumerable.Range(0, bits.Length).Where(row => bits[row] != 0);
        return rows.Select(row => IsYes(column, row) == IsFirst(row)).Distinct().Count() == 1;
    }
}
