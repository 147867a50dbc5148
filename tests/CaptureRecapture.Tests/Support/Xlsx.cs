using System.IO.Compression;

namespace CaptureRecapture.Tests;

/// <summary>Writes small workbooks.</summary>
internal static class Xlsx
{
    /// <summary>
    /// A sheet. Rows are separated by bars and cells by commas. A cell is a number, text, an error such as #REF!, or a
    /// formula: = alone has no saved value, and =x has x.
    /// </summary>
    public sealed record Sheet(
        string Name,
        string Rows,
        string Merges = "",
        string State = "visible",
        string MoreXml = ""
    );

    public static byte[] Of(string rows, string merges = "") => Of([new Sheet("data", rows, merges)]);

    public static byte[] Of(Sheet[] sheets, bool strict = false, bool awaitsCalculation = false)
    {
        string main = strict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string relations = strict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry(path, CompressionLevel.NoCompression).Open());
                part.Write(xml);
            }

            string Each(Func<Sheet, int, string> xml) => string.Concat(sheets.Select(xml));
            string listed = Each(
                (sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' state='{sheet.State}' r:id='r{i}'/>"
            );
            string calculation = awaitsCalculation ? "<calcPr fullCalcOnLoad='1'/>" : "";
            string targets = Each(
                (_, i) => $"<Relationship Id='r{i}' Type='{relations}/worksheet' Target='worksheets/s{i}.xml'/>"
            );
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{main}' xmlns:r='{relations}'><sheets>{listed}</sheets>{calculation}</workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships "
                    + $"xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{targets}</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns='{main}'><numFmts><numFmt numFmtId='170' "
                    + "formatCode='000'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='170' "
                    + "applyNumberFormat='1'/></cellXfs></styleSheet>"
            );
            foreach ((int i, Sheet sheet) in sheets.Index())
                Add($"xl/worksheets/s{i}.xml", $"<worksheet xmlns='{main}'>{Content(sheet)}</worksheet>");
        }
        return bytes.ToArray();
    }

    private static string Content(Sheet sheet)
    {
        static string Row(string row, int i) =>
            $"<row r='{i + 1}'>"
            + $"{string.Concat(row.Split(',').Select((text, j) => Cell(text, $"{(char)('A' + j)}{i + 1}")))}</row>";
        string rows = string.Concat(sheet.Rows.Split('|').Select(Row));
        string merges = string.Concat(
            sheet
                .Merges.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(range => $"<mergeCell ref='{range}'/>")
        );
        return $"<sheetData>{rows}{sheet.MoreXml}</sheetData><mergeCells>{merges}</mergeCells>";
    }

    private static string Cell(string text, string at) =>
        text switch
        {
            "" => "",
            "=" => $"<c r='{at}'><f>A1</f><v/></c>",
            "=\"\"" => $"<c r='{at}' t='str'><f>A1</f><v></v></c>",
            ['=', ..] => $"<c r='{at}'><f>A1</f><v>{text[1..]}</v></c>",
            ['#', ..] => $"<c r='{at}' t='e'><v>{text}</v></c>",
            ['0', _, _] => $"<c r='{at}' s='1'><v>{text.TrimStart('0')}</v></c>",
            _ when Covariate.IsNumber(text) => $"<c r='{at}'><v>{text}</v></c>",
            _ => $"<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>",
        };
}
