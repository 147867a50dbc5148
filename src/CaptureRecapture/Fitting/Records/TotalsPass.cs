namespace CaptureRecapture;

/// <summary>
/// One pass that sums, for every target at once, the observed part, the unseen part and, if wanted, what their variance
/// needs.
/// </summary>
internal sealed class TotalsPass
{
    private readonly Scatter observed = new();
    private readonly Scatter unseen = new();
    private readonly Scatter variance = new();
    private readonly Scatter gradient = new();
    private readonly Scatter covariance = new();
    private readonly Response[] responses;
    private readonly bool withGradient;
    private readonly int size;

    // A row for each target, with an entry for each coefficient.
    private readonly double[] gradients;
    private readonly double[] covariances;

    public TotalsPass(LogitLikelihood likelihood, Targets targets, bool withGradient)
    {
        this.withGradient = withGradient;
        size = likelihood.Design.Size;
        responses = new Response[likelihood.UnseenResponses];
        var program = new TileProgram(likelihood.Design, likelihood.UnseenKernel, responses.Length);
        int target = 0;
        foreach (Feature feature in Features(targets))
        {
            Request(observed, program.Request(TileLayout.Response(0), feature, Feature.One), feature, target);
            Request(unseen, program.Request(TileLayout.Value, feature, Feature.One), feature, target);
            if (withGradient)
            {
                Request(variance, program.Request(TileLayout.Spare, feature, feature), feature, target);
                gradient.AddGradient(program, program.Layout.Score(0), feature, target);
                if (likelihood.HasCovariance)
                    covariance.AddGradient(program, program.Layout.Curvature(0), feature, target);
            }

            target += feature.Levels;
        }

        program.Seal();
        Pass = new TilePass(program);
        int entries = withGradient ? target * size : 0;
        gradients = new double[entries];
        covariances = new double[entries];
    }

    public TilePass Pass { get; }

    /// <summary>A target's derivatives by the coefficients.</summary>
    public ReadOnlySpan<double> Gradient(int target) => gradients.AsSpan(target * size, size);

    /// <summary>A target's covariances with the score.</summary>
    public ReadOnlySpan<double> Covariance(int target) => covariances.AsSpan(target * size, size);

    /// <summary>Fills in the totals, and the variances that they would have if the coefficients were known.</summary>
    public void Run(double[] coefficients, Response[] all, Replicate result)
    {
        Array.Copy(all, responses, responses.Length);
        double[] sums = Pass.Run(coefficients, responses, withGradient);
        observed.Apply(sums, result.Observed);
        unseen.Apply(sums, result.Total);
        Vectors.AddScaled(result.Total, 1, result.Observed);
        variance.Apply(sums, result.Variance);
        gradient.Apply(sums, gradients);
        covariance.Apply(sums, covariances);
    }

    // What each row adds to the targets, in their order. One feature with codes stands for all the subgroups.
    private static IEnumerable<Feature> Features(Targets targets)
    {
        yield return Feature.One;
        if (targets.Groups is { } groups)
            yield return new Feature(null, Codes: groups.Codes, Levels: groups.LevelNames.Length);
        foreach (Covariate sum in targets.Sums)
            yield return new Feature(sum.Numbers);
    }

    private static void Request(Scatter scatter, SumAddress address, Feature feature, int firstTarget)
    {
        for (int level = 0; level < feature.Levels; level++)
            scatter.Add(address.At(level, address.SameCodes ? level : 0), firstTarget + level);
    }
}
