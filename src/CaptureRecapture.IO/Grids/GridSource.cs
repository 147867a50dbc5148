namespace CaptureRecapture.IO;

/// <summary>The rows of cells in a text file or a sheet, which can be read from the start again.</summary>
internal sealed record GridSource(Func<RowCursor> Open, RowOrigin Origin, string Description)
{
    /// <summary>The decimal separator to assume if no cell proves one.</summary>
    public char? UsualDecimal { get; init; }

    /// <summary>The text's size, which bounds the number of rows; zeros if it is not known.</summary>
    public (long Lines, long Bytes) Size { get; init; }

    /// <summary>A quicker way through the rows that are plain, if there is one.</summary>
    public PlainText? Plain { get; init; }

    /// <summary>Whether it is a workbook's sheet, whose cells have names such as C11.</summary>
    public bool IsSheet { get; init; }

    public AnalysisWarning[] Warnings { get; init; } = [];
}
