namespace CaptureRecapture;

/// <summary>A map of unit-square segments, numbered row by row.</summary>
internal sealed record SegmentGrid(int Width, int Height)
{
    /// <summary>
    /// The segments that share some area with a disc, in order. Land beyond the map's edge belongs to none.
    /// </summary>
    public IEnumerable<int> Touched(double x, double y, double area)
    {
        double radius = Math.Sqrt(area / Math.PI);
        for (int row = Math.Max(0, (int)Math.Floor(y - radius)); row < Math.Min(Height, y + radius); row++)
        {
            for (int column = Math.Max(0, (int)Math.Floor(x - radius)); column < Math.Min(Width, x + radius); column++)
            {
                double nearestX = Math.Clamp(x, column, column + 1);
                double nearestY = Math.Clamp(y, row, row + 1);
                if (double.Hypot(x - nearestX, y - nearestY) < radius)
                    yield return (row * Width) + column;
            }
        }
    }
}
