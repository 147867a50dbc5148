namespace CaptureRecapture;

/// <summary>Where to start a fit with heterogeneity, and which way round to report its classes.</summary>
internal sealed class MixingStarts
{
    // A scale of zero is a saddle, from which the solver cannot leave.
    private static readonly double[] Gaps = [1, 2, 3.5];
    private static readonly double[] ShareLogits = [-2.5, -1, 1];
    private static readonly double[] Sigmas = [0.5, 2];

    private readonly Design design;
    private readonly bool fitsShare;

    // The columns of the scale, and of the share's logit if there is one, which are the last.
    private readonly int scale;
    private readonly int share;

    // The change in the coefficients that raises every layer's logit by 1, or as nearly as the formula allows.
    private readonly double[] raise;

    public MixingStarts(MixedLikelihood likelihood, int[] active)
    {
        design = likelihood.Design;
        fitsShare = likelihood.Mixing.FitsShare;
        scale = design.Size - likelihood.Mixing.Parameters;
        share = design.Size - 1;
        raise = new double[design.Size];
        if (!fitsShare)
            return;

        // Least squares of a constant on the columns.
        var solver = new NewtonSolver(design.Size) { Mass = design.Rows };
        solver.Activate(Array.FindAll(active, column => column < scale));
        solver.TakeInformationFrom(new RowObjective(design, new GramKernel(1), [new Response(null)]));
        solver.Factor.Solve(solver.Score, raise);
    }

    public OptionalTerm Term()
    {
        double[][] starts = fitsShare
            ? [.. Gaps.SelectMany(gap => ShareLogits.Select(logit => TwoClasses(gap, logit)))]
            : Array.ConvertAll(Sigmas, Spread);
        int[] columns = [.. Enumerable.Range(scale, design.Size - scale)];
        return new OptionalTerm(
            columns,
            new double[design.Size],
            starts,
            OptionalTerm.Unused("no-heterogeneity", "heterogeneity")
        )
        {
            Relabel = LessCatchableFirst,
        };
    }

    private double[] Spread(double size)
    {
        var start = new double[design.Size];
        start[scale] = size;
        return start;
    }

    // The first class is lowered, to keep the mean logit where the plain fit has it.
    private double[] TwoClasses(double gap, double shareLogit)
    {
        double[] start = Spread(gap);
        start[share] = shareLogit;
        Vectors.AddScaled(start, -gap * LaneMath.Logistic(shareLogit), raise);
        return start;
    }

    // For the logit-normal this only changes the sign of σ.
    private double[] LessCatchableFirst(double[] coefficients)
    {
        double gap = coefficients[scale];
        if (gap >= 0)
            return coefficients;

        double[] swapped = [.. coefficients];
        Vectors.AddScaled(swapped, gap, raise);
        swapped[share] = -coefficients[share];
        swapped[scale] = -gap;
        return swapped;
    }
}
