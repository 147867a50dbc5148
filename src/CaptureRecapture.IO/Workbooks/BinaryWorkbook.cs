using System.Buffers.Binary;
using OpenMcdf;

namespace CaptureRecapture.IO;

/// <summary>
/// Finds the faulty cells of an .xls. Its stream is a run of records, each a type, a length and that many bytes
/// ([MS-XLS], section 2.3).
/// </summary>
internal static class BinaryWorkbook
{
    private const int Formula = 0x0006;
    private const int End = 0x000A;
    private const int Encryption = 0x002F;
    private const int Sheet = 0x0085;
    private const int TruthOrError = 0x0205;
    private const int Beginning = 0x0809;

    /// <param name="file">The workbook.</param>
    /// <param name="sheet">The sheet's position among those that have cells.</param>
    public static SheetFaults Faults(InputFile file, int sheet)
    {
        byte[] bytes = WorkbookStream(file);
        var faults = new SheetFaults();
        List<(int Type, ArraySegment<byte> Body)> globals = [.. Records(bytes, 0)];
        if (globals.Exists(record => record.Type == Encryption))
        {
            throw new CaptureDataException(
                $"{file.Origin.Source} is protected, which hides any errors in its cells. Save it as .xlsx or CSV."
            );
        }

        ArraySegment<byte> entry = globals
            .Where(record => record is { Type: Sheet, Body: [_, _, _, _, _, 0, ..] })
            .ElementAt(sheet)
            .Body;
        foreach ((int type, ArraySegment<byte> body) in Records(bytes, BinaryPrimitives.ReadInt32LittleEndian(entry)))
        {
            if (type is Formula or TruthOrError)
                Add(faults, type, body);
        }
        return faults.Finish();
    }

    private static void Add(SheetFaults faults, int type, ReadOnlySpan<byte> body)
    {
        // The row, the column and the format come first. A formula's value that ends in two full bytes is no number,
        // and starts with its kind: 2 for an error, and 3 for empty text, which is all that xlwt ever saves.
        int line = 1 + BinaryPrimitives.ReadUInt16LittleEndian(body);
        int column = BinaryPrimitives.ReadUInt16LittleEndian(body[2..]);
        ReadOnlySpan<byte> value = body[6..];
        if (type == TruthOrError && value[1] == 1)
            faults.AddError(line, column, ErrorText(value[0]));
        else if (type == Formula && value is [2, _, _, _, _, _, 0xFF, 0xFF, ..])
            faults.AddError(line, column, ErrorText(value[2]));
        else if (type == Formula)
            faults.AddCalculated(line, column, couldBePlaceholder: value is [3, _, _, _, _, _, 0xFF, 0xFF, ..]);
    }

    private static string ErrorText(byte code) =>
        code switch
        {
            0x00 => "#NULL!",
            0x07 => "#DIV/0!",
            0x17 => "#REF!",
            0x1D => "#NAME?",
            0x24 => "#NUM!",
            0x2A => "#N/A",
            _ => "#VALUE!",
        };

    private static byte[] WorkbookStream(InputFile file)
    {
        using var storage = RootStorage.Open(file.Rewind(), StorageModeFlags.LeaveOpen);
        using CfbStream stream = storage.OpenStream(storage.ContainsEntry("Workbook") ? "Workbook" : "Book");
        return InputFile.InMemory(stream, file.Origin.Source, file.CancellationToken).ToArray();
    }

    // The records from a beginning to its end. A chart within a sheet has a beginning and an end of its own.
    private static IEnumerable<(int Type, ArraySegment<byte> Body)> Records(byte[] bytes, int position)
    {
        int depth = 0;
        do
        {
            int type = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(position));
            int length = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(position + 2));
            depth += type == Beginning ? 1 : 0;
            depth -= type == End ? 1 : 0;
            if (depth == 1)
                yield return (type, new ArraySegment<byte>(bytes, position + 4, length));
            position += 4 + length;
        } while (depth > 0);
    }
}
