namespace CaptureRecapture;

/// <summary>Completes the data several times and fits each version, or reads those that a long job has kept.</summary>
/// <param name="imputation">The model.</param>
/// <param name="chains">Completes the data; or null, if nothing is missing.</param>
/// <param name="data">The data with its blanks.</param>
/// <param name="wanted">The subgroups and sums that will be asked for, or null.</param>
internal sealed class ImputationRun(
    MultipleImputation imputation,
    ChainedEquations? chains,
    CaptureData data,
    Targets? wanted
)
{
    public PooledVersion[] Run(int count, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var name = new Lazy<string>(() => Name(cancellationToken));
        var versions = new PooledVersion[count];
        Array.Fill(versions, new PooledVersion(DelegatedFit.LeftToOthers(imputation.Model, data)));
        void MakeOne(int index, IProgress<double>? own) =>
            versions[index] = Version(
                index,
                () => $"imputation {Show.Exact(index)}; {name.Value}",
                own,
                cancellationToken
            );

        LongJob.Share(count, imputation.Threads, MakeOne, progress, cancellationToken);
        return versions;
    }

    // Tells this run from any other in a long job.
    private string Name(CancellationToken cancellationToken)
    {
        string name = $"{imputation}; {Fingerprint.Of(data)}";
        if (!ModelTraits.Of(imputation.Model, data).IsOpaque)
            return name;
        return $"{name}; {DelegatedFit.Signature(LongJob.Whole(() => Fit(0, null, cancellationToken)))}";
    }

    private PooledVersion Version(
        int index,
        Func<string> name,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        IPopulationFit Refit() => LongJob.Whole(() => Fit(index, null, CancellationToken.None));
        PooledVersion version = LongJob.KeepAround(
            name,
            () => new PooledVersion(Fit(index, progress, cancellationToken)),
            PooledVersion.Write,
            reader => new PooledVersion(reader, Refit)
        );
        version.Name = name;
        if (LongJob.IsKeepingWhole && wanted is not null && version.Verdict.Estimate is not null)
            KeepSubtotals(version, wanted);
        return version;
    }

    private IPopulationFit Fit(int index, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        CaptureData completed = chains?.Complete(index, cancellationToken) ?? data;
        return DelegatedFit.Of(imputation.Model, completed, progress, cancellationToken);
    }

    // They are worked out now, while the fit is at hand.
    private static void KeepSubtotals(PooledVersion version, Targets targets)
    {
        try
        {
            version.Totals(targets);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or InvalidOperationException)
        {
            // The result meets the same error if it gets so far, and may have a better one to give first.
        }
    }
}
