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
            return new GridReader(
                new GridSource(() => new SheetCursor(book, index, origin.Source), origin, $"sheet {Show.Quote(name)}")
                {
                    RowsMayBeShort = true,
                },
                request
            ).Read();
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
        if (zip.Entries.Sum(entry => (double)entry.Length) is var size && size > LargestUnpacked)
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
        if (request.Options.Sheet is { } sheet)
        {
            int chosen =
                Names.IndexOf(names, sheet) < 0
                && int.TryParse(sheet, out int number)
                && number >= 1
                && number <= names.Count
                    ? number - 1
                    : Names.Require(names, sheet, "sheet", source);
            return (chosen, names[chosen]);
        }

        // An empty sheet scores −1.
        int[] scores =
        [
            .. names.Select(
                (_, index) =>
                    new SheetCursor(book, index, source)
                        .Sample(0)
                        .Select(row => request.Matches(row.Cells))
                        .DefaultIfEmpty(-1)
                        .Max()
            ),
        ];
        int[] best = [.. Enumerable.Range(0, names.Count).Where(index => scores[index] == scores.Max())];
        return best.Length == 1 || scores.Max() < 0
            ? (best[0], names[best[0]])
            : throw new CaptureDataException(
                $"{source} has several sheets that could hold the data: "
                    + $"{Show.List(best.Select(index => names[index]))}. Choose one as Sheet (--sheet)."
            );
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
            Count =
                book.FieldCount <= MostColumns
                    ? book.FieldCount
                    : throw new CaptureDataException(
                        $"{source} has {Show.Count(book.FieldCount)} columns, over the limit of "
                            + $"{Show.Count(MostColumns)}."
                    );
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
