namespace CaptureRecapture;

/// <summary>
/// Generates populations from the fitted model, and captures from them (Zwane and van der Heijden). The number observed
/// varies between replicates, so this measures all of the sampling error, if the model is right.
/// </summary>
public sealed class ParametricBootstrap : Bootstrap
{
    private protected override string Name => nameof(BootstrapKind.Parametric);

    internal override ResamplingScheme SchemeFor(ModelTraits traits)
    {
        if (traits.WhyNoSimulation is { } why)
        {
            throw new NotSupportedException(
                $"{why}, so it has no parametric bootstrap. Use the semiparametric bootstrap."
            );
        }
        return new ResamplingScheme(BootstrapKind.Parametric);
    }
}
