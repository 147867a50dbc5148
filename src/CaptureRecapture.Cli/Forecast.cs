namespace CaptureRecapture.Cli;

/// <summary>Works out how long some work has left, and decides when that is worth a line in a log.</summary>
internal sealed class Forecast(string label)
{
    private const double LongSeconds = 60;

    // The rate is measured over at least this long, so that the start of a run does not decide it.
    private const double LeastSeconds = 2;

    // Lines come this often at first, and then after each tenth of the time so far, so that a day's log stays short.
    private const double QuietSeconds = 20;
    private const double QuietShare = 0.1;

    private readonly List<(double Seconds, double Done)> advances = [];
    private double lastLine;
    private bool hasWarned;

    /// <summary>The line to write at some time, if any. It is called about every second.</summary>
    public string? LineAt(TimeSpan elapsed, double done)
    {
        double seconds = elapsed.TotalSeconds;
        if (done > advances.LastOrDefault().Done)
            advances.Add((seconds, done));

        double? left = SecondsLeft(seconds, done);
        bool isNews = !hasWarned && seconds + left > LongSeconds && left > QuietSeconds;
        if (!isNews && seconds - lastLine < Math.Max(QuietSeconds, QuietShare * seconds))
            return null;

        hasWarned |= isNews;
        lastLine = seconds;
        string ahead = left is { } more ? $"; about {InWords(more)} to go" : "";
        return $"caprec: {label}: {Math.Floor(100 * done):0}% done after {InWords(seconds)}{ahead}.";
    }

    private static string InWords(double seconds) =>
        seconds switch
        {
            < 100 => $"{Math.Ceiling(seconds):0} s",
            < 100 * 60 => $"{seconds / 60:0} minutes",
            _ => $"{seconds / 3600:0} hours",
        };

    // Stages differ in speed, and work that a state holds takes no time, so only the later half of the time counts.
    private double? SecondsLeft(double seconds, double done)
    {
        int from = Math.Max(0, advances.FindLastIndex(advance => advance.Seconds <= seconds / 2));
        if (from >= advances.Count - 1 || advances[^1].Seconds - advances[from].Seconds < LeastSeconds)
            return null;
        double rate = (done - advances[from].Done) / (advances[^1].Seconds - advances[from].Seconds);
        return (1 - done) / rate;
    }
}
