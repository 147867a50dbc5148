namespace CaptureRecapture.IO;

/// <summary>
/// Overrides what is otherwise detected about a file. An option that does not apply to the file's format is an error.
/// </summary>
public sealed class ReadOptions
{
    /// <summary>The format.</summary>
    public FileFormat? Format { get; init; }

    /// <summary>The character between cells. A space stands for any run of spaces.</summary>
    public char? Delimiter { get; init; }

    /// <summary>A point or a comma. The other then separates thousands.</summary>
    public char? DecimalSeparator { get; init; }

    /// <summary>
    /// The name or number of the text's encoding, such as <c>windows-1251</c>. A byte-order mark takes precedence.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// The line that holds the column names, from 1; or 0 for none, which names the columns V1, V2, V3….
    /// </summary>
    public int? HeaderRow { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>How many of the numbers after a MARK history are group frequencies. The rest are covariates.</summary>
    public int? MarkGroups { get; init; }

    /// <summary>Values that mean missing, besides an empty cell, NA, N/A, #N/A, NaN and a full stop.</summary>
    public IReadOnlyList<string> MissingValues
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Usual markers of a missing value that are values in this file, such as NA for Namibia.</summary>
    public IReadOnlyList<string> NotMissing
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Names that the header has, which help to find it, the delimiter and the sheet. A layout's own columns need not
    /// be repeated here.
    /// </summary>
    public IReadOnlyList<string> ExpectedColumns
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The most threads that read a large text file; by default, one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = Require.Threads(value, "ReadOptions.Threads");
    }

    internal void Check(FileFormat format, string source)
    {
        string separator = OptionNames.Of("ReadOptions.DecimalSeparator");
        string delimiter = OptionNames.Of("ReadOptions.Delimiter");
        if (DecimalSeparator is not (null or '.' or ','))
        {
            throw new ArgumentException(
                $"{separator} must be a point or a comma, but is {Show.Quote($"{DecimalSeparator}")}."
            );
        }
        if (Delimiter is not (null or '\t' or (>= ' ' and <= '~' and not '"')))
        {
            throw new ArgumentException(
                $"{delimiter} must be a tab or a printable ASCII character other than a quote, but is "
                    + $"{Show.Quote($"{Delimiter}")}."
            );
        }
        Require.That(HeaderRow is null or >= 0, HeaderRow, "ReadOptions.HeaderRow", "0 (none) or more");
        Require.That(MarkGroups is null or >= 1, MarkGroups, "ReadOptions.MarkGroups", "1 or more");

        foreach (string value in NotMissing)
        {
            bool isMarker =
                CaptureRecapture.MissingValues.IsUsual(value) && value.Length > 0 && !MissingValues.Contains(value);
            Require.That(
                isMarker,
                Show.Quote(value),
                "ReadOptions.NotMissing",
                "one of the usual markers, such as NA, and not also declared missing"
            );
        }

        string? misplaced = this switch
        {
            { Delimiter: not null } when format != FileFormat.Delimited => "ReadOptions.Delimiter",
            { Sheet: not null } when format != FileFormat.Excel => "ReadOptions.Sheet",
            { MarkGroups: not null } when format != FileFormat.Mark => "ReadOptions.MarkGroups",
            { Encoding: not null } when format is FileFormat.Excel or FileFormat.Parquet => "ReadOptions.Encoding",
            { HeaderRow: not null } when format is FileFormat.Mark or FileFormat.Parquet => "ReadOptions.HeaderRow",
            { DecimalSeparator: not null } when format == FileFormat.Mark => "ReadOptions.DecimalSeparator",
            _ => null,
        };
        if (misplaced is not null)
        {
            throw new ArgumentException(
                $"{OptionNames.Of(misplaced)} does not apply to {source}, whose format is {Show.Kebab(format)}."
            );
        }
    }
}
