using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaptureRecapture.Linkage;

/// <summary>How many pairs have a pattern.</summary>
internal readonly record struct PatternCount(long Pattern, double Count);

/// <summary>Compares, once each, the pairs that some keys join. The result does not depend on the threads.</summary>
internal sealed class PairScan
{
    // The records whose pairs a thread takes at a time.
    private const int Batch = 256;

    // The pairs within lists are only a check, so about this many of them will do.
    private const double MostWithinLists = 1_000_000;

    private readonly Patterns patterns;
    private readonly StackedLists lists;
    private readonly List<BlockingKey> keys;
    private readonly int? threads;
    private readonly CancellationToken cancellationToken;

    // Each record's code for every key, side by side. A missing one is negative, and the record's own.
    private readonly int[] codes;

    public PairScan(Patterns patterns, List<BlockingKey> keys, int? threads, CancellationToken cancellationToken)
    {
        this.patterns = patterns;
        this.keys = keys;
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        lists = patterns.Lists;
        codes = new int[checked(lists.Count * keys.Count)];
        for (int record = 0; record < lists.Count; record++)
        {
            for (int k = 0; k < keys.Count; k++)
                codes[(record * keys.Count) + k] = keys[k].Codes[record] < 0 ? ~record : keys[k].Codes[record];
        }
    }

    /// <summary>How many pairs it has compared.</summary>
    public long Compared { get; private set; }

    /// <summary>How many of some pairs have each pattern, in the patterns' order.</summary>
    public static PatternCount[] Tally(IEnumerable<(ComparedPair[] Pairs, int Weight)> batches)
    {
        var counts = new Dictionary<long, double>();
        foreach ((ComparedPair[] pairs, int weight) in batches)
        {
            foreach (ComparedPair pair in pairs)
                CollectionsMarshal.GetValueRefOrAddDefault(counts, pair.Pattern, out _) += weight;
        }
        return [.. counts.Select(entry => new PatternCount(entry.Key, entry.Value)).OrderBy(entry => entry.Pattern)];
    }

    /// <summary>The pairs that may be linked, and that some of the keys join but no earlier key does.</summary>
    /// <param name="range">Those keys.</param>
    /// <param name="wanted">Which patterns to keep; by default all.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    public List<ComparedPair[]> Linkable(Range range, Func<long, bool>? wanted, IProgress<double>? progress)
    {
        (int first, int count) = range.GetOffsetAndLength(keys.Count);
        List<ComparedPair[]> batches = [];
        for (int k = first; k < first + count; k++)
        {
            batches.AddRange(Scan(k, withinLists: false, stride: 1, wanted));
            progress?.Report((k - first + 1.0) / count);
        }
        return batches;
    }

    /// <summary>The patterns of the pairs within lists that have no repeats, from a sample if they are many.</summary>
    public PatternCount[] WithinLists()
    {
        IEnumerable<(ComparedPair[], int)> OfKey(BlockingKey key, int k)
        {
            int stride = 1 + (int)(lists.PairsWithinLists(key.Codes) * keys.Count / MostWithinLists);
            return Scan(k, withinLists: true, stride, null).Select(pairs => (pairs, stride));
        }

        return Tally(keys.SelectMany(OfKey));
    }

    private ComparedPair[][] Scan(int key, bool withinLists, int stride, Func<long, bool>? wanted)
    {
        int[] order = Codes.Order(keys[key].Codes);
        var batches = new ComparedPair[(order.Length + Batch - 1) / Batch][];
        long[] compared = new long[batches.Length];
        Action<int> Start(int worker)
        {
            List<ComparedPair> kept = [];
            Dictionary<long, bool> verdicts = [];
            bool Keeps(long pattern)
            {
                ref bool verdict = ref CollectionsMarshal.GetValueRefOrAddDefault(verdicts, pattern, out bool known);
                verdict = known ? verdict : wanted!(pattern);
                return verdict;
            }

            Func<long, bool>? keeps = wanted is null ? null : Keeps;
            return batch =>
            {
                kept.Clear();
                for (int i = batch * Batch; i < Math.Min(order.Length, (batch + 1) * Batch); i++)
                {
                    ReadOnlySpan<int> partners = Partners(order, i, keys[key].Codes, withinLists);
                    compared[batch] += Compare(order[i], partners, key, stride, keeps, kept);
                }
                batches[batch] = [.. kept];
            };
        }

        Workers.For(batches.Length, threads, Start, null, cancellationToken);
        Compared += compared.Sum();
        return batches;
    }

    // The later records of a record's block: on its own list, or those that it may be linked to.
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<int> Partners(int[] order, int position, int[] keyCodes, bool withinLists)
    {
        int code = keyCodes[order[position]];
        int list = lists.ListOf[order[position]];
        int endOfList = After(order, position, keyCodes, code, lists.Start(list + 1));
        if (withinLists)
            return lists.MayRepeat[list] ? [] : order.AsSpan((position + 1)..endOfList);

        int end = After(order, endOfList - 1, keyCodes, code, lists.Count);
        return order.AsSpan((lists.MayRepeat[list] ? position + 1 : endOfList)..end);
    }

    // The first later position that has another code, or a record from some limit on. Most blocks are short, so it
    // gallops.
    [MethodImpl(Jit.Hot)]
    private static int After(int[] order, int position, int[] keyCodes, int code, int limit)
    {
        for (int step = 1; step > 0; )
        {
            int next = position + step;
            bool isInside = next < order.Length && order[next] < limit && keyCodes[order[next]] == code;
            position = isInside ? next : position;
            step = isInside ? 2 * step : step / 2;
        }
        return position + 1;
    }

    [MethodImpl(Jit.Hot)]
    private int Compare(
        int a,
        ReadOnlySpan<int> partners,
        int key,
        int stride,
        Func<long, bool>? keeps,
        List<ComparedPair> kept
    )
    {
        int compared = 0;
        ReadOnlySpan<int> earlier = codes.AsSpan(a * keys.Count, key);
        for (
            int i = stride == 1 ? 0 : (int)(unchecked((uint)a * 2654435761u) >> 4) % stride;
            i < partners.Length;
            i += stride
        )
        {
            int b = partners[i];
            if (AnyEqual(earlier, codes.AsSpan(b * keys.Count, key)))
                continue;

            compared++;
            long pattern = patterns.Of(a, b);
            if (keeps is null || keeps(pattern))
                kept.Add(new ComparedPair(a, b, pattern));
        }
        return compared;
    }

    [MethodImpl(Jit.Inline)]
    private static bool AnyEqual(ReadOnlySpan<int> x, ReadOnlySpan<int> y)
    {
        int i = 0;
        for (; i + Vector<int>.Count <= x.Length; i += Vector<int>.Count)
        {
            if (Vector.EqualsAny(new Vector<int>(x[i..]), new Vector<int>(y[i..])))
                return true;
        }

        for (; i < x.Length; i++)
        {
            if (x[i] == y[i])
                return true;
        }
        return false;
    }
}
