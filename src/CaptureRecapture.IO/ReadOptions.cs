namespace CaptureRecapture.IO;

/// <summary>The kinds of file that can be read.</summary>
public enum FileFormat
{
    /// <summary>Text with commas, semicolons, tabs, bars or spaces between the cells.</summary>
    Delimited,

    /// <summary>An Excel workbook, .xlsx or .xls.</summary>
    Excel,

    /// <summary>Encounter histories for program MARK, .inp.</summary>
    Mark,
}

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

    internal void Check(FileFormat format, string source)
    {
        if (DecimalSeparator is not (null or '.' or ','))
        {
            throw new ArgumentException(
                $"The decimal separator must be a point or a comma, but is {Show.Quote($"{DecimalSeparator}")}."
            );
        }
        if (Delimiter is not (null or '\t' or (>= ' ' and <= '~' and not '"')))
        {
            throw new ArgumentException(
                "The delimiter must be a tab or a printable ASCII character other than a quote, but is "
                    + $"{Show.Quote($"{Delimiter}")}."
            );
        }
        if (HeaderRow < 0 || MarkGroups < 1)
        {
            throw new ArgumentException(
                HeaderRow < 0
                    ? $"The header row is {HeaderRow}, but must be 0 (none) or more."
                    : $"The number of MARK groups is {MarkGroups}, but must be 1 or more."
            );
        }
        string? misplaced = this switch
        {
            { Delimiter: not null } when format != FileFormat.Delimited => "A delimiter",
            { Sheet: not null } when format != FileFormat.Excel => "A sheet",
            { MarkGroups: not null } when format != FileFormat.Mark => "A number of MARK groups",
            { Encoding: not null } when format == FileFormat.Excel => "An encoding",
            { HeaderRow: not null } or { DecimalSeparator: not null } when format == FileFormat.Mark =>
                "A header row or decimal separator",
            _ => null,
        };
        if (misplaced is not null)
        {
            throw new ArgumentException(
                $"{misplaced} does not apply to {source}, whose format is {Show.Kebab(format)}."
            );
        }
    }
}
