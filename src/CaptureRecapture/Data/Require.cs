namespace CaptureRecapture;

/// <summary>
/// Checks of the values that options are given. Each returns the value, or throws an error that names the option.
/// </summary>
internal static class Require
{
    // No result needs to keep more than this, and a run that would is a slip that takes hours to fail.
    private const double MostBytesKept = 4e9;

    /// <param name="holds">Whether the value is allowed.</param>
    /// <param name="value">The value.</param>
    /// <param name="option">The property, as <c>Type.Property</c>, or the parameter.</param>
    /// <param name="rule">What the value must be.</param>
    public static T That<T>(bool holds, T value, string option, string rule)
    {
        if (!holds)
            throw new ArgumentException($"{OptionNames.Of(option)} must be {rule}, but is {Covariate.TextOf(value)}.");
        return value;
    }

    public static int AtLeast(int least, int value, string option) =>
        That(value >= least, value, option, $"at least {least}");

    public static int Between(int least, int most, int value, string option) =>
        That(value >= least && value <= most, value, option, $"from {least} to {Show.Count(most)}");

    public static double Level(double level, string option = "The confidence level") =>
        That(level is > 0 and < 1, level, option, "between 0 and 1, such as 0.95");

    /// <summary>A copy of some columns' names.</summary>
    public static IReadOnlyList<string> Names(IEnumerable<string> names, string option)
    {
        if (names is null || names.Contains(null))
            throw new ArgumentException($"{OptionNames.Of(option)} must be a list of names, with no null.");
        return [.. names];
    }

    public static int? Threads(int? threads, string option) =>
        That(threads is null or > 0, threads, option, "at least 1, or unset to use every core");

    /// <summary>Refuses work that must keep more numbers than there is memory for, before it starts.</summary>
    /// <param name="numbers">How many it would keep.</param>
    /// <param name="work">What it is.</param>
    /// <param name="advice">How to make it smaller.</param>
    public static void Room(double numbers, string work, string advice)
    {
        double bytes = numbers * sizeof(double);
        double limit = Math.Min(MostBytesKept, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0);
        if (bytes > limit)
        {
            throw new NotSupportedException(
                $"{work} would need {Show.Number(bytes / 1e9, "#,0.0")} GB of memory, over the limit of "
                    + $"{Show.Number(limit / 1e9, "0.0")}. {advice}"
            );
        }
    }
}
