using ExcelDataReader;

namespace CaptureRecapture.IO;

/// <summary>Chooses the sheet to read. A hidden one, which is often an old version, is used only when named.</summary>
internal sealed class SheetChoice
{
    private const int Empty = -1;

    // A header is not sought further down, so that a stray cell at the foot of another sheet costs no time.
    private const int LinesExamined = 1000;

    private readonly IExcelDataReader book;
    private readonly InputFile file;
    private readonly ReadRequest request;
    private readonly List<string> names = [];
    private readonly List<bool> hidden = [];

    public SheetChoice(IExcelDataReader book, InputFile file, ReadRequest request)
    {
        this.book = book;
        this.file = file;
        this.request = request;
        do
        {
            names.Add(book.Name);
            hidden.Add(book.VisibleState is "hidden" or "veryhidden");
        } while (book.NextResult());
        Index = request.Options.Sheet is { } sheet ? Named(sheet) : Best();
    }

    public int Index { get; }

    public string Name => names[Index];

    private string Source => file.Origin.Source;

    // A sheet may be named 2024, so a name comes before a number.
    private int Named(string sheet)
    {
        bool isNumber = int.TryParse(sheet, out int number) && number >= 1 && number <= names.Count;
        if (!isNumber || Names.IndexOf(names, sheet) >= 0)
            return Names.Require(names, sheet, "sheet", Source);
        if (hidden[number - 1])
        {
            throw new CaptureDataException(
                $"Sheet {number} of {Source} is hidden. Give a sheet by its name; they are {Show.List(names)}."
            );
        }
        return number - 1;
    }

    // The only visible sheet with the most of the expected names.
    private int Best()
    {
        int[] matches = Vectors.Generate(names.Count, Matches);
        int most = matches.Where((_, sheet) => !hidden[sheet]).DefaultIfEmpty(Empty).Max();
        if (matches.Max() > most)
        {
            string name = names[Array.IndexOf(matches, matches.Max())];
            throw new CaptureDataException(
                $"The sheet of {Source} that could hold the data, {Show.Quote(name)}, is hidden. To use it, give "
                    + $"{OptionNames.Setting("ReadOptions.Sheet", name)}; otherwise check the columns' names."
            );
        }

        int[] best = Vectors.Positions(names.Count, sheet => !hidden[sheet] && matches[sheet] == most);
        if (best.Length > 1 && most != Empty)
        {
            throw new CaptureDataException(
                $"{Source} has several sheets that could hold the data: "
                    + $"{Show.List(best.Select(index => names[index]))}. "
                    + $"Choose one with {OptionNames.Of("ReadOptions.Sheet")}."
            );
        }
        return best.FirstOrDefault();
    }

    private int Matches(int sheet)
    {
        using var cursor = new SheetCursor(book, sheet, new SheetFaults(), file.CancellationToken)
        {
            LastLine = LinesExamined,
        };
        return cursor.Sample(0).Select(row => request.Matches(row.Cells)).DefaultIfEmpty(Empty).Max();
    }
}
