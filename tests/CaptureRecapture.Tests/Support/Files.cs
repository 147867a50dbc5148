using System.Text;

namespace CaptureRecapture.Tests;

/// <summary>Reads small files that a test spells out.</summary>
internal static class Files
{
    public static CaptureLayout AB { get; } = new() { Lists = ["a", "b"] };

    public static string Fixture(params string[] parts) =>
        Path.Combine([Paths.Root, "tests", "CaptureRecapture.Tests", "IO", "Files", .. parts]);

    /// <summary>Text whose lines are separated by bars.</summary>
    public static CaptureData Read(string lines, CaptureLayout layout = null, ReadOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(lines.Replace('|', '\n')), layout, options);

    public static CaptureData Read(byte[] bytes, CaptureLayout layout = null, ReadOptions options = null) =>
        CaptureFile.Read(new MemoryStream(bytes), layout ?? AB, options);

    /// <summary>Every row's history, separated by spaces.</summary>
    public static string Shown(this CaptureData data) => string.Join(' ', data.Histories.Select(data.HistoryText));

    /// <summary>A column's text in every row, separated by spaces, with _ for a missing value.</summary>
    public static string Shown(this CaptureData data, string column) =>
        string.Join(
            ' ',
            Enumerable.Range(0, data.RowCount).Select(row => data.GetCovariate(column).TextAt(row) ?? "_")
        );

    public static void ShouldRefuse(Func<object> read, string message) =>
        read.Should().Throw<CaptureDataException>().WithMessage($"*{message}*");
}
