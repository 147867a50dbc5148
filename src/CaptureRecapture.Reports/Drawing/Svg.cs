using System.Diagnostics;
using System.Xml.Linq;

namespace CaptureRecapture.Reports;

/// <summary>Writes a picture as SVG. Its text stays text, in any script, for the viewer to set.</summary>
internal static class Svg
{
    // These all have the widths that the layout assumes.
    private const string Fonts = "Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static string Of(Picture picture)
    {
        XElement root = Element(
            "svg",
            ("width", picture.Width),
            ("height", picture.Height),
            ("viewBox", $"0 0 {picture.Width} {picture.Height}"),
            ("font-family", Fonts),
            ("font-size", Lettering.Size)
        );
        root.Add(Of(new Box(default, picture.Width, picture.Height, Colour.Paper)));
        root.Add(picture.Shapes.Select(Of));
        return root.ToString();
    }

    private static XElement Of(Shape shape)
    {
        XElement element = shape switch
        {
            Stroke stroke => Of(stroke),
            Box box => Of(box),
            Dots dots => Of(dots),
            Label label => Of(label),
            _ => throw new UnreachableException(),
        };
        if (shape.Colour.Opacity < 1)
            element.SetAttributeValue("opacity", shape.Colour.Opacity);
        return element;
    }

    private static XElement Of(Stroke stroke) =>
        Element(
            "polyline",
            ("points", string.Join(' ', stroke.Points.Select(Text))),
            ("fill", "none"),
            ("stroke", stroke.Colour.Hex),
            ("stroke-width", stroke.Width),
            ("stroke-linejoin", "round"),
            ("stroke-dasharray", stroke.IsDashed ? Stroke.Dash : null)
        );

    private static XElement Of(Box box) =>
        Element(
            "rect",
            ("x", Text(box.Corner.X)),
            ("y", Text(box.Corner.Y)),
            ("width", Text(box.Width)),
            ("height", Text(box.Height)),
            ("fill", box.Colour.Hex)
        );

    // A stroke with round ends and next to no length is a dot, in a third of the bytes of a circle.
    private static XElement Of(Dots dots) =>
        Element(
            "path",
            ("d", string.Concat(dots.Centres.Select(centre => $"M{Text(centre)}h.01").Distinct())),
            ("stroke", dots.Colour.Hex),
            ("stroke-width", Text(dots.Diameter)),
            ("stroke-linecap", "round")
        );

    private static XElement Of(Label label)
    {
        XElement element = Element(
            "text",
            ("x", Text(label.At.X)),
            ("y", Text(label.At.Y + Lettering.ToBaseline)),
            ("text-anchor", Show.Kebab(label.Anchor)),
            ("fill", label.Colour.Hex),
            ("transform", label.IsTurned ? $"rotate(-90,{Text(label.At)})" : null)
        );
        element.Value = label.Text;
        return element;
    }

    // An attribute with no value is left out.
    private static XElement Element(string name, params (string Name, object? Value)[] attributes)
    {
        var element = new XElement(Namespace + name);
        foreach ((string attribute, object? value) in attributes)
            element.SetAttributeValue(attribute, value);
        return element;
    }

    private static string Text(Pixel pixel) => $"{Text(pixel.X)},{Text(pixel.Y)}";

    private static string Text(double number) => Show.Number(number, "0.#");
}
