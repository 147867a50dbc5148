using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CaptureRecapture;

/// <summary>
/// A search set up for one data set. It is shared between threads, each of which brings its own fitter.
/// </summary>
internal abstract class SearchPlan(TermSpace space)
{
    private readonly ConcurrentDictionary<bool[], string> labels = new(ModelEquality);

    public TermSpace Space => space;

    protected static IEqualityComparer<bool[]> ModelEquality { get; } =
        EqualityComparer<bool[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b),
            model =>
            {
                var hash = default(HashCode);
                hash.AddBytes(MemoryMarshal.AsBytes(model.AsSpan()));
                return hash.ToHashCode();
            }
        );

    /// <summary>
    /// A model's interactions, as tables show them. The text is made once, so that a replicate allocates nothing for
    /// it.
    /// </summary>
    public string Label(bool[] model) =>
        labels.TryGetValue(model, out string? label)
            ? label
            : labels[[.. model]] = string.Join(" + ", space.Interactions(model).DefaultIfEmpty("main effects only"));

    /// <summary>Searches the data as observed, and returns the choice with every model that was weighed.</summary>
    public virtual (bool[] Chosen, IReadOnlyList<(bool[] Model, Score Score)> Considered) Explore(
        int? threads,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        TermFitter fitter = space.CreateFitter(threads, cancellationToken).Load();
        var seen = new OrderedDictionary<bool[], Score>(ModelEquality);
        Score Fit(bool[] model)
        {
            Score score = fitter.Fit(model, withVariance: true);
            seen.TryAdd([.. model], score);
            return score;
        }

        bool[] chosen = new bool[space.Terms.Length];
        Choose(fitter, Fit, chosen, new double[chosen.Length]);

        // The models one term away show whether the choice matters.
        for (int term = 0; term < chosen.Length; term++)
        {
            bool[] neighbour = [.. chosen];
            neighbour[term] = !chosen[term];
            if (
                !seen.ContainsKey(neighbour)
                && Enumerable.Range(0, chosen.Length).All(other => !neighbour[other] || space.Allows(neighbour, other))
            )
            {
                Fit(neighbour);
            }
            progress?.Report((term + 1.0) / chosen.Length);
        }

        return (chosen, [.. seen.Select(entry => (entry.Key, entry.Value))]);
    }

    public Refitter CreateRefitter(Targets targets, LogLinearFit original, CancellationToken cancellationToken)
    {
        TermFitter fitter = space.CreateFitter(null, cancellationToken);
        bool[] model = new bool[space.Terms.Length];
        double[] scratch = new double[space.Terms.Length];
        Func<bool[], Score> fit = candidate => fitter.Fit(candidate);
        return fitter.AsRefitter(targets, original, () =>
        {
            Array.Clear(model);
            Choose(fitter, fit, model, scratch);
            return fit(model).Converged ? Label(model) : null;
        });
    }

    /// <summary>The criterion, or +∞ for a model with no estimate, which can never be chosen.</summary>
    protected static double Criterion(Score score, InformationCriterion criterion, double observed) =>
        double.IsNaN(score.Total) ? double.PositiveInfinity
        : criterion == InformationCriterion.Aic ? LikelihoodFit.AicOf(score.LogLikelihood, score.Parameters)
        : LikelihoodFit.BicOf(score.LogLikelihood, score.Parameters, observed);

    /// <summary>
    /// Whether one criterion beats another by more than rounding, so that a tie goes to the earlier model.
    /// </summary>
    protected static bool Beats(double value, double best) => value < best - 1e-7;

    /// <summary>
    /// Runs the search on the fitter's counts, from main effects, and leaves its choice in <paramref name="model"/>.
    /// </summary>
    protected abstract void Choose(TermFitter fitter, Func<bool[], Score> fit, bool[] model, double[] scratch);
}
