using System.Runtime.ExceptionServices;

namespace CaptureRecapture;

/// <summary>The one parallel loop. Results never depend on which worker took which item.</summary>
internal static class Workers
{
    private const int MostWorkers = 256;
    private const int ProgressReports = 200;

    // Only the outermost loop goes parallel: a fit inside a replicate inside a study stays on its thread.
    [ThreadStatic]
    private static bool busy;

    /// <summary>How many workers a loop started here would use.</summary>
    public static int Available(int? threads) =>
        busy ? 1 : Math.Min(threads ?? Environment.ProcessorCount, MostWorkers);

    /// <summary>
    /// Runs items 0 to count − 1. Each worker calls <paramref name="start"/> once, with its number, to get its loop
    /// body.
    /// </summary>
    public static void For(
        int count,
        int? threads,
        Func<int, Action<int>> start,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        int lastTaken = -1;
        int done = 0;
        int reported = 0;
        int step = Math.Max(1, count / ProgressReports);
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void ReportOneDone()
        {
            int now = Interlocked.Increment(ref done);

            // The first few are reported too, so that the length of a long loop can be told early.
            bool isEarly = now < step && int.IsPow2(now);
            if (now % step != 0 && now != count && !isEarly)
                return;

            // Workers can arrive here out of order, and progress must not go back.
            lock (gate)
            {
                reported = Math.Max(reported, now);
                progress!.Report((double)reported / count);
            }
        }

        void Work(int worker)
        {
            bool wasBusy = busy;

            // A lone item leaves the threads to the loops inside it, unless the limit is one thread.
            busy = wasBusy || count > 1 || threads == 1;
            try
            {
                Action<int>? body = null;
                while (failure is null)
                {
                    int item = Interlocked.Increment(ref lastTaken);
                    if (item >= count)
                        break;
                    cancellationToken.ThrowIfCancellationRequested();
                    body ??= start(worker);
                    body(item);
                    if (progress is not null)
                        ReportOneDone();
                }
            }
            catch (Exception error)
            {
                // The first failure is thrown as it is, not wrapped in an AggregateException.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
            finally
            {
                busy = wasBusy;
            }
        }

        int workers = Math.Min(count, Available(threads));
        if (workers > 1)
            Parallel.For(0, workers, Work);
        else
            Work(0);
        failure?.Throw();
    }

    /// <summary>Maps a stage's progress onto its share of the whole.</summary>
    public static IProgress<double>? Stage(IProgress<double>? whole, double from, double to) =>
        whole is null ? null : new StageProgress(whole, from, to);

    /// <summary>Divides some progress equally among parts that may run at once.</summary>
    public static IProgress<double>?[] Parts(IProgress<double>? whole, int count)
    {
        if (whole is null)
            return new IProgress<double>?[count];
        var sum = new ProgressSum(whole, count);
        return Vectors.Generate<IProgress<double>?>(count, _ => new PartProgress(sum));
    }

    private sealed class ProgressSum(IProgress<double> whole, int parts)
    {
        // Whole units add up exactly, so the parts end at 1.
        private const double UnitsInPart = 1 << 24;

        private readonly Lock gate = new();
        private long units;

        public void Advance(ref long unitsOfPart, double share)
        {
            lock (gate)
            {
                long gain = (long)(share * UnitsInPart) - unitsOfPart;
                if (gain <= 0)
                    return;
                unitsOfPart += gain;
                units += gain;
                whole.Report(units / (UnitsInPart * parts));
            }
        }
    }

    private sealed class PartProgress(ProgressSum sum) : IProgress<double>
    {
        private long units;

        public void Report(double value) => sum.Advance(ref units, value);
    }

    private sealed class StageProgress(IProgress<double> whole, double from, double to) : IProgress<double>
    {
        public void Report(double value) => whole.Report(value == 1 ? to : from + (value * (to - from)));
    }
}
