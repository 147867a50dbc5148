using System.Text;
using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>Recognises the files of other programs by their first bytes, and says how to export each.</summary>
internal static partial class ForeignFormats
{
    public const string OpenDocument = "an OpenDocument file (.ods). In LibreOffice, save it as .xlsx or CSV.";

    private const int BytesExamined = 128;
    private const string FromRds = "write.csv(readRDS(\"{0}\"), \"data.csv\", row.names = FALSE)";
    private const string FromRData =
        "write.csv(Filter(is.data.frame, mget(load(\"{0}\")))[[1]], \"data.csv\", row.names = FALSE)";

    public static void Refuse(InputFile file)
    {
        // Latin-1 gives each byte the character of the same number.
        string start = Encoding.Latin1.GetString(file.Head, 0, Math.Min(file.Head.Length, BytesExamined));
        string source = file.Origin.Source;

        // All of them have control characters, but for R's text forms, whose first line is short.
        bool isBinary = start.Any(c => c < ' ' && c is not ('\t' or '\r' or '\n'));
        if (!isBinary && start.IndexOf('\n', StringComparison.Ordinal) > "RDA3\r".Length)
            return;
        if (Describe(start, source) is { } what)
        {
            throw new CaptureDataException(
                $"{source} is {what.Replace("{0}", Show.Plain(source), StringComparison.Ordinal)}"
            );
        }
    }

    private static string? Describe(string start, string source)
    {
        bool Starts(string text) => start.StartsWith(text, StringComparison.Ordinal);
        bool IsNamed(string ending) => source.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

        // What bzip2, xz or zstd holds cannot be seen, and R uses all three.
        bool isPacked = Packed().IsMatch(start);
        if (Rds().IsMatch(start) || (isPacked && IsNamed(".rds")))
            return $"an R object (.rds). Export it in R with {FromRds}.";
        if (RData().IsMatch(start) || (isPacked && (IsNamed(".rdata") || IsNamed(".rda"))))
            return $"an R workspace (.RData). Export its data frame in R with {FromRData}.";
        if (isPacked)
            return $"packed with bzip2, xz or zstd. Unpack it; or, if R saved it, export it there with {FromRds}.";
        if (Starts("<stata_dta>") || OldStata().IsMatch(start))
            return "a Stata file (.dta). Export it in Stata with: export delimited using data.csv, nolabel";
        if (Starts("$FL2@(#)") || Starts("$FL3@(#)"))
        {
            return "an SPSS file (.sav). Export it in SPSS with: "
                + "SAVE TRANSLATE /OUTFILE='data.csv' /TYPE=CSV /FIELDNAMES.";
        }
        if (Starts("PK") && start.Contains("application/vnd.oasis.opendocument", StringComparison.Ordinal))
            return OpenDocument;
        if (Sas().IsMatch(start))
            return "a SAS data set (.sas7bdat). Export it in SAS with PROC EXPORT and DBMS=CSV.";
        if (Starts("ARROW1\0"))
            return "an Arrow (Feather) file. Save it as Parquet or CSV.";
        return Starts("SQLite format 3\0") ? "an SQLite database. Export the table as CSV, with its header." : null;
    }

    [GeneratedRegex(
        @"\A(X\n\x00\x00\x00[\x02\x03]|B\n[\x02\x03]\x00\x00\x00|A\r?\n[23]\r?\n[0-9]{6}\r?\n[0-9]{6}\r?\n)"
    )]
    private static partial Regex Rds();

    [GeneratedRegex(@"\ARD[XAB][23]\r?\n[XAB]\r?\n")]
    private static partial Regex RData();

    [GeneratedRegex(@"\A(BZh[1-9]1AY&SY|\xFD7zXZ\x00|\x28\xB5\x2F\xFD)")]
    private static partial Regex Packed();

    // The format's number, from 102 to 115, and then the order of bytes.
    [GeneratedRegex(@"\A[\x66-\x73][\x00-\x02]\x01")]
    private static partial Regex OldStata();

    [GeneratedRegex(@"\A\x00{12}\xC2\xEA\x81\x60")]
    private static partial Regex Sas();
}
