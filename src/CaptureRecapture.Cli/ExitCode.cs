namespace CaptureRecapture.Cli;

/// <summary>What the process returns. Users' scripts rely on these.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 2;
    public const int NoEstimate = 3;
    public const int Interrupted = 130;
}
