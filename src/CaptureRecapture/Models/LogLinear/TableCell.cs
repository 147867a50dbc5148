namespace CaptureRecapture;

/// <summary>One observable cell of a log-linear fit.</summary>
public sealed class TableCell
{
    internal TableCell(string history, IReadOnlyDictionary<string, string> covariates, double observed, double fitted)
    {
        History = history;
        Covariates = covariates;
        Observed = observed;
        Fitted = fitted;
    }

    /// <summary>The capture history, such as <c>011</c>, with the first list on the left.</summary>
    public string History { get; }

    /// <summary>The cell's value of each covariate in the model.</summary>
    public IReadOnlyDictionary<string, string> Covariates { get; }

    /// <summary>The count.</summary>
    public double Observed { get; }

    /// <summary>The fitted count.</summary>
    public double Fitted { get; }

    /// <summary>(observed − fitted)/√fitted, or zero for a cell fitted as zero.</summary>
    public double PearsonResidual => Fitted == 0 ? 0 : (Observed - Fitted) / Math.Sqrt(Fitted);

    /// <summary>The signed square root of the cell's share of the deviance.</summary>
    public double DevianceResidual
    {
        get
        {
            double logRatioTerm = Observed == 0 ? 0 : Observed * Math.Log(Observed / Fitted);
            double deviance = Math.Max(0, 2 * (logRatioTerm - Observed + Fitted));
            return Math.Sign(Observed - Fitted) * Math.Sqrt(deviance);
        }
    }

    /// <summary>The history and the covariates' values.</summary>
    public override string ToString() => string.Join(' ', Covariates.Values.Prepend(History));
}
