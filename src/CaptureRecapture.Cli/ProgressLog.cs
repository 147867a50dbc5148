using System.Diagnostics;

namespace CaptureRecapture.Cli;

/// <summary>Writes a line of progress now and then, for work whose messages go to a file or a pipe.</summary>
internal sealed class ProgressLog(TextWriter log)
{
    /// <summary>Does some work, and looks at its progress every second.</summary>
    public T Track<T>(string label, Func<IProgress<double>?, T> work)
    {
        var progress = new LatestProgress();
        var forecast = new Forecast(label);
        long start = Stopwatch.GetTimestamp();
        var gate = new Lock();
        bool hasEnded = false;

        void Look()
        {
            lock (gate)
            {
                if (!hasEnded && forecast.LineAt(Stopwatch.GetElapsedTime(start), progress.Value) is { } line)
                    log.WriteLine(line);
            }
        }

        // A timer's callback would wait behind the workers in the thread pool.
        var watcher = new Thread(() =>
        {
            while (!Volatile.Read(ref hasEnded))
            {
                Thread.Sleep(1000);
                Look();
            }
        })
        {
            IsBackground = true,
        };
        watcher.Start();
        try
        {
            return work(progress);
        }
        finally
        {
            lock (gate)
                hasEnded = true;
        }
    }
}
