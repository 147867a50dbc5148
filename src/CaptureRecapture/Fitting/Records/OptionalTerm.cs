namespace CaptureRecapture;

/// <summary>
/// A part of a model that gives its likelihood several maxima, and that the data may have no use for: heterogeneity,
/// overdispersion or one-inflation. Its vectors are added to the coefficients of the fit without it.
/// </summary>
/// <param name="Columns">Its coefficients.</param>
/// <param name="Absent">Gives the model without it.</param>
/// <param name="Starts">Where to look for a maximum from.</param>
/// <param name="Unneeded">What to say if the fit is no better with it.</param>
internal sealed record OptionalTerm(int[] Columns, double[] Absent, double[][] Starts, AnalysisWarning Unneeded)
{
    /// <summary>Where several sets of coefficients are one model, gives the set to report.</summary>
    public Func<double[], double[]>? Relabel { get; init; }

    /// <summary>The warning for a term that the fit is no better with.</summary>
    public static AnalysisWarning Unused(string code, string name) =>
        new(
            code,
            $"The fit is no better with {name} than without, so the result is that of the model without it.",
            $"Its interval takes it as known that there is no {name}. A small study can miss a good deal of it, and "
                + "the interval is then far too narrow; a bootstrap mends that only in part."
        );

    /// <summary>The coefficients of the blocks that enter a predictor.</summary>
    public static int[] ColumnsOf(Design design, int predictor) =>
        Vectors.Positions(design.Size, column =>
            design.BlockOfColumn[column].Parts.Any(part => part.Loading[predictor] != 0)
        );
}
