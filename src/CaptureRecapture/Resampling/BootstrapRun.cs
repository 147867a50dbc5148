namespace CaptureRecapture;

/// <summary>One run of a bootstrap: the replicates, and whatever else its interval needs.</summary>
internal sealed class BootstrapRun
{
    private readonly IPopulationFit fit;
    private readonly FitParts parts;
    private readonly ResamplingScheme scheme;

    public BootstrapRun(Bootstrap bootstrap, IPopulationFit fit, CancellationToken cancellationToken)
    {
        this.fit = fit;
        Settings = bootstrap.Settings;
        CancellationToken = cancellationToken;
        if (fit.Status != FitStatus.Estimated)
            throw new InvalidOperationException($"A fit with no estimate cannot be bootstrapped. {fit.Reason}");
        parts = FitParts.Of(fit);
        if (parts.Traits.WhyNoResampling is { } why)
            throw new NotSupportedException(why);
        if (Settings.Method == IntervalMethod.Studentized && !fit.Estimate.HasStandardError)
        {
            throw new NotSupportedException(
                "The studentized interval needs a standard error, which this model does not give. "
                    + "Use the bca or double interval."
            );
        }

        Targets = Targets.Of(fit.Data, Settings.By, Settings.Sums);
        Settings.RequireRoom(Targets);
        Estimates = Targets.Read(fit);
        scheme = bootstrap.SchemeFor(parts.Traits);
        Units = scheme.Kind == BootstrapKind.Parametric ? null : FindUnits();
    }

    public BootstrapSettings Settings { get; }

    public CancellationToken CancellationToken { get; }

    public Targets Targets { get; }

    /// <summary>The original fit's estimate of each target.</summary>
    public PopulationEstimate[] Estimates { get; }

    /// <summary>What is drawn with replacement, or null if captures are generated from the model instead.</summary>
    public SamplingUnits? Units { get; }

    public bool DrawsNumberSeen => scheme.Kind == BootstrapKind.Semiparametric;

    public bool NeedsPivots => Settings.Method is IntervalMethod.Studentized or IntervalMethod.Double;

    /// <summary>Tells this run from any other in a long job.</summary>
    public string Name =>
        $"{fit.Model}; {scheme.Describe(Settings)}; {Settings.DescribeAims()}; {Fingerprint.Of(fit.Data)}; "
        + DelegatedFit.Signature(fit);

    public Refitter CreateRefitter() => parts.CreateRefitter(Targets, CancellationToken);

    public BootstrapResult Run(IProgress<double>? progress)
    {
        // A parametric bootstrap's skew is measured on the observed individuals too.
        SamplingUnits? leftOut = Settings.Method == IntervalMethod.Bca ? Units ?? FindUnits() : null;
        Require.Room(
            (double)Targets.Count * (leftOut?.JackknifeFits ?? 0),
            $"The BCa interval's jackknife of {Show.Count(Targets.Count, "total")}",
            "Use the percentile interval, or fewer subgroups."
        );
        double share = (double)Settings.Replicates / (Settings.Replicates + (leftOut?.JackknifeFits ?? 0));

        Draws draws = Draw(Workers.Stage(progress, 0, share));
        Jackknife? jackknife = leftOut is null ? null : new Jackknife(this, leftOut, Workers.Stage(progress, share, 1));

        double[]? freedom = Units?.Clusters.DegreesOfFreedom(Targets);
        BootstrapDistribution[] distributions = Vectors.Generate(Targets.Count, target => new BootstrapDistribution(
            Estimates[target],
            draws.Noise[target].Length == 0
                ? draws.Totals[target]
                : ImputationNoise.Remove(draws.Totals[target], draws.Noise[target]),
            Settings.Method,
            jackknife?.Acceleration(target) ?? 0,
            draws.Pivots[target]
        )
        {
            DrawsNumberSeen = DrawsNumberSeen && target < Targets.FirstSum,
            AllowsForNumberMissed = scheme.Kind != BootstrapKind.Nonparametric,
            DegreesOfFreedom = freedom?[target] ?? double.PositiveInfinity,
        });
        AnalysisWarning?[] warnings =
        [
            Units?.LabelWarning,
            .. Units?.Clusters.Warnings(Targets) ?? [],
            NumberSeenFixed(distributions[0]),
            jackknife?.Warning(),
        ];
        return new BootstrapResult(fit, distributions, Targets, draws.Choices, warnings.OfType<AnalysisWarning>())
        {
            Settings = Settings,
            Scheme = scheme,
        };
    }

    private AnalysisWarning? NumberSeenFixed(BootstrapDistribution population)
    {
        if (scheme.Kind != BootstrapKind.Nonparametric)
            return null;
        double leftOut = Units!.VarianceLeftOut(Math.Max(0, population.Estimate.Unobserved));
        double share = leftOut / (leftOut + Math.Pow(population.RobustSpread, 2));
        return Plausibility.VarianceLeftOut(share, "The nonparametric bootstrap", "the semiparametric bootstrap");
    }

    private SamplingUnits FindUnits() =>
        new(fit, Targets, scheme.Cluster, scheme.ClusterStratum, keepsSubgroups: DrawsNumberSeen);

    private Draws Draw(IProgress<double>? progress)
    {
        int count = Settings.Replicates;

        // A replicate that is left to another shard stays as if it had failed.
        double[] Unknown(int length) => Vectors.Generate(length, _ => double.NaN);
        var draws = new Draws(
            Totals: Vectors.Generate(Targets.Count, _ => Unknown(count)),
            Pivots: Vectors.Generate(Targets.Count, _ => Unknown(NeedsPivots ? count : 0)),
            Noise: Vectors.Generate(Targets.Count, _ => Unknown(parts.HasNoisyReplicates ? count : 0)),
            Choices: new string?[count]
        );
        var kept = new KeptItems(() => $"replicates; {Name}", draws.Write, draws.Read);
        LongJob.For(
            count,
            Settings.Threads,
            _ => new ReplicateWorker(this, draws).Run,
            kept,
            progress,
            CancellationToken
        );
        return draws;
    }
}

/// <summary>What the replicates gave. The numbers are indexed [target][replicate].</summary>
internal sealed record Draws(double[][] Totals, double[][] Pivots, double[][] Noise, string?[] Choices)
{
    private IEnumerable<double[]> Series => Totals.Concat(Pivots).Concat(Noise).Where(series => series.Length > 0);

    public void Write(BinaryWriter writer, int replicate)
    {
        writer.WriteIfAny(Choices[replicate], (_, choice) => writer.Write(choice));
        foreach (double[] series in Series)
            writer.Write(series[replicate]);
    }

    public void Read(BinaryReader reader, int replicate)
    {
        Choices[replicate] = reader.ReadIfAny(_ => reader.ReadString());
        foreach (double[] series in Series)
            series[replicate] = reader.ReadDouble();
    }
}
