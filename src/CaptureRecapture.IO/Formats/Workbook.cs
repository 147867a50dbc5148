using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace CaptureRecapture.IO;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    private const long LargestUnpacked = 2L << 30;

    // The reader asks the runtime for the code pages of old workbooks, and has no other way to be given them.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    // An .xlsx is a zip archive, and an .xls a compound file.
    public static bool Recognises(InputFile file) =>
        file.Head is [0x50, 0x4B, 0x03, 0x04, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static RecordTable Read(InputFile file, ReadRequest request)
    {
        try
        {
            CheckSize(file);
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                file.Rewind(),
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            (int index, string name) = ChooseSheet(book, file.Origin.Source, request);
            RowOrigin origin = file.Origin with { Unit = "row" };
            var source = new GridSource(
                () => new SheetCursor(book, index, origin.Source),
                origin,
                $"sheet {Show.Quote(name)}"
            )
            {
                RowsMayBeShort = true,
            };
            return new GridReader(source, request).Read();
        }
        catch (Exception error) when (error is not (CaptureDataException or OutOfMemoryException))
        {
            // A damaged workbook can make the reader throw almost anything.
            throw new CaptureDataException(
                $"{file.Origin.Source} cannot be read as an Excel workbook ({error.GetType().Name}). "
                    + "It may be damaged, protected by a password, or another kind of file.",
                error
            );
        }
    }

    private static void CheckSize(InputFile file)
    {
        if (file.Head is not [0x50, ..])
            return;
        using var zip = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
        double size = zip.Entries.Sum(entry => (double)entry.Length);
        if (size > LargestUnpacked)
        {
            throw new CaptureDataException(
                $"{file.Origin.Source} unpacks to {Show.Count(size)} bytes, over the limit of "
                    + $"{Show.Count(LargestUnpacked)}. Save the sheet as CSV."
            );
        }
    }

    private static (int Index, string Name) ChooseSheet(IExcelDataReader book, string source, ReadRequest request)
    {
        List<string> names = [];
        do names.Add(book.Name);
        while (book.NextResult());
        int chosen = request.Options.Sheet is { } sheet
            ? NamedSheet(names, sheet, source)
            : BestSheet(book, names, source, request);
        return (chosen, names[chosen]);
    }

    // A sheet may be named 2024, so a name comes before a number.
    private static int NamedSheet(List<string> names, string sheet, string source)
    {
        bool isNumber = int.TryParse(sheet, out int number) && number >= 1 && number <= names.Count;
        return isNumber && Names.IndexOf(names, sheet) < 0 ? number - 1 : Names.Require(names, sheet, "sheet", source);
    }

    // The only sheet with the most of the expected names.
    private static int BestSheet(IExcelDataReader book, List<string> names, string source, ReadRequest request)
    {
        const int Empty = -1;
        int Matches(int sheet) =>
            new SheetCursor(book, sheet, source)
                .Sample(0)
                .Select(row => request.Matches(row.Cells))
                .DefaultIfEmpty(Empty)
                .Max();

        int[] matches = Vectors.Generate(names.Count, Matches);
        int most = matches.Max();
        int[] best = Vectors.Positions(names.Count, sheet => matches[sheet] == most);
        if (best.Length > 1 && most != Empty)
        {
            throw new CaptureDataException(
                $"{source} has several sheets that could hold the data: "
                    + $"{Show.List(best.Select(index => names[index]))}. "
                    + $"Choose one with {OptionNames.Of("ReadOptions.Sheet")}."
            );
        }
        return best[0];
    }

    private sealed class SheetCursor : RowCursor
    {
        private readonly IExcelDataReader book;
        private readonly string?[] texts;

        public SheetCursor(IExcelDataReader book, int sheet, string source)
        {
            this.book = book;
            book.Reset();
            for (int skipped = 0; skipped < sheet; skipped++)
                book.NextResult();
            Count = book.FieldCount;
            if (Count > MostColumns)
            {
                throw new CaptureDataException(
                    $"{source} has {Show.Count(Count)} columns, over the limit of {Show.Count(MostColumns)}."
                );
            }
            texts = new string?[Count];
        }

        public override ReadOnlySpan<char> this[int column] =>
            texts[column] ??= Covariate.TextOf(book.GetValue(column))?.Trim() ?? "";

        public override double? Number(int column) =>
            book.GetValue(column) switch
            {
                double number => number,
                int whole => whole,
                _ => null,
            };

        protected override bool Advance()
        {
            Array.Clear(texts);
            Line++;
            return book.Read();
        }
    }
}
