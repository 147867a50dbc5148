using System.Globalization;

namespace CaptureRecapture;

/// <summary>One of several shares of a long job, which different processes or machines can do at once.</summary>
public sealed record Shard
{
    /// <summary>Creates a share.</summary>
    /// <param name="index">Which share, from 0.</param>
    /// <param name="count">The number of shares.</param>
    /// <exception cref="ArgumentException">The index is not from 0 to one less than the count.</exception>
    public Shard(int index, int count)
    {
        if (count < 1)
            throw new ArgumentException($"There must be at least one shard, but there are {Show.Exact(count)}.");
        if (index < 0 || index >= count)
        {
            throw new ArgumentException(
                $"There is no shard {Show.Exact(index)} of {Show.Exact(count)}: "
                    + $"they are numbered from 0 to {Show.Exact(count - 1)}."
            );
        }

        Index = index;
        Count = count;
    }

    /// <summary>Which share this is, from 0.</summary>
    public int Index { get; }

    /// <summary>The number of shares.</summary>
    public int Count { get; }

    internal static Shard Whole { get; } = new(0, 1);

    /// <summary>The share of this task of a Slurm job array, whose tasks may start at any number.</summary>
    /// <exception cref="ArgumentException">This is no task of an array, or the tasks are unevenly spaced.</exception>
    public static Shard FromSlurm() => FromSlurm(Environment.GetEnvironmentVariable);

    /// <summary>The share as I/N.</summary>
    public override string ToString() => $"{Show.Exact(Index)}/{Show.Exact(Count)}";

    internal static Shard FromSlurm(Func<string, string?> environment)
    {
        int Read(string name)
        {
            if (int.TryParse(environment(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value))
                return value;
            throw new ArgumentException(
                $"{name} is not set to a whole number, so this is no task of a Slurm array. "
                    + "Submit the job as an array, or give the shard's own number."
            );
        }

        int task = Read("SLURM_ARRAY_TASK_ID");
        int first = Read("SLURM_ARRAY_TASK_MIN");
        int last = Read("SLURM_ARRAY_TASK_MAX");
        int count = Read("SLURM_ARRAY_TASK_COUNT");

        // Slurm's own step is wrong for a list such as 1,2,7, so the spacing is worked out from the ends.
        int step = count > 1 ? (last - first) / (count - 1) : 1;
        bool isEven = step > 0 && first + (step * (count - 1)) == last && (task - first) % step == 0;
        if (!isEven)
        {
            throw new ArgumentException(
                $"The {Show.Count(count)} tasks of this Slurm array, from {Show.Exact(first)} to {Show.Exact(last)}, "
                    + "are unevenly spaced, so they cannot be numbered. Submit a range of tasks, such as 0-9."
            );
        }
        return new Shard((task - first) / step, count);
    }

    /// <summary>
    /// This share's part of one item of a loop, or null if it has none. Items are dealt to the shares in turn. Where
    /// there are fewer items than shares, the shares are dealt to the items, and divide the work inside each.
    /// </summary>
    internal Shard? Within(int item, int items)
    {
        if (items >= Count)
            return item % Count == Index ? Whole : null;
        if (Index % items != item)
            return null;
        int sharers = (Count - item + items - 1) / items;
        return new Shard(Index / items, sharers);
    }
}
