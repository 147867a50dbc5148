using System.Net;
using System.Text;

namespace CaptureRecapture.Reports;

/// <summary>
/// Builds a page. Every method takes plain text and encodes it, so nothing from the data can become markup.
/// </summary>
internal sealed class Html
{
    private readonly StringBuilder body = new();

    public Html Heading(string text, int rank = 2) => Element($"h{rank}", text);

    public Html Paragraph(string text, string? style = null) => Element("p", text, style);

    public Html Preformatted(string text) => Element("pre", text);

    public Html Items(IEnumerable<string> items) =>
        Within("ul", () => items.ToList().ForEach(item => Element("li", item)));

    public Html Warning(AnalysisWarning warning) => Within("div class=\"warning\"", () =>
        {
            Paragraph(warning.Message);
            if (warning.Advice.Length > 0)
                Paragraph(warning.Advice, "advice");
        });

    /// <summary>The first row is the header.</summary>
    public Html Table(IEnumerable<string[]> rows) => Within("table", () =>
        {
            Within("thead", () => Row("th", [.. rows.First().Select(cell => cell.TrimEnd(':'))]));
            Within("tbody", () => rows.Skip(1).ToList().ForEach(row => Row("td", row)));
        });

    // As an image, an SVG can run no script and its ids cannot clash with another's.
    public Html Figure(Chart chart) => Within("figure", () =>
        {
            Heading(chart.Title, 3);
            body.Append("<img alt=\"")
                .Append(WebUtility.HtmlEncode(chart.Title))
                .Append("\" src=\"data:image/svg+xml;base64,")
                .Append(Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg())))
                .Append("\">\n");
            Element("figcaption", chart.Caption);
        });

    public string Page(string title)
    {
        using var style = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            {body}</body>
            </html>

            """;
    }

    private void Row(string tag, string[] cells) =>
        Within("tr", () => Array.ForEach(cells, cell => Element(tag, cell)));

    private Html Element(string tag, string text, string? style = null) =>
        Within(style is null ? tag : $"{tag} class=\"{style}\"", () =>
            body.Append(WebUtility.HtmlEncode(string.Join('\n', text.Split('\n').Select(Show.Plain))))
        );

    private Html Within(string opening, Action content)
    {
        body.Append('<').Append(opening).Append('>');
        content();
        body.Append("</").Append(opening.Split(' ')[0]).Append(">\n");
        return this;
    }
}
