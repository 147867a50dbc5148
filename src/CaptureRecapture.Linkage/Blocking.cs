using System.Numerics;

namespace CaptureRecapture.Linkage;

/// <summary>A rule for which pairs are worth comparing: those that share a code.</summary>
/// <param name="Name">The columns, for the summary.</param>
/// <param name="Codes">Each record's code, or −1.</param>
/// <param name="Pairs">How many pairs share one.</param>
/// <param name="Fields">The compared fields that it is made of, as bits, for a key chosen automatically.</param>
internal sealed record BlockingKey(string Name, int[] Codes, double Pairs, uint Fields = 0)
{
    public bool Joins(int a, int b) => Codes[a] >= 0 && Codes[a] == Codes[b];
}

/// <summary>Chooses blocking keys, and lists their pairs.</summary>
internal static class Blocking
{
    // Up to this many pairs, all are compared.
    private const double FewPairs = 500_000;
    private const int MostKeys = 24, MostTried = 200;

    public static BlockingKey Given(Records records, IReadOnlyList<string> columns, Field[] fields)
    {
        int[] codes = Records.Combine(columns.Select(column => Array.Find(fields, field => string.Equals(field.Name, column, StringComparison.OrdinalIgnoreCase))?.Codes ?? records.Codes(column)));
        return new BlockingKey(string.Join(" + ", columns), codes, records.PairsSharing(codes));
    }

    /// <summary>The smallest sets of fields whose pairs are affordable, so that a true pair is missed only if it has an error in every one.</summary>
    public static List<BlockingKey> Choose(Records records, Field[] fields, double mostPairs)
    {
        double all = records.ListPairs.Sum(pair => pair.Pairs), left = Math.Min(mostPairs, Math.Max(FewPairs, 150.0 * records.Count)), each = left / 3;
        if (all <= left)
            return [new BlockingKey("every pair", new int[records.Count], all)];
        List<BlockingKey> keys = [];
        BlockingKey? smallest = null;
        int tried = 0;
        foreach (uint set in Enumerable.Range(1, (1 << fields.Length) - 1).Select(set => (uint)set).OrderBy(BitOperations.PopCount))
        {
            if (keys.Count == MostKeys || keys.Exists(key => (key.Fields & set) == key.Fields) || (++tried > MostTried && BitOperations.PopCount(set) < fields.Length))
                continue;
            Field[] members = [.. fields.Where((_, f) => (set >> f & 1) == 1)];
            int[] codes = Records.Combine(members.Select(field => field.Codes));
            var key = new BlockingKey(string.Join(" + ", members.Select(field => field.Name)), codes, records.PairsSharing(codes), set);
            smallest = key.Pairs < (smallest?.Pairs ?? double.PositiveInfinity) ? key : smallest;
            if (key.Pairs <= Math.Min(each, left))
            {
                keys.Add(key);
                left -= key.Pairs;
            }
        }

        return keys.Count > 0 ? keys : [smallest!];
    }

    /// <summary>Each pair that some key joins, once.</summary>
    public static (int A, int B)[] Pairs(Records records, List<BlockingKey> keys, CancellationToken cancellationToken)
    {
        var pairs = new (int A, int B)[(long)keys.Sum(key => key.Pairs)];
        int count = 0;
        for (int k = 0; k < keys.Count; k++)
        {
            foreach (int[] block in Records.Blocks(keys[k].Codes))
            {
                // A block is in record order, so the records that one may be linked to are those from some point on.
                for (int i = 0, from = 0; i < block.Length; i++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    for (from = Math.Max(from, i + 1); from < block.Length && !records.MayLink(block[i], block[from]);)
                        from++;
                    for (int j = from; j < block.Length; j++)
                    {
                        int earlier = 0;
                        while (earlier < k && !keys[earlier].Joins(block[i], block[j]))
                            earlier++;
                        if (earlier == k)
                            pairs[count++] = (block[i], block[j]);
                    }
                }
            }
        }

        Array.Resize(ref pairs, count);
        return pairs;
    }
}
