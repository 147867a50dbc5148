using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Where individuals had no chance of capture. An offset sends their logit there to −∞, which takes that layer out of
/// the likelihood. An occasion that was not surveyed is out of every layer, and so out of the chance of being seen. One
/// after a loss is out of the recaptures alone: had the individual not been caught, it would still have been there.
/// </summary>
internal sealed class Absences
{
    // No predictor can bring this back within the kernels' limit.
    private const double Never = -1e6;

    private readonly int rows;

    /// <param name="data">The rows. With losses, the model must have layers for recaptures.</param>
    /// <param name="listOfLayer">The list of each layer of first captures, and then of recaptures.</param>
    /// <param name="predictors">The number of those layers and of any others, which everyone is in.</param>
    public Absences(CaptureData data, int[] listOfLayer, int predictors)
    {
        rows = data.RowCount;
        ulong[] gaps = Vectors.Generate(rows, data.GapsAt);
        ulong AfterLoss(int row) => data.WasLost(row) ? ~((2UL << BitOperations.Log2(data.Histories[row])) - 1) : 0;

        ulong[] gone = Vectors.Generate(rows, row => gaps[row] | AfterLoss(row));
        Response Present(int layer)
        {
            if (layer >= listOfLayer.Length)
                return new Response(null);
            return new Response(null, layer < data.ListNames.Length ? gaps : gone, Mask: 1UL << listOfLayer[layer]);
        }

        InPlay = Vectors.Generate(predictors, Present);
    }

    /// <summary>For each predictor, 1 in the rows that it applies to.</summary>
    public Response[] InPlay { get; }

    public DesignBlock Offset()
    {
        DesignPart Part(Response present, int layer) =>
            new(
                Vectors.Generate(InPlay.Length, other => other == layer ? 1.0 : 0),
                Vectors.Generate(rows, row => present.At(row) > 0 ? 0 : Never)
            );

        return new DesignBlock([], [.. InPlay.Select(Part).Where(part => part.Values!.Contains(Never))]);
    }
}
