using SkiaSharp;

namespace CaptureRecapture.Reports;

/// <summary>Paints a picture as PNG. It is the only code that needs Skia, and the command never calls it.</summary>
internal static class Png
{
    // So that it prints sharply.
    private const int Magnification = 2;

    // The package has a font of its own, since a container often has none.
    private static readonly SKTypeface OwnFont = SKTypeface.FromStream(
        typeof(Png).Assembly.GetManifestResourceStream("font.ttf")
    );

    private static readonly Lazy<SKTypeface[]> Installed = new(() =>
        [.. SKFontManager.Default.FontFamilies.Select(SKTypeface.FromFamilyName).OfType<SKTypeface>()]
    );

    public static byte[] Of(Picture picture)
    {
        using var bitmap = new SKBitmap(Magnification * picture.Width, Magnification * picture.Height);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColor.Parse(Colour.Paper.Hex));
        canvas.Scale(Magnification);
        foreach (Shape shape in picture.Shapes)
            Paint(canvas, shape);

        using SKData encoded = bitmap.Encode(SKEncodedImageFormat.Png, quality: 100);
        return encoded.ToArray();
    }

    private static void Paint(SKCanvas canvas, Shape shape)
    {
        SKColor colour = SKColor.Parse(shape.Colour.Hex).WithAlpha((byte)(byte.MaxValue * shape.Colour.Opacity));
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        switch (shape)
        {
            case Stroke stroke:
                Paint(canvas, stroke, paint);
                break;
            case Box box:
                canvas.DrawRect(SKRect.Create(Point(box.Corner), new((float)box.Width, (float)box.Height)), paint);
                break;
            case Dots dots:
                foreach (Pixel centre in dots.Centres)
                    canvas.DrawCircle(Point(centre), (float)dots.Diameter / 2, paint);
                break;
            case Label label:
                Paint(canvas, label, paint);
                break;
        }
    }

    private static void Paint(SKCanvas canvas, Stroke stroke, SKPaint paint)
    {
        using SKPathEffect dashes = SKPathEffect.CreateDash([Stroke.Dash, Stroke.Dash], phase: 0);
        paint.Style = SKPaintStyle.Stroke;
        paint.StrokeWidth = (float)stroke.Width;
        paint.StrokeJoin = SKStrokeJoin.Round;
        paint.PathEffect = stroke.IsDashed ? dashes : null;

        using var path = new SKPath();
        path.AddPoly(Array.ConvertAll(stroke.Points, Point), close: false);
        canvas.DrawPath(path, paint);
    }

    private static void Paint(SKCanvas canvas, Label label, SKPaint paint)
    {
        SKTextAlign alignment = label.Anchor switch
        {
            Anchor.Start => SKTextAlign.Left,
            Anchor.Middle => SKTextAlign.Center,
            _ => SKTextAlign.Right,
        };
        using var font = new SKFont(FontFor(label.Text), Lettering.Size) { Subpixel = true, LinearMetrics = true };
        canvas.Save();
        canvas.Translate(Point(label.At));
        canvas.RotateDegrees(label.IsTurned ? -90 : 0);
        canvas.DrawText(label.Text, 0, (float)Lettering.ToBaseline, alignment, font, paint);
        canvas.Restore();
    }

    private static SKTypeface FontFor(string text)
    {
        int LettersLacked(SKTypeface typeface)
        {
            using var font = new SKFont(typeface);
            return font.GetGlyphs(text).Count(glyph => glyph == 0);
        }

        return LettersLacked(OwnFont) == 0 ? OwnFont : Installed.Value.Prepend(OwnFont).MinBy(LettersLacked)!;
    }

    private static SKPoint Point(Pixel pixel) => new((float)pixel.X, (float)pixel.Y);
}
