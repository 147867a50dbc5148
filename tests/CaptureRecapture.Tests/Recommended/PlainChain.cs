using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CaptureRecapture.Tests;

/// <summary>
/// The posterior that the manual defines, sampled the plain way and with none of the library's code: each coefficient
/// is a standard normal times its standard deviation, and Metropolis steps change one of them, or one choice, at a
/// time.
/// </summary>
internal sealed class PlainChain
{
    private readonly Random random = new(7);
    private readonly int lists;
    private readonly List<Term> terms = [];

    // For each distinct value of the covariate: that value, standardised, and the count of each history.
    private readonly (double X, double[] Counts)[] rows;

    public PlainChain(CaptureData data, string covariate = null)
    {
        lists = data.Lists.Count;
        double[] x = covariate is null ? new double[data.RowCount] : Standardised(data, covariate);
        rows = [.. x.Distinct().Select(value => (value, Counts(data, row => x[row] == value)))];

        AddShared([3], [1.5], _ => 1);
        if (covariate is not null)
            AddShared([0.15, 0.7, 2.5], [0.3, 1.2], x => x);
        if (lists == 2)
            return;

        Add(new Choice([0.5]), (h, _) => Bent(h, j => Fade(j)));
        Add(new Choice([0.13]), (h, _) => Bent(h, j => j * Fade(j)));
        Add(new Choice([0.08]), (h, _) => Bent(h, j => j * (j - 1) / 2.0 * Fade(j) * Fade(j)));
        var ofPairs = new Choice([0.05, 0.15, 0.3, 0.6, 1.2]);
        foreach (int pair in Enumerable.Range(0, 1 << lists).Where(h => int.PopCount(h) == 2))
            Add(ofPairs, (h, _) => (h & pair) == pair ? 1 : 0);
    }

    /// <summary>
    /// A draw of the population's size, and of those whose covariate is above its mean, from each sweep.
    /// </summary>
    public (double[] Total, double[] Above) Run(int sweeps)
    {
        double[] totals = new double[sweeps];
        double[] above = new double[sweeps];
        double current = LogLikelihood();
        for (int sweep = -sweeps / 10; sweep < sweeps; sweep++)
        {
            foreach (Term term in terms)
                current = Step(term, current);
            foreach (Choice choice in terms.Select(term => term.Sd).Distinct().Where(choice => choice.Sds.Length > 1))
                current = Switch(choice, current, keepsCoefficients: random.Next(2) == 0);

            for (int row = 0; sweep >= 0 && row < rows.Length; row++)
            {
                // With p(N) ∝ 1/N, the number missed is negative binomial.
                double seen = rows[row].Counts.Sum();
                double size =
                    seen + Poisson.Sample(random, Gamma.Sample(random, seen, LogOdds(row).Skip(1).Sum(Math.Exp)));
                totals[sweep] += size;
                above[sweep] += rows[row].X > 0 ? size : 0;
            }
        }
        return (totals, above);
    }

    private static double Fade(int others) => 6.0 / (6 + others);

    // The term whose second differences in the number of captures are given.
    private static double Bent(int history, Func<int, double> bend)
    {
        int k = int.PopCount(history);
        return Enumerable.Range(0, Math.Max(0, k - 1)).Sum(j => (k - 1 - j) * bend(j));
    }

    private static double[] Standardised(CaptureData data, string covariate)
    {
        double[] x = data.Numbers(covariate);
        double[] each = [.. x.SelectMany((value, row) => Enumerable.Repeat(value, (int)data.CountAt(row)))];
        return [.. x.Select(value => (value - each.Mean()) / each.PopulationStandardDeviation())];
    }

    private double[] Counts(CaptureData data, Func<int, bool> included)
    {
        double[] counts = new double[1 << lists];
        foreach (int row in Enumerable.Range(0, data.RowCount).Where(included))
            counts[Enumerable.Range(0, lists).Sum(k => data.IsOnList(row, k) ? 1 << k : 0)] += data.CountAt(row);
        return counts;
    }

    private void AddShared(double[] shared, double[] own, Func<double, double> value)
    {
        Add(new Choice(shared), (h, x) => int.PopCount(h) * value(x));
        var ofLists = new Choice(own);
        foreach (int list in Enumerable.Range(0, lists))
            Add(ofLists, (h, x) => ((h >> list) & 1) * value(x));
    }

    private void Add(Choice sd, Func<int, double, double> value) =>
        terms.Add(new Term(sd, [.. rows.Select(row => row.Counts.Select((_, h) => value(h, row.X)).ToArray())]));

    private double[] LogOdds(int row)
    {
        double[] logOdds = new double[1 << lists];
        foreach (Term term in terms)
        {
            for (int h = 0; h < logOdds.Length; h++)
                logOdds[h] += term.Normal * term.Sd.Value * term.Values[row][h];
        }
        return logOdds;
    }

    private double LogLikelihood()
    {
        double sum = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            double[] logOdds = LogOdds(row);
            double seen = 0;
            for (int h = 1; h < logOdds.Length; h++)
                seen += Math.Exp(logOdds[h]);
            for (int h = 1; h < logOdds.Length; h++)
                sum += rows[row].Counts[h] * (logOdds[h] - Math.Log(seen));
        }
        return sum;
    }

    // Steps of many sizes need no tuning.
    private double Step(Term term, double current)
    {
        double before = term.Normal;
        term.Normal += Normal.Sample(random, 0, 2 * Math.Exp(-4 * random.NextDouble()));
        double next = LogLikelihood();
        if (Math.Log(random.NextDouble()) < next - current + (((before * before) - (term.Normal * term.Normal)) / 2))
            return next;
        term.Normal = before;
        return current;
    }

    private double Switch(Choice choice, double current, bool keepsCoefficients)
    {
        Term[] own = [.. terms.Where(term => term.Sd == choice)];
        double before = choice.Value;
        choice.Value = choice.Sds[random.Next(choice.Sds.Length)];
        double ratio = keepsCoefficients ? before / choice.Value : 1;
        double ofPrior = own.Sum(term => (term.Normal * term.Normal * (1 - (ratio * ratio)) / 2) + Math.Log(ratio));
        Array.ForEach(own, term => term.Normal *= ratio);

        double next = LogLikelihood();
        if (Math.Log(random.NextDouble()) < next - current + ofPrior)
            return next;
        choice.Value = before;
        Array.ForEach(own, term => term.Normal /= ratio);
        return current;
    }

    private sealed class Choice(double[] sds)
    {
        public double[] Sds => sds;

        public double Value { get; set; } = sds[^1];
    }

    private sealed class Term(Choice sd, double[][] values)
    {
        public Choice Sd => sd;

        public double[][] Values => values;

        public double Normal { get; set; }
    }
}
