using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CaptureRecapture;

/// <summary>
/// A search set up for one data set. It is shared between threads, each of which brings its own fitter.
/// </summary>
internal abstract class SearchPlan(TermSpace space)
{
    private static readonly IEqualityComparer<bool[]> ModelEquality = EqualityComparer<bool[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b),
        Hash
    );

    private readonly ConcurrentDictionary<bool[], string> labels = new(ModelEquality);

    public TermSpace Space => space;

    /// <summary>Whether every model is fitted.</summary>
    public virtual bool IsExhaustive => false;

    /// <summary>
    /// A model's interactions, as tables show them. The text is made once, so that a replicate allocates nothing for
    /// it.
    /// </summary>
    public string Label(bool[] model)
    {
        if (!labels.TryGetValue(model, out string? label))
        {
            // The key is a copy, because the search goes on changing its array.
            label = string.Join(" + ", space.Interactions(model).DefaultIfEmpty("main effects only"));
            labels[[.. model]] = label;
        }

        return label;
    }

    /// <summary>Searches the data as observed.</summary>
    public virtual Exploration Explore(int? threads, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        TermFitter fitter = space.CreateFitter(threads, cancellationToken).Load();
        var seen = new OrderedDictionary<bool[], CandidateFit>(ModelEquality);
        CandidateFit Fit(bool[] model)
        {
            CandidateFit fit = fitter.Fit(model, withVariance: true);
            seen.TryAdd([.. model], fit);
            return fit;
        }

        bool[] chosen = new bool[space.Terms.Length];
        Choose(fitter, Fit, chosen, new double[chosen.Length]);

        // The models one term away show whether the choice matters.
        for (int term = 0; term < chosen.Length; term++)
        {
            bool[] neighbour = [.. chosen];
            neighbour[term] = !chosen[term];
            if (!seen.ContainsKey(neighbour) && IsHierarchical(neighbour))
                Fit(neighbour);
            progress?.Report((term + 1.0) / chosen.Length);
        }

        return new Exploration(chosen, [.. seen.Select(entry => (entry.Key, entry.Value))]);
    }

    /// <summary>A workspace that repeats the whole search in each replicate.</summary>
    /// <param name="targets">The totals wanted.</param>
    /// <param name="original">The expected counts under the original choice.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Refitter CreateRefitter(Targets targets, double[] original, CancellationToken cancellationToken) =>
        new CellRefitter(space.Map, targets, original, () => CreateEstimator(cancellationToken));

    /// <summary>Runs the search on the fitter's counts, from main effects.</summary>
    /// <param name="fitter">The workspace.</param>
    /// <param name="fit">Fits a model in it.</param>
    /// <param name="model">Has no interactions at first, and is left holding the choice.</param>
    /// <param name="scratch">Room for a number for each interaction.</param>
    protected abstract void Choose(TermFitter fitter, Func<bool[], CandidateFit> fit, bool[] model, double[] scratch);

    private static int Hash(bool[] model)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(model.AsSpan()));
        return hash.ToHashCode();
    }

    private bool IsHierarchical(bool[] model) =>
        Enumerable.Range(0, model.Length).All(term => !model[term] || space.Allows(model, term));

    private ICellEstimator CreateEstimator(CancellationToken cancellationToken)
    {
        // All of this is made once, so that a replicate allocates nothing.
        TermFitter fitter = space.CreateFitter(null, cancellationToken);
        var model = new bool[space.Terms.Length];
        var scratch = new double[space.Terms.Length];
        Func<bool[], CandidateFit> fit = candidate => fitter.Fit(candidate);
        bool[] Search()
        {
            Array.Clear(model);
            Choose(fitter, fit, model, scratch);
            return model;
        }

        return fitter.AsEstimator(Search, Label);
    }
}
