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

    public TotalsPass(LogitLikelihood likelihood, Targets targets, bool withGradient)
    {
        this.withGradient = withGradient;
        responses = new Response[likelihood.UnseenResponses];
        var program = new TileProgram(likelihood.Design, likelihood.UnseenKernel, responses.Length);
        IEnumerable<Feature> groups = targets.Groups is { } by
            ? [new Feature(null, Codes: by.Codes, Levels: by.LevelNames.Length)]
            : [];
        int target = 0;
        foreach (
            Feature feature in groups.Prepend(Feature.One).Concat(targets.Sums.Select(sum => new Feature(sum.Numbers)))
        )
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
        int entries = withGradient ? target * likelihood.Design.Size : 0;
        Gradients = new double[entries];
        Covariances = new double[entries];
    }

    public TilePass Pass { get; }

    /// <summary>A row of derivatives by the coefficients for each target.</summary>
    public double[] Gradients { get; }

    /// <summary>A row of covariances with the score for each target.</summary>
    public double[] Covariances { get; }

    /// <summary>Fills in the totals, and the variances that they would have if the coefficients were known.</summary>
    public void Run(double[] coefficients, Response[] all, Replicate result)
    {
        Array.Copy(all, responses, responses.Length);
        double[] sums = Pass.Run(coefficients, responses, withGradient);
        observed.Apply(sums, result.Observed);
        unseen.Apply(sums, result.Total);
        Vectors.AddScaled(result.Total, 1, result.Observed);
        variance.Apply(sums, result.Variance);
        gradient.Apply(sums, Gradients);
        covariance.Apply(sums, Covariances);
    }

    private static void Request(Scatter scatter, SumAddress address, Feature feature, int firstTarget)
    {
        for (int level = 0; level < feature.Levels; level++)
            scatter.Add(address.At(level, address.SameCodes ? level : 0), firstTarget + level);
    }
}
