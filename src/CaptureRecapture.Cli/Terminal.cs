namespace CaptureRecapture.Cli;

/// <summary>A command's surroundings. Results go to the output; progress and warnings go to the error stream.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    TextWriter Output,
    TextWriter Error,
    CancellationToken CancellationToken
)
{
    /// <summary>Where progress is shown, or null if nobody is watching.</summary>
    public ProgressDisplay? Bar { get; init; }

    public void Warn(IEnumerable<AnalysisWarning> warnings)
    {
        foreach (AnalysisWarning warning in warnings)
            Error.WriteLine($"Warning: {Words.Plain(warning.ToString())}");
    }

    /// <summary>Does some work, with a progress bar if it takes long enough to need one.</summary>
    public T Track<T>(string label, Func<IProgress<double>?, T> work) =>
        Bar is null ? work(null) : Bar.Track(label, work);
}
