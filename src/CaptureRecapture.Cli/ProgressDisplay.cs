using Spectre.Console;

namespace CaptureRecapture.Cli;

/// <summary>Draws a progress bar while some work runs on another thread.</summary>
internal sealed class ProgressDisplay(TextWriter screen)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    /// <summary>Work that ends sooner than this gets no bar, which spares a short run the time to load one.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMilliseconds(400);

    /// <summary>Whether to take the screen for a terminal that can redraw a line, without asking it.</summary>
    public bool AssumesTerminal { get; init; }

    public T Track<T>(string label, Func<IProgress<double>?, T> work)
    {
        var progress = new LatestProgress();
        Task<T> task = Task.Factory.StartNew(
            () => work(progress),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        bool wasQuick = Delay > TimeSpan.Zero && EndsWithin(task, Delay);
        if (!wasQuick)
            Draw(label, progress, task);
        return task.GetAwaiter().GetResult();
    }

    // Unlike Task.Wait, this does not throw the task's exception.
    private static bool EndsWithin(Task task, TimeSpan time) => Task.WaitAny([task], time) >= 0;

    private void Draw(string label, LatestProgress progress, Task task)
    {
        void Follow(ProgressContext context)
        {
            ProgressTask bar = context.AddTask(label, maxValue: 1);
            do
            {
                bar.Value = progress.Value;
                bar.IsIndeterminate = progress.Value == 0;
                context.Refresh();
            } while (!EndsWithin(task, Refresh));
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(screen) });
        if (AssumesTerminal)
        {
            console.Profile.Capabilities.Ansi = true;
            console.Profile.Capabilities.Interactive = true;
        }

        ProgressColumn[] columns =
        [
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new PercentageColumn(),
            new RemainingTimeColumn(),
        ];

        // Spectre's own thread for refreshing can outlive the bar, and draw it again after the result.
        console.Progress().AutoRefresh(false).AutoClear(true).Columns(columns).Start(Follow);
    }
}
