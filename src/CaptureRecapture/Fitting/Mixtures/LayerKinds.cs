namespace CaptureRecapture;

/// <summary>
/// Sorts a design's layers into kinds that always have the same logit, as all do in M0. The information between
/// predictors is dense under heterogeneity, so the kernel works on kinds. It gives each kind's sums to its first layer,
/// and leaves the others' at zero.
/// </summary>
internal sealed class LayerKinds
{
    public LayerKinds(Design design, int lists, Mixing mixing)
    {
        Lists = lists;
        int layers = design.Predictors - mixing.Parameters;
        int FirstLike(int layer) =>
            Vectors.FirstPosition(layers, other => design.Channels.All(loading => loading[other] == loading[layer]));

        int[] leaders = Vectors.Generate(layers, FirstLike);
        Predictors = [.. leaders.Distinct(), .. Enumerable.Range(layers, mixing.Parameters)];
        Count = Predictors.Length - mixing.Parameters;
        OfLayer = Array.ConvertAll(leaders, leader => Array.IndexOf(Predictors, leader));
        Firsts = Vectors.Generate(Count, kind => (double)OfLayer.AsSpan(0, lists).Count(kind));
    }

    public int Lists { get; }

    public int Count { get; }

    /// <summary>Each layer's kind.</summary>
    public int[] OfLayer { get; }

    /// <summary>The predictor that stands for each kind, and then the mixing's own.</summary>
    public int[] Predictors { get; }

    /// <summary>How many layers of first captures each kind has.</summary>
    public double[] Firsts { get; }
}
