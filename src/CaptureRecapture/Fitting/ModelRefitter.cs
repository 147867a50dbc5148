namespace CaptureRecapture;

/// <summary>Refits any model through its public interface.</summary>
internal class ModelRefitter(IPopulationFit original, Targets targets, CancellationToken cancellationToken) : Refitter
{
    protected Targets Targets => targets;

    protected CancellationToken CancellationToken => cancellationToken;

    public override void Refit(double[] counts, Replicate result)
    {
        try
        {
            Fit(original.Data.WithCounts(counts), result);
        }
        catch (CaptureDataException)
        {
            // The original data passed, so this replicate lost something that the model needs, such as a column's only
            // known value.
            result.Fail();
        }
    }

    public override void Simulate(RandomStream random, Replicate result) =>
        throw new NotSupportedException($"{ModelTraits.CannotSimulate(original.Model)}.");

    // It keeps nothing between replicates.
    public override Refitter CreateInner() => this;

    protected virtual void Fit(CaptureData replicate, Replicate result) =>
        Read(original.Model.Fit(replicate, null, cancellationToken), result);

    protected void Read(IPopulationFit fit, Replicate result)
    {
        if (fit.Status != FitStatus.Estimated)
        {
            result.Fail(fit.IsUnbounded);
            FitParts parts = FitParts.Of(fit);
            if (parts.Verdict.Vanishes)
                result.Set(0, new PopulationEstimate(fit.Data.Observed, fit.Data.Observed, 0));
            ReadStrata(parts.Strata, result);
            return;
        }

        foreach ((int target, PopulationEstimate estimate) in targets.Read(fit).Index())
            result.Set(target, estimate);
    }

    // Where the subgroups are the strata, one that has no estimate does not spoil the others.
    private void ReadStrata(StrataFits? strata, Replicate result)
    {
        if (
            strata is null
            || targets.Groups is null
            || targets.Groups.Name != Subgroups.Of(original.Data, strata.By).Factor.Name
        )
        {
            return;
        }
        for (int target = 1; target < targets.FirstSum; target++)
        {
            IPopulationFit? fit = strata.Fits.GetValueOrDefault(targets.Name(target));
            if (fit is null or { Status: FitStatus.Estimated })
                result.Set(target, fit?.Estimate ?? new PopulationEstimate(0, 0, 0));
            else
                result.Total[target] = fit.IsUnbounded ? double.PositiveInfinity : double.NaN;
        }
    }
}
