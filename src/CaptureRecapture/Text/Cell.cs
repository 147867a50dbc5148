namespace CaptureRecapture;

/// <summary>What a source says of a cell, besides its text.</summary>
internal enum CellKind
{
    Plain,

    /// <summary>In quotes, in a row where everything is. The quotes then say little.</summary>
    Quoted,

    /// <summary>Marked as text: in quotes where other cells are not, or in a source that has its own nulls.</summary>
    Literal,

    /// <summary>A spreadsheet's error, such as #REF!.</summary>
    Error,

    /// <summary>A spreadsheet's formula whose value was not saved with it.</summary>
    Uncalculated,
}

/// <summary>One cell of a file or a table.</summary>
/// <param name="text">Its text, trimmed.</param>
/// <param name="kind">What the source says of it.</param>
/// <param name="number">Its value, if the source stores it as a number, so that the text needs no interpreting.</param>
internal readonly ref struct Cell(ReadOnlySpan<char> text, CellKind kind = CellKind.Plain, double? number = null)
{
    public ReadOnlySpan<char> Text { get; } = text;

    public CellKind Kind { get; } = kind;

    public double? Number { get; } = number;
}

/// <summary>A cell that a message may have to point to.</summary>
internal sealed record NotedCell(int Line, string Text);
