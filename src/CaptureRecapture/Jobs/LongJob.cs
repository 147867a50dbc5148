namespace CaptureRecapture;

/// <summary>
/// The long job that the current work is part of: where it keeps finished pieces, and which share of them is this
/// process's. With no job, each method here just does the work.
/// </summary>
/// <param name="Folder">Where pieces are kept.</param>
/// <param name="Shard">This process's share of the work at this depth.</param>
/// <param name="MostPieces">The most pieces that a loop at this depth is cut into.</param>
internal sealed record LongJob(StateFolder Folder, Shard Shard, int MostPieces = LongJob.UsualPieces)
{
    // As many as the tasks that Slurm allows an array by default.
    private const int UsualPieces = 1000;

    // Models nest, users' own among them, so the job follows the work as the current culture does.
    private static readonly AsyncLocal<LongJob?> Current = new();

    /// <summary>Whether there is a job, and all the work at this depth is this process's.</summary>
    public static bool IsKeepingWhole => Current.Value?.Shard.Count == 1;

    /// <summary>Does some work as part of a job, or of none.</summary>
    public static T Run<T>(LongJob? job, Func<T> work)
    {
        LongJob? outer = Current.Value;
        Current.Value = job;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <inheritdoc cref="Run{T}"/>
    public static void Run(LongJob? job, Action work) => Run(job, () =>
        {
            work();
            return true;
        });

    /// <summary>Does all of some work, whatever this process's share, because what follows needs its result.</summary>
    public static T Whole<T>(Func<T> work) =>
        Current.Value is { } job ? Run(job with { Shard = Shard.Whole }, work) : work();

    /// <summary>
    /// A parallel loop whose items may keep pieces of their own, and report their own progress. Items that are left to
    /// other shards are not run.
    /// </summary>
    public static void Share(
        int count,
        int? threads,
        Action<int, IProgress<double>?> body,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        LongJob? job = Current.Value;
        int[] own = job?.OwnItems(count) ?? [.. Enumerable.Range(0, count)];
        IProgress<double>?[] parts = Workers.Parts(progress, own.Length);
        void RunOne(int i)
        {
            Run(job?.Within(own[i], count), () => body(own[i], parts[i]));
            parts[i]?.Report(1);
        }

        Workers.For(own.Length, threads, _ => RunOne, null, cancellationToken);
    }

    /// <summary>
    /// <see cref="Workers.For"/>, for items whose results are kept, several to a piece. Items that are left to other
    /// shards are neither run nor read.
    /// </summary>
    public static void For(
        int count,
        int? threads,
        Func<int, Action<int>> start,
        KeptItems items,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        if (Current.Value is not { } job)
        {
            Workers.For(count, threads, start, progress, cancellationToken);
            return;
        }

        string name = items.Name();
        int pieces = Math.Min(count, job.MostPieces);
        int[] own = job.OwnItems(pieces);

        Action<int> StartWorker(int worker)
        {
            // A worker that finds all its pieces done needs no workspace.
            var body = new Lazy<Action<int>>(() => start(worker));
            void RunItem(int item)
            {
                cancellationToken.ThrowIfCancellationRequested();
                body.Value(item);
            }

            return i =>
            {
                int first = (int)((long)count * own[i] / pieces);
                int end = (int)((long)count * (own[i] + 1) / pieces);
                int[] members = [.. Enumerable.Range(first, end - first)];
                job.ReadOrMake(
                    $"{name}; items {Show.Exact(first)} to {Show.Exact(end)}",
                    () => Array.ForEach(members, RunItem),
                    writer => Array.ForEach(members, item => items.Write(writer, item)),
                    reader => Array.ForEach(members, item => items.Read(reader, item))
                );
            };
        }

        Workers.For(own.Length, threads, StartWorker, progress, cancellationToken);
    }

    /// <summary>Works out one costly value from some data, or reads it if that has been done.</summary>
    /// <param name="name">All else that the value depends on.</param>
    /// <param name="data">The data.</param>
    /// <param name="make">Works it out.</param>
    /// <param name="write">Writes it.</param>
    /// <param name="read">Reads it back, with the same bits.</param>
    public static T Keep<T>(
        string name,
        CaptureData data,
        Func<T> make,
        Action<BinaryWriter, T> write,
        Func<BinaryReader, T> read
    )
    {
        if (Current.Value is not { } job)
            return make();

        T? value = default;
        job.ReadOrMake(
            $"{name}; {Fingerprint.Of(data)}",
            () => value = make(),
            writer => write(writer, value!),
            reader => value = read(reader)
        );
        return value!;
    }

    /// <summary>
    /// The same, for a value whose parts are themselves kept and shared. A shard that makes only some of them has a
    /// value with gaps, which it does not keep.
    /// </summary>
    public static T KeepAround<T>(
        Func<string> name,
        Func<T> make,
        Action<BinaryWriter, T> write,
        Func<BinaryReader, T> read
    )
    {
        if (Current.Value is not { } job)
            return make();

        T? value = default;
        if (job.Folder.TryRead(name(), reader => value = read(reader)))
            return value!;
        value = make();
        if (IsKeepingWhole)
            job.Folder.Write(name(), writer => write(writer, value));
        return value;
    }

    private LongJob Within(int item, int count) =>
        new(Folder, Shard.Within(item, count)!, Math.Max(1, MostPieces / count));

    private int[] OwnItems(int count) => Vectors.Positions(count, item => Shard.Within(item, count) is not null);

    // What is inside a piece is neither kept nor shared.
    private void ReadOrMake(string name, Action make, Action<BinaryWriter> write, Action<BinaryReader> read)
    {
        if (Folder.TryRead(name, read))
            return;
        Run(null, make);
        Folder.Write(name, write);
    }
}

/// <summary>How a loop's results are kept.</summary>
/// <param name="Name">Tells the loop from any other in the same job.</param>
/// <param name="Write">Writes one item's result.</param>
/// <param name="Read">Reads one back into its place, with the same bits.</param>
internal sealed record KeptItems(Func<string> Name, Action<BinaryWriter, int> Write, Action<BinaryReader, int> Read);
