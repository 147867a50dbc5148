using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture;

/// <summary>One batch of draws.</summary>
/// <param name="Unseen">What was missed, indexed [target][draw].</param>
/// <param name="Weights">Each draw's weight.</param>
/// <param name="Moments">What they say of the posterior around each peak.</param>
internal sealed record Batch(double[][] Unseen, double[] Weights, PeakMoments[] Moments)
{
    /// <summary>How many equally weighted draws they are worth.</summary>
    public double Effective => Math.Pow(Vectors.Sum(Weights), 2) / Vectors.Dot(Weights, Weights);
}

/// <summary>
/// Draws the coefficients from around each peak, and weighs them by the posterior. In the direction that moves the
/// total most, the draws are evenly spread over a distribution with heavy tails, because that is where the limits are.
/// </summary>
internal sealed class ImportanceSampler
{
    // That distribution is Student's t with two degrees of freedom, times this.
    private const double TailScale = 1.1;

    // This much is cut from each of its tails. That is 25 standard deviations out, where the posterior has nothing.
    private const double Cut = 1e-3;

    // An unlikely peak can hold much of a tail, so the peaks share the draws by this power of their evidence.
    private const double Evenness = 0.7;

    private readonly Peak[] peaks;
    private readonly double[][] directions;
    private readonly double[] shares;
    private readonly int size;

    /// <param name="peaks">The peaks, the likeliest first.</param>
    public ImportanceSampler(Peak[] peaks)
    {
        this.peaks = peaks;
        size = peaks[0].Centre.Length;
        directions = Array.ConvertAll(peaks, peak => peak.Steepest());
        shares = Peak.Weights(peaks, Evenness);
    }

    /// <summary>A sampler that fits the posterior better, by what this one's batches found.</summary>
    public ImportanceSampler Adapted(PeakMoments[][] byBatch)
    {
        Peak Fitted(int peak)
        {
            var all = new PeakMoments(size);
            foreach (PeakMoments[] moments in byBatch)
                all.Add(moments[peak]);
            return all.Fitted(peaks[peak]);
        }

        return new ImportanceSampler(Vectors.Generate(peaks.Length, Fitted));
    }

    /// <summary>Makes one batch, of a multiple of the block's size.</summary>
    [MethodImpl(Jit.Hot)]
    public Batch Draw(int count, DrawBlock block, RandomStream random, CancellationToken cancellationToken)
    {
        double[][] unseen = Vectors.Generate(block.Unseen.Targets, _ => new double[count]);
        double[] weights = new double[count];
        PeakMoments[] moments = Array.ConvertAll(peaks, _ => new PeakMoments(size));

        // For each draw of a block: its peak, its place on that peak's axes, and the log density of drawing it.
        int[] peakOf = new int[DrawBlock.Size];
        double[][] standard = Vectors.Generate(DrawBlock.Size, _ => new double[size]);
        double[] logChances = new double[DrawBlock.Size];

        int peak = 0;
        double before = 0;
        for (int first = 0; first < count; first += DrawBlock.Size)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int draw = 0; draw < DrawBlock.Size; draw++)
            {
                // One evenly spread number picks both the peak and the place along its direction.
                double place = (first + draw + random.NextDouble()) / count;
                while (peak + 1 < peaks.Length && place >= before + shares[peak])
                    before += shares[peak++];

                peakOf[draw] = peak;
                logChances[draw] = Propose(peak, (place - before) / shares[peak], random, standard[draw]);
                block.Set(draw, peaks[peak], standard[draw]);
            }

            block.Evaluate();
            for (int draw = 0; draw < DrawBlock.Size; draw++)
            {
                double weight = Math.Exp(block.LogDensity(draw) - peaks[0].LogEvidence - logChances[draw]);
                weights[first + draw] = weight;
                moments[peakOf[draw]].Add(standard[draw], weight);
                for (int target = 0; target < unseen.Length; target++)
                    unseen[target][first + draw] = block.Unseen.Draw(target, draw, random);
            }
        }
        return new Batch(unseen, weights, moments);
    }

    // Writes a place on a peak's axes, and gives the log density of drawing it, but for a constant.
    [MethodImpl(Jit.Hot)]
    private double Propose(int peak, double share, RandomStream random, double[] standard)
    {
        double u = Cut + (share * (1 - (2 * Cut)));
        double t = ((2 * u) - 1) / Math.Sqrt(2 * u * (1 - u));

        // The other directions take a multivariate t that is nearly normal: heavier tails would waste most draws.
        double freedom = (2 * size) + 4;
        double scale = Math.Sqrt(freedom / (2 * Gamma.Sample(random, freedom / 2, 1)));
        for (int j = 0; j < size; j++)
            standard[j] = scale * random.Normal();

        double along = Vectors.Dot(standard, directions[peak]);
        double across = Vectors.Dot(standard, standard) - (along * along);
        Vectors.AddScaled(standard, (TailScale * t) - along, directions[peak]);

        double logAlong = -1.5 * Math.Log(2 + (t * t));
        double logAcross = -(freedom + size - 1) / 2 * Math.Log(1 + (across / freedom));
        return Math.Log(shares[peak]) + logAlong + logAcross;
    }
}
