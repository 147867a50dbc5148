namespace CaptureRecapture;

/// <summary>A function's value, gradient and curvature at a point, and the quadratic that they make.</summary>
/// <param name="Centre">The point.</param>
/// <param name="Value">The value there.</param>
/// <param name="Score">The gradient.</param>
/// <param name="Information">The upper triangle of minus the second derivatives, or null if they are zero.</param>
internal sealed record Expansion(double[] Centre, double Value, double[] Score, double[]? Information)
{
    public static Expansion Of(IObjective objective, double[] centre)
    {
        double[] score = new double[centre.Length];
        double[] information = new double[centre.Length * centre.Length];
        double value = objective.Evaluate(centre, needValue: true, score, information);
        return new Expansion(centre, value, score, information);
    }

    /// <summary>
    /// This less another at the same point. With <paramref name="isLinear"/>, their curvatures are equal.
    /// </summary>
    public Expansion Less(Expansion other, bool isLinear)
    {
        static double[] Difference(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
        double[]? information = isLinear ? null : Difference(Information!, other.Information!);
        return new Expansion(Centre, Value - other.Value, Difference(Score, other.Score), information);
    }

    /// <summary>The quadratic at a point. It leaves the way there from the centre in <paramref name="step"/>.</summary>
    public double At(ReadOnlySpan<double> point, Span<double> step)
    {
        point.CopyTo(step);
        Vectors.AddScaled(step, -1, Centre);
        double bend = Information is null ? 0 : Vectors.Form(Information, step, step);
        return Value + Vectors.Dot(Score, step) - (bend / 2);
    }

    /// <summary>Adds the quadratic's derivatives at a point to another function's, and gives its value.</summary>
    public double AddTo(double[] point, double[] score, double[] information)
    {
        double[] step = new double[point.Length];
        double value = At(point, step);
        Vectors.AddScaled(score, 1, Score);
        if (Information is null)
            return value;

        Vectors.AddScaled(information, 1, Information);
        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
                score[i] -= Information[(Math.Min(i, j) * step.Length) + Math.Max(i, j)] * step[j];
        }
        return value;
    }
}
