namespace CaptureRecapture.Linkage;

/// <summary>
/// Gives one code to the spellings of a value that differ only in their spaces, or in their words' order.
/// </summary>
internal static class ValueCodes
{
    /// <summary>Each column's codes, with −1 for no value; and a spelling for each code.</summary>
    public static (int[][] Codes, string[] Values) Of(string?[][] columns)
    {
        var spellings = new Codebook<string>();
        int[][] spelled = Array.ConvertAll(columns, column => Codes.Of(column, spellings));
        string[] texts = spellings.Values;

        // Those with spaces go first, since only they show their words.
        Dictionary<string, int> known = [];
        List<string> values = [];
        int[] codeOfSpelling = new int[texts.Length];
        foreach (
            int i in Enumerable.Range(0, texts.Length).OrderBy(i => !texts[i].Contains(' ', StringComparison.Ordinal))
        )
        {
            string[] words = texts[i].Split(' ');
            string joined = string.Concat(words);
            string sorted = words.Length == 1 ? joined : string.Join(' ', words.Order(StringComparer.Ordinal));
            if (!known.TryGetValue(sorted, out int code) && !known.TryGetValue(joined, out code))
            {
                code = values.Count;
                values.Add(texts[i]);
            }

            known.TryAdd(joined, code);
            known.TryAdd(sorted, code);
            codeOfSpelling[i] = code;
        }

        int[] Recode(int[] column) => Array.ConvertAll(column, code => code < 0 ? -1 : codeOfSpelling[code]);
        return (Array.ConvertAll(spelled, Recode), [.. values]);
    }
}
