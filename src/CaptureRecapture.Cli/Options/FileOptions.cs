using System.CommandLine;
using CaptureRecapture.IO;

namespace CaptureRecapture.Cli;

/// <summary>The options that override what is detected about a file.</summary>
internal sealed class FileOptions(OptionSet options, bool readsMark)
{
    private readonly OptionValue<FileFormat?> format = options.Choice<FileFormat>(
        "--format",
        "FORMAT",
        "delimited, excel, parquet or mark; detected by default."
    );
    private readonly OptionValue<char?> delimiter = options.Parsed(
        "--delimiter",
        "CHAR",
        "The character between cells, or tab or space.",
        text => Character("--delimiter", text)
    );
    private readonly OptionValue<char?> separator = options.Parsed(
        "--decimal",
        "CHAR",
        "The decimal separator: point or comma.",
        text => Character("--decimal", text)
    );
    private readonly OptionValue<string?> encoding = options.Text(
        "--encoding",
        "NAME",
        "The text's encoding, such as windows-1251."
    );
    private readonly OptionValue<int?> headerRow = options.Integer(
        "--header-row",
        "N",
        "The line with the column names; 0 for none, which names them V1, V2..."
    );
    private readonly OptionValue<string?> sheet = options.Text(
        "--sheet",
        "NAME",
        "A workbook's sheet, by name or number."
    );
    private readonly OptionValue<int?> groups = readsMark
        ? options.Integer("--mark-groups", "N", "How many frequency columns a MARK file has.")
        : _ => null;
    private readonly OptionValue<string[]> missing = options.Repeated(
        "--missing",
        "TEXT",
        "Another marker for a missing value."
    );
    private readonly OptionValue<string[]> notMissing = options.Repeated(
        "--not-missing",
        "TEXT",
        "A usual marker that is a value here, such as NA for Namibia."
    );

    public ReadOptions Read(ParseResult parsed, int? threads, params string[] expectedColumns) =>
        new()
        {
            Format = format(parsed),
            Delimiter = delimiter(parsed),
            DecimalSeparator = separator(parsed),
            Encoding = encoding(parsed),
            HeaderRow = headerRow(parsed),
            Sheet = sheet(parsed),
            MarkGroups = groups(parsed),
            MissingValues = missing(parsed),
            NotMissing = notMissing(parsed),
            ExpectedColumns = expectedColumns,
            Threads = threads,
        };

    private static char Character(string option, string text) =>
        text switch
        {
            "tab" or "\\t" => '\t',
            "space" => ' ',
            "comma" => ',',
            "point" => '.',
            "semicolon" => ';',
            { Length: 1 } => text[0],
            _ => throw Words.Unknown(option, text, ["one character", "tab", "space", "comma", "semicolon", "point"]),
        };
}
