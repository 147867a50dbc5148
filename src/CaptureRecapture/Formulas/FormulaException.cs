namespace CaptureRecapture;

/// <summary>A formula is malformed, or names something that the data does not have.</summary>
public sealed class FormulaException : ArgumentException
{
    internal FormulaException(string formula, int index, string problem)
        : base($"In the formula {Show.Quote(formula)}, at position {index + 1}: {problem}") => Position = index + 1;

    /// <summary>Where in the formula the trouble starts, counting characters from 1.</summary>
    public int Position { get; }
}
