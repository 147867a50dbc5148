namespace CaptureRecapture.Linkage;

/// <summary>The pairs of a class that no key joins, which EM treats as missing data.</summary>
internal sealed class UnblockedPairs
{
    // A floor that keeps an estimate that is mostly noise from multiplying the pairs without limit.
    private const double LeastRecall = 0.05;

    private readonly double[] present;

    // The sets of fields that a pair can have the same, and be joined by no key.
    private readonly uint[] sets;

    /// <param name="chance">How all pairs agree.</param>
    /// <param name="keys">The keys, as sets of fields.</param>
    public UnblockedPairs(ChanceAgreement chance, uint[] keys)
    {
        present = Array.ConvertAll(chance.Comparable, count => count / chance.AllPairs);
        IEnumerable<uint> all = Enumerable.Range(0, 1 << present.Length).Select(set => (uint)set);
        sets = [.. all.Where(set => !Array.Exists(keys, key => (key & set) == key))];
    }

    /// <summary>Adds their expected grades to those of the pairs found, and gives the share that were found.</summary>
    public double AddTo(double[][] grades, double found, double[][] ofClass)
    {
        double[] agrees = [.. present.Select((share, f) => share * ofClass[f][ValueGrader.Same])];
        double[] missedAgreeing = new double[present.Length];
        double missed = 0;
        foreach (uint set in sets)
        {
            double probability = 1;
            for (int f = 0; f < present.Length; f++)
                probability *= Subsets.Has(set, f) ? agrees[f] : 1 - agrees[f];
            missed += probability;
            for (int f = 0; f < present.Length; f++)
                missedAgreeing[f] += Subsets.Has(set, f) ? probability : 0;
        }

        double recall = Math.Max(LeastRecall, 1 - missed);
        double pairs = found / recall;
        for (int f = 0; f < present.Length; f++)
        {
            // Those that do not agree share out over the other grades, and over having no value.
            grades[f][ValueGrader.Same] += pairs * missedAgreeing[f];
            for (int grade = 1; grade < grades[f].Length; grade++)
            {
                grades[f][grade] +=
                    pairs * (missed - missedAgreeing[f]) * present[f] * ofClass[f][grade] / (1 - agrees[f]);
            }
        }
        return recall;
    }
}
