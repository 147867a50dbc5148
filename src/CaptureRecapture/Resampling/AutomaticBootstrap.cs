namespace CaptureRecapture;

/// <summary>
/// Chooses the kind of bootstrap that suits the fit, as the command does when none is named. It is parametric, unless
/// the model cannot generate capture histories or is a search, and then semiparametric. The result says which it was.
/// </summary>
/// <remarks>A later version may choose another kind. To keep one, name it.</remarks>
public sealed class AutomaticBootstrap : Bootstrap
{
    private protected override string Name => "Automatic";

    internal override ResamplingScheme SchemeFor(ModelTraits traits)
    {
        bool simulates = traits.WhyNoSimulation is null && !traits.Chooses;
        return new ResamplingScheme(simulates ? BootstrapKind.Parametric : BootstrapKind.Semiparametric);
    }
}
