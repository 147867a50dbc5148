namespace CaptureRecapture;

/// <summary>Notices a column that is about to enter a model as something that its owner cannot have meant.</summary>
internal sealed class TermChecks(Scope scope, Formula formula)
{
    // A factor with more levels than this, and under two rows to a level, is probably a number with its unit.
    private const int ManyLevels = 20;

    // What people write around a number's digits.
    private const string NumberDecorations = ",.' %$€£¥";

    public void CheckNumbers(Covariate column)
    {
        if (column.Problem is { } problem)
            throw new CaptureDataException(problem);
        if (column.IsDate && !column.IsContinuous)
        {
            scope.Warnings.Add(
                new AnalysisWarning(
                    "date-as-trend",
                    $"Column {Show.Quote(column.Name)} holds only a few dates. "
                        + "They enter the model as a number of days, with one slope.",
                    $"For an effect of each date, write {Formula.AsFactor(column)}."
                )
            );
        }
    }

    // One slip in a column of numbers would otherwise turn it, unseen, into a factor with a level for each value.
    public void CheckText(Expression expression, Covariate factor)
    {
        bool mostlyNumbers = 2 * factor.LevelNames.Count(ResemblesNumber) > factor.LevelNames.Length;
        int row = mostlyNumbers ? factor.FirstNonNumber() : -1;
        if (row >= 0)
        {
            // A value with letters in it is more likely the slip than one with a currency sign.
            int word = factor.FirstRow(other => IsWord(factor.TextAt(other)!));
            if (word >= 0)
                row = word;
            throw formula.Error(
                expression,
                $"column {Show.Quote(factor.Name)} is mostly numbers, but has {Show.Quote(factor.TextAt(row)!)} in "
                    + $"{scope.Where(row)}. Correct the value, declare it with "
                    + $"{OptionNames.Of("ReadOptions.MissingValues")}, or write {Formula.AsFactor(factor)} if the "
                    + "values are categories."
            );
        }

        if (2 * factor.LevelNames.Count(DateText.Resembles) > factor.LevelNames.Length)
        {
            int odd = factor.FirstRow(other =>
                (DateText.Days(factor.TextAt(other)!, true) ?? DateText.Days(factor.TextAt(other)!, false)) is null
            );
            string why =
                odd < 0
                    ? "they do not show whether the day or the month comes first"
                    : $"{Show.Quote(factor.TextAt(odd)!)} in {scope.Where(odd)} is none";
            scope.Warnings.Add(
                new AnalysisWarning(
                    "dates-as-text",
                    $"Column {Show.Quote(factor.Name)} looks like dates, but is a factor, because {why}.",
                    "For a trend, write every date as 2024-12-31. "
                        + $"For an effect of each, write {Formula.AsFactor(factor)}."
                )
            );
        }
        else if (factor.LevelNames.Length > ManyLevels && 2 * factor.LevelNames.Length > scope.Rows)
        {
            scope.Warnings.Add(
                new AnalysisWarning(
                    "many-levels",
                    $"Column {Show.Quote(factor.Name)} is text, so it is a factor, with "
                        + $"{Show.Count(factor.LevelNames.Length, "level")} in {Show.Count(scope.Rows, "row")}.",
                    "If it is meant to be a number, remove the units or other text from it."
                )
            );
        }
    }

    private static bool ResemblesNumber(string text) =>
        Covariate.IsNumber(string.Concat(text.Where(c => !NumberDecorations.Contains(c, StringComparison.Ordinal))));

    private static bool IsWord(string text) => text.Any(char.IsLetter) && !Covariate.IsNumber(text);
}
