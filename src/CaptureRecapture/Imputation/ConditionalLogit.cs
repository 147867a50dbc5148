using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The likelihood of one column's known levels, given everything else in a completed table. It is a conditional logit:
/// P(level k | class i) ∝ bₖ · exp(f(k)ᵀ B g(i)), where bₖ is the level's baseline weight, f is the column's basis, and
/// g is the class's row of the design. A class is the rows that agree on everything else. For a factor this is a
/// multinomial logit, and for a normal variable a linear regression.
/// </summary>
internal sealed class ConditionalLogit : IObjective
{
    private readonly ColumnModel model;
    private readonly double[][] basis;
    private readonly int functions;

    // Each class's row of the design.
    private readonly Entry[][] design;

    // For each class, the number of known values, and the sum of each function over them.
    private readonly double[] sizes;
    private readonly double[] sums;

    [MethodImpl(Jit.Hot)]
    public ConditionalLogit(ColumnModel model, ImputationTable table, Partition classes, double[] baseline)
    {
        Baseline = baseline;
        this.model = model;
        Table = table;
        Classes = classes;
        basis = model.Column.Basis.AtLevel;
        functions = model.Column.Basis.Size;
        design = new Entry[classes.Count][];
        sizes = new double[classes.Count];
        sums = new double[classes.Count * functions];
        List<Entry> scratch = [];
        for (int index = 0; index < classes.Count; index++)
        {
            design[index] = model.DesignRow(table, classes[index][0], scratch);
            foreach (int row in classes[index])
            {
                int level = KnownLevel(row);
                if (level < 0)
                    continue;
                sizes[index] += table.Counts[row];
                Vectors.AddScaled(sums.AsSpan(index * functions, functions), table.Counts[row], basis[level]);
            }
        }
    }

    public ImputationTable Table { get; }

    public Partition Classes { get; }

    /// <summary>Each level's weight bₖ.</summary>
    public double[] Baseline { get; private set; }

    /// <summary>
    /// A copy whose baseline makes each level's expected count its known one, under some coefficients: a step of
    /// iterative proportional fitting. A free baseline is what lets the column have any distribution.
    /// </summary>
    public ConditionalLogit Calibrated(double[] coefficients)
    {
        double[] expected = Expected(coefficients, Baseline, size => size);
        var copy = (ConditionalLogit)MemberwiseClone();
        copy.Baseline = Vectors.Generate(expected.Length, k =>
            expected[k] > 0 ? Baseline[k] * model.Column.Sizes[k] / expected[k] : Baseline[k]
        );
        return copy;
    }

    /// <summary>How many of the known values each level is expected to have.</summary>
    /// <param name="coefficients">B.</param>
    /// <param name="baseline">Each level's weight.</param>
    /// <param name="weigh">Gives what a class counts for, from its number of known values.</param>
    public double[] Expected(double[] coefficients, double[] baseline, Func<double, double> weigh)
    {
        double[] expected = new double[baseline.Length];
        double[] chances = new double[baseline.Length];
        for (int index = 0; index < sizes.Length; index++)
        {
            if (sizes[index] == 0)
                continue;
            Predict(index, coefficients, baseline, chances);
            Vectors.AddScaled(expected, weigh(sizes[index]), chances);
        }
        return expected;
    }

    /// <summary>The level of one of the table's rows, or −1 if it is imputed.</summary>
    public int KnownLevel(int row) => model.Column.Levels[Table.Origins[row]];

    /// <summary>The number of individuals in a class whose level is known.</summary>
    public double SizeOf(int index) => sizes[index];

    /// <summary>Writes how many of them are at each level.</summary>
    [MethodImpl(Jit.Hot)]
    public void CountLevels(int index, double[] counts)
    {
        Array.Clear(counts);
        foreach (int row in Classes[index])
        {
            if (KnownLevel(row) >= 0)
                counts[KnownLevel(row)] += Table.Counts[row];
        }
    }

    /// <summary>Writes the chance of each level in a class, and gives the log-likelihood of its known levels.</summary>
    /// <param name="index">The class.</param>
    /// <param name="coefficients">B, with the coefficients of one design column side by side.</param>
    /// <param name="baseline">Each level's weight bₖ.</param>
    /// <param name="chances">Takes the chances.</param>
    [MethodImpl(Jit.Hot)]
    public double Predict(int index, double[] coefficients, double[] baseline, double[] chances)
    {
        Span<double> eta = stackalloc double[functions];
        foreach (Entry entry in design[index])
        {
            for (int f = 0; f < functions; f++)
                eta[f] += entry.Value * coefficients[(entry.Column * functions) + f];
        }

        for (int k = 0; k < chances.Length; k++)
            chances[k] = Vectors.Dot(eta, basis[k]);
        model.Impossible.RuleOut(Table, Classes[index][0], chances);

        double largest = Largest(chances);
        double total = 0;
        for (int k = 0; k < chances.Length; k++)
        {
            chances[k] = baseline[k] * Math.Exp(chances[k] - largest);
            total += chances[k];
        }
        for (int k = 0; k < chances.Length; k++)
            chances[k] /= total;
        return Vectors.Dot(eta, sums.AsSpan(index * functions)) - (sizes[index] * (largest + Math.Log(total)));
    }

    /// <summary>
    /// The score is Σ g ⊗ (Σf − n·E f), and the information Σ n · ggᵀ ⊗ Cov f. The information costs far more, and is
    /// formed only with the value; a step by the score alone asks for neither.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        Array.Clear(score);
        Array.Clear(information);
        double[] chances = new double[basis.Length];
        double[] means = new double[functions];
        double[] covariance = new double[functions * functions];
        double value = 0;
        for (int index = 0; index < sizes.Length; index++)
        {
            if (sizes[index] == 0)
                continue;
            value += Predict(index, coefficients, Baseline, chances);
            Means(chances, means);
            if (needValue)
                Covariance(chances, means, covariance);

            ReadOnlySpan<Entry> row = design[index];
            for (int a = 0; a < row.Length; a++)
            {
                for (int f = 0; f < functions; f++)
                {
                    int position = (row[a].Column * functions) + f;
                    score[position] += row[a].Value * (sums[(index * functions) + f] - (sizes[index] * means[f]));
                    if (!needValue)
                        continue;
                    AddKronecker(
                        information.AsSpan(position * score.Length, score.Length),
                        sizes[index] * row[a].Value,
                        row[a..],
                        covariance.AsSpan(f * functions, functions)
                    );
                }
            }
        }
        return value;
    }

    // target += factor · (sparse ⊗ dense).
    [MethodImpl(Jit.Inline)]
    private static void AddKronecker(
        Span<double> target,
        double factor,
        ReadOnlySpan<Entry> sparse,
        ReadOnlySpan<double> dense
    )
    {
        foreach (Entry entry in sparse)
        {
            double weight = factor * entry.Value;
            Span<double> block = target.Slice(entry.Column * dense.Length, dense.Length);
            for (int f = 0; f < dense.Length; f++)
                block[f] += weight * dense[f];
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double Largest(double[] values)
    {
        double largest = double.NegativeInfinity;
        foreach (double value in values)
            largest = value > largest ? value : largest;
        return largest;
    }

    [MethodImpl(Jit.Hot)]
    private void Means(double[] chances, double[] means)
    {
        Array.Clear(means);
        for (int k = 0; k < chances.Length; k++)
            Vectors.AddScaled(means, chances[k], basis[k]);
    }

    [MethodImpl(Jit.Hot)]
    private void Covariance(double[] chances, double[] means, double[] covariance)
    {
        Array.Clear(covariance);
        for (int k = 0; k < chances.Length; k++)
        {
            double[] values = basis[k];
            for (int f = 0; f < functions; f++)
            {
                double weight = chances[k] * (values[f] - means[f]);
                for (int other = 0; other < functions; other++)
                    covariance[(f * functions) + other] += weight * (values[other] - means[other]);
            }
        }
    }
}
