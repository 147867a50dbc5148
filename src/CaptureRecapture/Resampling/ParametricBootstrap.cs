namespace CaptureRecapture;

/// <summary>
/// Generates populations from the fitted model, and captures from them (Zwane and van der Heijden). The number observed
/// varies between replicates, so this measures all of the sampling error, if the model is right.
/// </summary>
public sealed class ParametricBootstrap : Bootstrap
{
    private protected override string Kind => "Parametric";

    internal override SamplingUnits? Prepare(IPopulationFit fit, Targets targets) =>
        (fit is PopulationFit known ? known.WhyNoSimulation : PopulationFit.CannotSimulate(fit.Model)) is { } why
            ? throw new NotSupportedException(
                $"{why}, so it has no parametric bootstrap. Use the nonparametric bootstrap."
            )
            : null;
}
