namespace CaptureRecapture;

/// <summary>What an input is known by, so that no output replaces it.</summary>
/// <param name="Path">Its full path; or null for a stream, which is known by its content.</param>
/// <param name="Length">A stream's length.</param>
/// <param name="Hash">A stream's SHA-256.</param>
internal sealed record InputMark(string? Path, long Length = 0, byte[]? Hash = null);
