namespace CaptureRecapture;

/// <summary>Neighbouring coefficients, each of which is a part that they share plus a part of its own.</summary>
internal sealed record PriorBlock(int Count, double SharedSd, double OwnSd)
{
    // A smaller standard deviation acts as zero does, and its precision would swamp the arithmetic.
    private const double SmallestSd = 1e-4;

    /// <summary>The variance of the coefficients about their mean.</summary>
    public double Within => Math.Pow(Math.Max(OwnSd, SmallestSd), 2);

    /// <summary>The variance along the direction in which they all move together.</summary>
    public double Along => Within + (Count * SharedSd * SharedSd);
}

/// <summary>The coefficients' prior, at one choice of each standard deviation.</summary>
internal sealed class NormalPrior
{
    private readonly PriorBlock[] blocks;

    // For each block: the precision of each coefficient alone, and what is taken off between any two.
    private readonly double[] own;
    private readonly double[] shared;
    private readonly double logConstant;

    public NormalPrior(PriorBlock[] blocks)
    {
        this.blocks = blocks;
        own = Array.ConvertAll(blocks, block => 1 / block.Within);
        shared = Array.ConvertAll(blocks, block => ((1 / block.Within) - (1 / block.Along)) / block.Count);
        logConstant = -blocks.Sum(block => Math.Log(block.Along) + ((block.Count - 1) * Math.Log(block.Within))) / 2;
    }

    /// <summary>The log density, but for a constant that is the same for every choice.</summary>
    public double LogDensity(ReadOnlySpan<double> coefficients) => logConstant - (Form(coefficients) / 2);

    /// <summary>xᵀPx, for the precision matrix P.</summary>
    public double Form(ReadOnlySpan<double> x)
    {
        double form = 0;
        for (int b = 0; b < blocks.Length; b++)
        {
            ReadOnlySpan<double> part = x[..blocks[b].Count];
            double sum = Vectors.Sum(part);
            form += (own[b] * Vectors.Dot(part, part)) - (shared[b] * sum * sum);
            x = x[part.Length..];
        }
        return form;
    }

    /// <summary>Writes the precision matrix.</summary>
    public void Precision(double[] matrix)
    {
        Array.Clear(matrix);
        int size = blocks.Sum(block => block.Count);
        int first = 0;
        for (int b = 0; b < blocks.Length; b++)
        {
            for (int j = first; j < first + blocks[b].Count; j++)
            {
                matrix.AsSpan((j * size) + first, blocks[b].Count).Fill(-shared[b]);
                matrix[(j * size) + j] += own[b];
            }
            first += blocks[b].Count;
        }
    }
}
