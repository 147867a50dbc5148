using System.Text;
using ExcelDataReader;

namespace CaptureRecapture.IO;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    // The reader asks the runtime for the code pages of old workbooks, and has no other way to be given them.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognises(InputFile file) => IsZip(file) || IsCompound(file);

    public static RecordTable Read(InputFile file, ReadRequest request)
    {
        try
        {
            using OpenXmlPackage? package = IsZip(file) ? new OpenXmlPackage(file) : null;
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                package?.Usual() ?? file.Rewind(),
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            var sheet = new SheetChoice(book, file, request);
            SheetFaults faults = package?.Faults(sheet.Name) ?? OldFaults(file, sheet.Index);

            RowCursor Open() =>
                WithinLimit(
                    new SheetCursor(book, sheet.Index, faults, file.CancellationToken),
                    sheet.Name,
                    file.Origin.Source
                );
            var source = new GridSource(Open, file.Origin with { Unit = "row" }, $"sheet {Show.Quote(sheet.Name)}")
            {
                IsSheet = true,
            };
            return new GridReader(source, request).Read();
        }
        catch (Exception error) when (error is not (CaptureDataException or OperationCanceledException))
        {
            // A damaged workbook can make the reader throw almost anything.
            throw new CaptureDataException(
                $"{file.Origin.Source} cannot be read as an Excel workbook ({error.GetType().Name}). "
                    + "It may be damaged, protected by a password, or another kind of file.",
                error
            );
        }
    }

    // An .xlsx is a zip archive, and an .xls a compound file.
    private static bool IsZip(InputFile file) => file.Head is [0x50, 0x4B, 0x03, 0x04, ..];

    private static bool IsCompound(InputFile file) => file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    // Workbooks from before 1993 are bare records, of other types.
    private static SheetFaults OldFaults(InputFile file, int sheet) =>
        IsCompound(file) ? BinaryWorkbook.Faults(file, sheet) : new SheetFaults();

    private static SheetCursor WithinLimit(SheetCursor cursor, string sheet, string source)
    {
        if (cursor.Width > RowCursor.MostColumns)
        {
            throw new CaptureDataException(
                $"Sheet {Show.Quote(sheet)} of {source} has a cell in column {CellNames.Letters(cursor.Width - 1)}, "
                    + $"over the limit of {Show.Count(RowCursor.MostColumns)} columns. "
                    + "Delete the columns to the right of the table."
            );
        }
        return cursor;
    }
}
