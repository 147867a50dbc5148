using System.Net;
using System.Text;

namespace CaptureRecapture.Reports;

/// <summary>
/// Builds a page. Every method takes plain text and encodes it, so nothing from the data can become markup.
/// </summary>
internal sealed class Html
{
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

    public void Warning(AnalysisWarning warning)
    {
        Open("div", "warning");
        Paragraph(warning.Message);
        if (warning.Advice.Length > 0)
            Paragraph(warning.Advice, "advice");
        Close("div");
    }

    /// <summary>The first row is the header.</summary>
    public void Table(string[][] rows)
    {
        Open("table");
        Open("thead");
        Row("th", rows[0].Select(cell => cell.TrimEnd(':')));
        Close("thead");
        Open("tbody");
        foreach (string[] row in rows.Skip(1))
            Row("td", row);
        Close("tbody");
        Close("table");
    }

    // As an image, an SVG can run no script and its ids cannot clash with another's.
    public void Figure(Chart chart)
    {
        string title = WebUtility.HtmlEncode(chart.Title);
        string image = Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg()));
        Open("figure");
        Heading(chart.Title, 3);
        body.Append("<img alt=\"")
            .Append(title)
            .Append("\" src=\"data:image/svg+xml;base64,")
            .Append(image)
            .Append("\">\n");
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
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            {body}</body>
            </html>

            """;
    }

    private void Row(string tag, IEnumerable<string> cells)
    {
        Open("tr");
        foreach (string cell in cells)
            Element(tag, cell);
        Close("tr");
    }

    private void Element(string tag, string text, string? style = null)
    {
        Open(tag, style);
        body.Append(WebUtility.HtmlEncode(Show.Lines(text.Split('\n'))));
        Close(tag);
    }

    private void Open(string tag, string? style = null) =>
        body.Append(style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">");

    private void Close(string tag) => body.Append("</").Append(tag).Append(">\n");
}
