namespace CaptureRecapture;

/// <summary>Completes the data several times and fits each version, or reads those that a long job has kept.</summary>
/// <param name="imputation">The model.</param>
/// <param name="chains">Completes the data.</param>
/// <param name="data">The data with its blanks.</param>
/// <param name="wanted">The subgroups and sums that will be asked for, or null.</param>
internal sealed class ImputationRun(
    MultipleImputation imputation,
    ChainedEquations chains,
    CaptureData data,
    Targets? wanted
)
{
    // Processors differ by far less than this share of a total.
    private const double Rounding = 1e-6;

    private readonly Lazy<string> name = new(() => $"{imputation}; {Fingerprint.Of(data)}");

    public PooledVersion[] Run(int count, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var versions = new PooledVersion[count];
        Array.Fill(versions, new PooledVersion(DelegatedFit.LeftToOthers(imputation.Model, data)));
        void MakeOne(int index, IProgress<double>? own) => versions[index] = Version(index, own, cancellationToken);

        LongJob.Share(count, imputation.Threads, MakeOne, progress, cancellationToken);
        if (LongJob.IsKeepingWhole)
            RequireSameModel(versions[0]);
        return versions;
    }

    // A user's model may not say all in its name. The result needs the first fit itself, so this costs nothing.
    private static void RequireSameModel(PooledVersion first)
    {
        double kept = first.Verdict.Estimate?.Total ?? 0;
        double again = first.Fit.Status == FitStatus.Estimated ? first.Fit.Estimate.Total : 0;
        if (Math.Abs(kept - again) <= Rounding * Math.Abs(kept))
            return;
        throw new ArgumentException(
            $"The state belongs to another job: its first imputation gave {Show.Size(kept)}, and this one's gives "
                + $"{Show.Size(again)}. Use another directory, or delete that one to start again."
        );
    }

    private PooledVersion Version(int index, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        string Name() => $"imputation {Show.Exact(index)}; {name.Value}";
        IPopulationFit Refit() => LongJob.Whole(() => Fit(index, null, CancellationToken.None));
        PooledVersion version = LongJob.KeepAround(
            Name,
            () => new PooledVersion(Fit(index, progress, cancellationToken)),
            PooledVersion.Write,
            reader => new PooledVersion(reader, Refit)
        );
        version.Name = Name;
        if (LongJob.IsKeepingWhole && wanted is not null && version.Verdict.Estimate is not null)
            KeepSubtotals(version, wanted);
        return version;
    }

    private IPopulationFit Fit(int index, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var random = new RandomStream(imputation.Seed + data.Stream, index);
        return DelegatedFit.Of(
            imputation.Model,
            chains.Complete(random, cancellationToken),
            progress,
            cancellationToken
        );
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
