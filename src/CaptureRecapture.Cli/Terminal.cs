namespace CaptureRecapture.Cli;

/// <summary>A command's surroundings. Results go to the output; progress and warnings go to the error stream.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    TextWriter Output,
    TextWriter Error,
    CancellationToken CancellationToken
)
{
    public const int UsualWidth = 80;

    /// <summary>Where progress is drawn, or null if the error stream is no screen, and so gets lines.</summary>
    public ProgressDisplay? Bar { get; init; }

    /// <summary>Gives the columns that the help may fill. Asking a console is slow, so only the help does.</summary>
    public Func<int> Width { get; init; } = () => UsualWidth;

    public void Warn(IEnumerable<AnalysisWarning> warnings)
    {
        foreach (AnalysisWarning warning in warnings)
            Error.WriteLine($"Warning: {Words.Plain(warning.ToString())}");
    }

    /// <summary>Does some work, and shows its progress if it takes long enough to need that.</summary>
    public T Track<T>(string label, Func<IProgress<double>?, T> work) =>
        Bar is null ? new ProgressLog(Error).Track(label, work) : Bar.Track(label, work);
}
