using System.Net;
using System.Text;

namespace CaptureRecapture.Reports;

/// <summary>
/// Builds a page. Every method takes plain text and encodes it, so nothing from the data can become markup.
/// </summary>
internal sealed class Html
{
    private const int MostColumnsOnAPhone = 2;

    // Below this, a desktop's chart would shrink its text to under 11 pixels.
    private const string Phone = "screen and (max-width: 680px)";

    // A longer cell is words, and not a number or an interval.
    private const int LongestUnbrokenCell = 24;

    private readonly StringBuilder body = new();

    public void Heading(string text, int rank = 2) => Element($"h{rank}", text);

    public void Paragraph(string text, string? style = null) => Element("p", text, style);

    public void Preformatted(string text) => Element("pre", text);

    public void Items(IEnumerable<string> items)
    {
        Open("ul");
        foreach (string item in items)
            Element("li", item);
        Close("ul");
    }

    /// <summary>Sets some content apart, in one of the style sheet's boxes.</summary>
    public void Box(string style, Action addContent)
    {
        Open("div", style);
        addContent();
        Close("div");
    }

    /// <summary>
    /// The first row is the header. Each cell carries its column's name too, so that on a narrow screen the rows of a
    /// wide table can become small blocks.
    /// </summary>
    public void Table(string[][] rows, string? note = null)
    {
        string[] header = Array.ConvertAll(rows[0], cell => cell.TrimEnd(':'));
        Open("div", "table");
        Open("table", header.Length > MostColumnsOnAPhone ? "wide" : null);
        Open("thead");
        Open("tr");
        foreach (string name in header)
            Element("th", name);
        Close("tr");
        Close("thead");
        Open("tbody");
        foreach (string[] row in rows.Skip(1))
            Row(header, row);
        Close("tbody");
        Close("table");
        Close("div");
        if (note is not null)
            Paragraph(note, "note");
    }

    // As an image, an SVG can run no script. A phone gets a layout of its own, so that the text does not shrink.
    public void Figure(Chart chart)
    {
        string Image(int width) =>
            "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(Svg.Of(chart.LayOut(width))));

        Open("figure");
        Heading(chart.Title, 3);
        Open("picture");
        Markup($"""<source media="{Phone}" srcset="{Image(Chart.Narrow)}">""");
        Markup($"""<img alt="{Encode(chart.Title)}" src="{Image(Chart.Wide)}">""");
        Close("picture");
        Element("figcaption", chart.Caption);
        Close("figure");
    }

    public string Page(string title)
    {
        const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
        using var style = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{Encode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            {body}</body>
            </html>

            """;
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(Show.Lines(text.Split('\n')));

    private void Row(string[] header, string[] cells)
    {
        Open("tr");
        foreach ((string name, string cell) in header.Zip(cells))
        {
            string style = cell.Length > LongestUnbrokenCell ? " class=\"long\"" : "";
            Markup($"""<td data-name="{Encode(name)}"{style}>{Encode(cell)}</td>""");
        }
        Close("tr");
    }

    // Any text in it must have been encoded.
    private void Markup(string markup) => body.Append(markup).Append('\n');

    private void Element(string tag, string text, string? style = null)
    {
        Open(tag, style);
        body.Append(Encode(text));
        Close(tag);
    }

    private void Open(string tag, string? style = null) =>
        body.Append(style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">");

    private void Close(string tag) => body.Append("</").Append(tag).Append(">\n");
}
