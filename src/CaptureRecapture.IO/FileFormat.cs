namespace CaptureRecapture.IO;

/// <summary>The kinds of file that can be read.</summary>
public enum FileFormat
{
    /// <summary>Text with commas, semicolons, tabs, bars or spaces between the cells.</summary>
    Delimited,

    /// <summary>An Excel workbook, .xlsx or .xls.</summary>
    Excel,

    /// <summary>Encounter histories for program MARK, .inp.</summary>
    Mark,

    /// <summary>An Apache Parquet file.</summary>
    Parquet,
}
