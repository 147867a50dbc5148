using System.Numerics;

namespace CaptureRecapture;

/// <summary>Notices rows that say "not caught" in a table that is read as one row for each capture.</summary>
/// <param name="individuals">Each row's individual, numbered from 0.</param>
/// <param name="bits">Each row's bit in a history.</param>
/// <param name="histories">Each individual's history, if every row is a capture.</param>
internal sealed class UndeclaredMisses(int[] individuals, ulong[] bits, ulong[] histories)
{
    // Studies in which this share of the chances of capture are taken are rare, and tables with a row for each are not.
    private const double NearlyFull = 0.85;
    private const int LeastIndividuals = 20;

    // With fewer rows than this share, the table is of captures, and a column that varies describes those.
    private const double HalfFull = 0.5;

    // Whole numbers could count detections if this share of them are zero.
    private const double LeastZeros = 0.25;

    // A trait, or a mark of first captures, may be wrong for up to this share through slips.
    private const double Slips = 0.1;

    private static readonly string[] SureNames = ["CAUGHT", "CAPTURED", "DETECTED", "DETECTION", "SEEN", "PRESENT"];

    /// <summary>Refuses a column that surely says who was caught, and warns of one that could.</summary>
    /// <param name="spare">The columns that the layout does not use.</param>
    /// <param name="lists">The number of lists.</param>
    /// <param name="origin">For messages.</param>
    public AnalysisWarning? Check(Covariate[] spare, int lists, RowOrigin origin)
    {
        double filled = histories.Sum(history => (double)BitOperations.PopCount(history)) / histories.Length / lists;
        bool allAlways = lists > 1 && filled == 1;
        bool isNearlyFull = allAlways || (lists > 1 && filled >= NearlyFull && histories.Length >= LeastIndividuals);

        // Other columns with zeros are too common to suspect, unless hardly anybody was ever missed.
        bool CouldSay(Covariate column)
        {
            if (HasSureName(column))
                return column.AsFactor().LevelNames.Length > 1 || column.MissingCount > 0;
            bool isEligible = isNearlyFull || (filled >= HalfFull && ResemblesOutcomes(column));
            return isEligible && HasZerosOrNoes(column) && Varies(column) && !MarksFirstCaptures(column);
        }

        Covariate? suspect = spare
            .OrderByDescending(HasSureName)
            .ThenByDescending(FlagColumn.Resembles)
            .FirstOrDefault(CouldSay);
        if (suspect is null && !isNearlyFull)
            return null;

        string option = OptionNames.Of("CaptureLayout.Caught");
        if (suspect is null)
        {
            return new AnalysisWarning(
                "possible-caught-column",
                $"{(allAlways ? "Every" : "Nearly every")} individual has a row for every list, and each row counts "
                    + "as a capture.",
                $"If a column says who was caught, make it 1 or 0 and name it with {option}."
            );
        }

        string doubt = $"column {Show.Quote(suspect.Name)} could say whether the individual was caught.";
        string remedy = FlagColumn.Resembles(suspect)
            ? $"If it does, say so with {OptionNames.Setting("CaptureLayout.Caught", suspect.Name)}."
            : $"If it does, make it 1 or 0 and name it with {option}.";
        if (allAlways)
        {
            throw new CaptureDataException(
                $"If each row of {origin.Source} is a capture, everyone is on every list. But {doubt} {remedy}"
            );
        }
        return new AnalysisWarning(
            "possible-caught-column",
            $"Each row was read as a capture, but {doubt}",
            $"{remedy} If not, the data was read rightly."
        );
    }

    public static bool HasSureName(Covariate column) => SureNames.Contains(column.Name.ToUpperInvariant());

    private static bool IsYes(Covariate column, int row) => FlagColumn.At(column, row) ?? !column.IsMissing(row);

    private static bool ResemblesOutcomes(Covariate column) =>
        FlagColumn.Resembles(column) || IsNoOrOneWord(column) || CountsDetections(column);

    // Such as trapped and missed.
    private static bool IsNoOrOneWord(Covariate column) =>
        column.LevelNames.Length == 2 && column.LevelNames.Any(FlagColumn.SaysNo);

    private static bool CountsDetections(Covariate column) =>
        column is { Numbers: { } values, HasFractions: false }
        && values.Count(value => value == 0) >= LeastZeros * values.Length
        && !values.Any(value => value < 0);

    private static bool HasZerosOrNoes(Covariate column) =>
        (column.IsNumeric || FlagColumn.Resembles(column) || IsNoOrOneWord(column))
        && column.FirstRow(row => IsYes(column, row)) >= 0
        && column.FirstRow(row => !IsYes(column, row)) >= 0;

    // A trait, such as sex, is the same in all of an individual's rows that give it.
    private bool Varies(Covariate column)
    {
        bool blankIsNo = column.FirstRow(row => FlagColumn.At(column, row) == false) < 0;
        HashSet<int> varying = [];
        var earlier = new bool?[histories.Length];
        for (int row = 0; row < individuals.Length; row++)
        {
            if (column.IsMissing(row) && !blankIsNo)
                continue;
            if (earlier[individuals[row]] == !IsYes(column, row))
                varying.Add(individuals[row]);
            earlier[individuals[row]] = IsYes(column, row);
        }
        return varying.Count > Slips * histories.Length;
    }

    // Field sheets often say whether each capture was a new one or a recapture.
    private bool MarksFirstCaptures(Covariate column)
    {
        bool IsFirst(int row) => (histories[individuals[row]] & (bits[row] - 1)) == 0;
        IEnumerable<int> rows = Enumerable.Range(0, bits.Length).Where(row => bits[row] != 0);
        double agreeing = rows.Average(row => IsYes(column, row) == IsFirst(row) ? 1 : 0);
        return Math.Min(agreeing, 1 - agreeing) < Slips;
    }
}
