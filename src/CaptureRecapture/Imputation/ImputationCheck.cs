namespace CaptureRecapture;

/// <summary>
/// How well the imputation model recovers one column's known values when they are hidden from it, and whether it
/// keeps what the total depends on.
/// </summary>
public sealed class ImputationCheck
{
    // By chance the two totals differ by more than this many standard deviations in under one check in a hundred.
    private const double ClearShift = 3;

    // A smaller shift is of no account, however many individuals there are to show it.
    private const double LeastShift = 0.002;

    internal ImputationCheck(string column) => Column = column;

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>
    /// For numbers, the root mean squared error of the draws' mean. For a factor, the share of rows whose commonest
    /// draw is wrong; a number with two values counts as a factor. NaN if only one value is known.
    /// </summary>
    public double Error { get; internal init; } = double.NaN;

    /// <summary>
    /// The same for a guess that ignores the predictors: the mean, or the commonest level. An error near this says that
    /// they tell little.
    /// </summary>
    public double BaselineError { get; internal init; } = double.NaN;

    /// <summary>
    /// For numbers, the share of true values within the range of their draws, which should be near 0.9 (more, with many
    /// ties). NaN for a factor.
    /// </summary>
    public double Coverage { get; internal init; } = double.NaN;

    /// <summary>
    /// How far the total moves when the column's known values are replaced by imputed ones too, as a share of the
    /// total. An imputation model that flattens an interaction or a curve moves it. NaN if there is no estimate.
    /// </summary>
    public double Shift { get; internal init; } = double.NaN;

    /// <summary>The standard deviation of the <see cref="Shift"/> that chance alone would give.</summary>
    public double ShiftByChance { get; internal init; } = double.NaN;

    /// <summary>A warning if the shift is more than chance; or null.</summary>
    internal AnalysisWarning? Warning
    {
        get
        {
            if (!(Math.Abs(Shift) > (ClearShift * ShiftByChance) + LeastShift))
                return null;
            return new AnalysisWarning(
                "imputation-moves-total",
                $"When the known values of {Show.Quote(Column)} are imputed too, the total moves by "
                    + $"{Percent(Shift)}. So the imputation misses something that the total depends on, and the "
                    + $"estimate is likely to be too {(Shift < 0 ? "low" : "high")}.",
                "Make what the model computes from this column a column of its own, with "
                    + $"{OptionNames.Of("CaptureData.Define()")}, and use that in the model instead."
            );
        }
    }

    /// <summary>The check in a sentence.</summary>
    public override string ToString()
    {
        if (double.IsNaN(Error))
            return $"{Show.Plain(Column)}: only one value is known, so none can be hidden";

        string text =
            $"{Show.Plain(Column)}: error {Figures(Error)}, against {Figures(BaselineError)} with no predictors";
        if (!double.IsNaN(Coverage))
            text += $"; the 90% ranges hold {Percent(Coverage)} of the true values";
        if (!double.IsNaN(Shift))
        {
            text +=
                $"; imputing the known values too moves the total by {Percent(Shift)}, where chance gives about "
                + $"±{Percent(ShiftByChance)}";
        }
        return text;
    }

    /// <summary>An error, to three figures or in whole numbers.</summary>
    internal static string Figures(double error) => Show.Number(error, error < 100 ? "G3" : "#,0");

    /// <summary>A share, to a tenth of a percent; or to a hundredth, if it is smaller than that.</summary>
    internal static string Percent(double share) =>
        Show.Percent(Math.Round(share, Math.Abs(share) < 0.001 ? 4 : 3) + 0.0);
}
