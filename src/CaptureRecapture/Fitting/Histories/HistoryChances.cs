namespace CaptureRecapture;

/// <summary>One thread's workspace for the chances of one row's histories, where lists depend on each other.</summary>
internal sealed class HistoryChances(EnumeratedGroup[] groups)
{
    private readonly double[] predictors = new double[groups.Sum(group => group.Predictors.Length)];

    public EnumeratedGroup[] Groups => groups;

    /// <summary>The chance of each history of each group, in the whole population.</summary>
    public double[][] ByGroup { get; } = Array.ConvertAll(groups, group => new double[group.Histories.Length]);

    /// <summary>For each group, the chance of being on its lists or a later group's; and then zero.</summary>
    public double[] SeenFrom { get; } = new double[groups.Length + 1];

    public double Seen => SeenFrom[0];

    public double LogitSeen => Math.Log(Seen) - ByGroup.Sum(chances => Math.Log(chances[0]));

    /// <summary>Takes a row of predictors that are indexed [predictor][row].</summary>
    public void Set(int row, double[][] logits)
    {
        for (int a = 0; a < predictors.Length; a++)
            predictors[a] = logits[a][row];
        Set(predictors);
    }

    public void Set(ReadOnlySpan<double> values)
    {
        for (int g = groups.Length - 1; g >= 0; g--)
        {
            groups[g].Chances(values, ByGroup[g]);
            SeenFrom[g] = Vectors.Sum(ByGroup[g].AsSpan(1)) + (ByGroup[g][0] * SeenFrom[g + 1]);
        }
    }

    /// <summary>Each term's mean. A list's is the chance of being on it.</summary>
    public double[] Means()
    {
        double[] means = new double[predictors.Length];
        for (int g = 0; g < groups.Length; g++)
        {
            for (int h = 1; h < ByGroup[g].Length; h++)
                groups[g].AddTerms(h, ByGroup[g][h], means);
        }
        return means;
    }

    /// <summary>The logit of the chance of being on a list, and its slope in each predictor.</summary>
    public (double Logit, double[] Slopes) OnList(int list)
    {
        int g = Array.FindIndex(groups, group => group.Predictors.Contains(list));
        bool[] isOn = Array.ConvertAll(groups[g].Histories, history => Subsets.Has(history, list));
        double on = ByGroup[g].Where((_, h) => isOn[h]).Sum();
        double off = ByGroup[g].Where((_, h) => !isOn[h]).Sum();

        // A term's mean among those on the list, less its mean among the rest.
        double[] slopes = new double[predictors.Length];
        for (int h = 1; h < isOn.Length; h++)
            groups[g].AddTerms(h, ByGroup[g][h] / (isOn[h] ? on : -off), slopes);
        return (Math.Log(on / off), slopes);
    }
}
