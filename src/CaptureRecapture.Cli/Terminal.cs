using Spectre.Console;

namespace CaptureRecapture.Cli;

/// <summary>A command's surroundings. Results go to the output; progress and warnings go to the error stream.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput,
    TextWriter Output,
    TextWriter Error,
    bool ShowsProgress,
    CancellationToken CancellationToken
)
{
    public void Warn(IEnumerable<AnalysisWarning> warnings)
    {
        foreach (AnalysisWarning warning in warnings)
            Error.WriteLine($"Warning: {Show.Plain(warning.ToString())}");
    }

    /// <summary>Does some work, with a progress bar if it takes long enough to need one.</summary>
    public T Track<T>(string label, Func<IProgress<double>?, T> work)
    {
        if (!ShowsProgress)
            return work(null);
        var progress = new Latest();
        Task<T> task = Task.Factory.StartNew(
            () => work(progress),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([task], 400) < 0)
            Draw(label, progress, task);
        return task.GetAwaiter().GetResult();
    }

    private void Draw(string label, Latest progress, Task task) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(label, maxValue: 1);
                do
                {
                    bar.Value = progress.Value;
                    bar.IsIndeterminate = progress.Value == 0;
                } while (Task.WaitAny([task], 100) < 0);
            });

    private sealed class Latest : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }
}
