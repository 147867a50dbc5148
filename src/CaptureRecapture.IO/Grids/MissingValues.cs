namespace CaptureRecapture.IO;

/// <summary>The spellings of a missing value.</summary>
internal sealed class MissingValues(ReadOptions options)
{
    private readonly string[] extra = [.. options.MissingValues.Select(marker => marker.Trim())];

    // Not "Na" or "Nan", which are names.
    public bool Contains(ReadOnlySpan<char> cell)
    {
        foreach (string marker in extra)
        {
            if (cell.SequenceEqual(marker))
                return true;
        }

        return cell.Length <= 4
            && cell is "" or "." or "NA" or "na" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NAN";
    }
}
