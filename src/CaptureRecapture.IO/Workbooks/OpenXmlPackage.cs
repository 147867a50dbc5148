using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CaptureRecapture.IO;

/// <summary>Looks inside an .xlsx for what ExcelDataReader does not show or cannot open.</summary>
internal sealed class OpenXmlPackage : IDisposable
{
    private const long LargestUnpacked = 2L << 30;
    private const string StrictMain = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    // Strict Open XML differs from the usual kind, as far as cells go, only in the names of its namespaces.
    private static readonly Dictionary<string, string> UsualNamespaces = new()
    {
        [StrictMain] = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        ["http://purl.oclc.org/ooxml/officeDocument/relationships"] =
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    };

    private readonly InputFile file;
    private readonly ZipArchive zip;
    private readonly XElement workbook;

    public OpenXmlPackage(InputFile file)
    {
        this.file = file;
        zip = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        double size = zip.Entries.Sum(entry => (double)entry.Length);
        if (size > LargestUnpacked)
        {
            throw new CaptureDataException(
                $"{file.Origin.Source} unpacks to {Show.Count(size)} bytes, over the limit of "
                    + $"{Show.Count(LargestUnpacked)}. Save the sheet as CSV."
            );
        }
        workbook = Load(Part("xl/workbook.xml") ?? throw NoWorkbook());
    }

    /// <summary>The workbook in the form that ExcelDataReader opens.</summary>
    public Stream Usual()
    {
        if (workbook.Name.NamespaceName != StrictMain)
            return file.Rewind();

        var copy = new MemoryStream();
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (
                ZipArchiveEntry part in zip.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels")
            )
            {
                using Stream into = target.CreateEntry(part.FullName, CompressionLevel.Fastest).Open();
                Rename(part, into);
            }
        }
        copy.Position = 0;
        return copy;
    }

    public SheetFaults Faults(string sheetName)
    {
        // XlsxWriter saves 0 for every formula, and asks for a calculation when the file is opened.
        XElement? calculation = workbook.Elements().FirstOrDefault(element => element.Name.LocalName == "calcPr");
        bool awaitsCalculation = (string?)calculation?.Attribute("fullCalcOnLoad") is "1" or "true";

        var faults = new SheetFaults();
        using XmlReader xml = Open(SheetPart(sheetName));
        int line = 0;
        int column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row", Depth: 2 })
            {
                // Rows and cells may leave out their positions.
                file.CancellationToken.ThrowIfCancellationRequested();
                line = xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : line + 1;
                column = -1;
            }
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c", Depth: 3 })
                continue;

            column = xml["r"] is { } reference ? CellNames.Column(reference) : column + 1;
            string? type = xml["t"];
            (bool isFormula, string? value) = Content(xml);
            if (type == "e" && !string.IsNullOrEmpty(value))
                faults.AddError(line, column, value);
            else if (isFormula && (value is null || (value.Length == 0 && type != "str")))
                faults.AddUncalculated(line, column);
            else if (isFormula)
                faults.AddCalculated(line, column, couldBePlaceholder: awaitsCalculation && value is "0" or "");
        }
        return faults.Finish();
    }

    public void Dispose() => zip.Dispose();

    // Whether a cell has a formula, and its saved value. It leaves the reader at the cell's end.
    private static (bool IsFormula, string? Value) Content(XmlReader xml)
    {
        bool isFormula = false;
        string? value = null;
        string element = "";
        int depth = xml.Depth;
        bool hasContent = !xml.IsEmptyElement;
        while (hasContent && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                element = xml.LocalName;
            isFormula |= element == "f";
            if (element is "v" or "t")
                value += xml.NodeType == XmlNodeType.Text ? xml.Value : "";
        }
        return (isFormula, value);
    }

    private static XmlReader Open(ZipArchiveEntry part) =>
        XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true, CheckCharacters = false });

    private static XElement Load(ZipArchiveEntry part)
    {
        using XmlReader xml = Open(part);
        return XElement.Load(xml);
    }

    private static string Usual(string name) => UsualNamespaces.GetValueOrDefault(name, name);

    private void Rename(ZipArchiveEntry part, Stream into)
    {
        using XmlReader xml = Open(part);
        using var copy = XmlWriter.Create(into, new XmlWriterSettings { CheckCharacters = false });
        while (xml.Read())
        {
            file.CancellationToken.ThrowIfCancellationRequested();
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace)
                copy.WriteString(xml.Value);
            bool ends = xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement;
            if (xml.NodeType == XmlNodeType.Element)
                copy.WriteStartElement(xml.LocalName, Usual(xml.NamespaceURI));

            // The writer declares the namespaces that it needs.
            while (xml.NodeType is XmlNodeType.Element or XmlNodeType.Attribute && xml.MoveToNextAttribute())
            {
                if (xml.Prefix != "xmlns" && xml.Name != "xmlns")
                    copy.WriteAttributeString(xml.LocalName, Usual(xml.NamespaceURI), xml.Value);
            }
            if (ends)
                copy.WriteEndElement();
        }
    }

    private ZipArchiveEntry? Part(string path) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );

    private ZipArchiveEntry SheetPart(string sheetName)
    {
        XElement sheet = workbook
            .Descendants()
            .First(element => element.Name.LocalName == "sheet" && (string?)element.Attribute("name") == sheetName);
        string id = sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        XElement relation = Load(Part("xl/_rels/workbook.xml.rels")!)
            .Elements()
            .First(element => (string?)element.Attribute("Id") == id);
        string target = relation.Attribute("Target")!.Value;
        return Part(target.StartsWith('/') ? target[1..] : "xl/" + target) ?? throw new InvalidDataException();
    }

    private CaptureDataException NoWorkbook()
    {
        string what = "a zip archive, and not a workbook. Unpack it, and give the file inside.";
        if (Part("content.xml") is not null)
            what = ForeignFormats.OpenDocument;
        if (Part("xl/workbook.bin") is not null)
            what = "a binary workbook (.xlsb). Save it as .xlsx or CSV.";
        return new CaptureDataException($"{file.Origin.Source} is {what}");
    }
}
