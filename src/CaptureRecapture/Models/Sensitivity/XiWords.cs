namespace CaptureRecapture;

/// <summary>What ξ means for some lists, in words for a reader who is no statistician.</summary>
internal sealed class XiWords(CaptureData data, ulong lists)
{
    private readonly string[] names = data.ListsIn(lists);

    /// <summary>A few words on one value.</summary>
    public string Meaning(double xi)
    {
        string factor = Show.Number(1 / xi, xi > 1 ? "G3" : "#,0.##");
        return (names.Length, xi) switch
        {
            (2, 1) => $"{Show.Quote(names[0])} and {Show.Quote(names[1])} are independent",
            (2, _) =>
                $"being on {Show.Quote(names[0])} multiplies the odds of being on {Show.Quote(names[1])} by {factor}",
            (_, 1) => "the usual assumption holds",
            _ => $"the number missed is {factor} times the usual estimate",
        };
    }

    /// <summary>The sentence that a result at one value rests on.</summary>
    public string Assumption(double xi) =>
        $"Among the lists {Show.List(names)}: {Meaning(xi)}. No data can confirm that.";

    /// <summary>Why there is a range, and which way it is likely to go.</summary>
    public string Explanation()
    {
        const string Choose = "Only knowledge of how the lists were made can say which values of xi are plausible.";
        if (names.Length == 2)
        {
            return $"No data can show whether being on {Show.Quote(names[0])} makes it likelier to be on "
                + $"{Show.Quote(names[1])}. It does if one list refers people to the other, or if some people are "
                + "easier for both to find; then xi is below 1, and the population is larger. If people on one list "
                + $"avoid the other, xi is above 1, and it is smaller. {Choose}";
        }

        return $"No data can show how many are on none of {Show.List(names)}. The usual estimate, xi = 1, lets the "
            + "lists depend on each other in any way that those seen can show, and carries that pattern on to those "
            + $"missed. With xi below 1, more were missed than it suggests; above 1, fewer. {Choose}";
    }
}
