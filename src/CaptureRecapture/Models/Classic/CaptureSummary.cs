using System.Numerics;

namespace CaptureRecapture;

/// <summary>A total that a formula gives: +∞ if it is unbounded, and NaN if it is arbitrary.</summary>
/// <param name="Total">The total.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="IsMakeshift">Whether the estimator's usual conditions failed, so that the total says little.</param>
internal readonly record struct ClosedForm(double Total, double Variance, bool IsMakeshift = false);

/// <summary>
/// The totals that the ecologists' estimators read, from histories, times seen or catches alike. A workspace.
/// </summary>
internal sealed class CaptureSummary
{
    /// <summary>No estimator tells apart those caught more often than this.</summary>
    public const int MostTimes = 5;

    private readonly RowDetails details;

    public CaptureSummary(CaptureData data)
    {
        details = data.Details;
        int inOrder = details.AreCatches ? data.RowCount : data.ListNames.Length;
        Occasions = details.Times is null ? inOrder : details.Occasions;
        FirstCaught = new double[inOrder];
        Recaught = new double[inOrder];
        NotReleased = new double[inOrder];
        for (int j = 0; j < details.Releases?.Length; j++)
            NotReleased[j] = data.CountAt(j) + details.Recaptures![j] - details.Releases[j];
    }

    /// <summary>The number of occasions t, or null for one list that has none.</summary>
    public int? Occasions { get; }

    /// <summary>On each occasion, the number caught for the first time.</summary>
    public double[] FirstCaught { get; }

    /// <summary>On each occasion, the number caught that were already marked.</summary>
    public double[] Recaught { get; }

    /// <summary>On each occasion, the number caught and not released.</summary>
    public double[] NotReleased { get; }

    /// <summary>At position k, the number caught exactly k times.</summary>
    public double[] Frequencies { get; } = new double[MostTimes + 1];

    public double Observed { get; private set; }

    /// <param name="outcomes">Some of the data's <see cref="CaptureData.OutcomeAt"/>.</param>
    /// <param name="counts">The number of individuals with each.</param>
    public void Load(ReadOnlySpan<ulong> outcomes, ReadOnlySpan<double> counts)
    {
        Array.Clear(FirstCaught);
        Array.Clear(Recaught);
        Array.Clear(Frequencies);
        details.Recaptures?.CopyTo(Recaught, 0);
        Observed = Vectors.Sum(counts);
        for (int i = 0; i < outcomes.Length; i++)
        {
            if (details.AreCatches)
                FirstCaught[outcomes[i]] = counts[i];
            else if (details.Times is null)
                AddHistory(outcomes[i], counts[i]);
            else
                AddFrequency((int)outcomes[i], counts[i]);
        }
    }

    /// <summary>Each occasion's catch, its recaptures, and the number of marks at large before it.</summary>
    public IEnumerable<(double Catch, double Recaught, double Marked)> Samples()
    {
        double marked = 0;
        for (int j = 0; j < FirstCaught.Length; j++)
        {
            yield return (FirstCaught[j] + Recaught[j], Recaught[j], marked);
            marked += FirstCaught[j] - NotReleased[j];
        }
    }

    private void AddHistory(ulong history, double count)
    {
        AddFrequency(BitOperations.PopCount(history), count);
        FirstCaught[BitOperations.TrailingZeroCount(history)] += count;

        // x & (x − 1) clears the lowest bit.
        for (ulong later = history & (history - 1); later != 0; later &= later - 1)
            Recaught[BitOperations.TrailingZeroCount(later)] += count;
    }

    private void AddFrequency(int times, double count)
    {
        if (times <= MostTimes)
            Frequencies[times] += count;
    }
}
