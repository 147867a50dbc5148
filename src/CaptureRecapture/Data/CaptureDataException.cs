namespace CaptureRecapture;

/// <summary>
/// The data cannot be used as asked. The message names the file, row, column or value, and the remedy.
/// </summary>
public sealed class CaptureDataException : ArgumentException
{
    internal CaptureDataException(string message, Exception? cause = null)
        : base(message, cause) { }
}
