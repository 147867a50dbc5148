using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Zwane and van der Heijden's parametric bootstrap. Each individual seen stands for ⌊1/φ⌋ like it, and one more with probability
/// equal to the fraction; each of those draws a history. Only the sums that the likelihood needs are kept, on the same rows.
/// </summary>
internal sealed class HistorySampler
{
    private readonly HugginsLikelihood likelihood;
    private readonly double[][] drawn, probabilities;
    private readonly double[] individuals, weights, sizes;

    public HistorySampler(HugginsLikelihood likelihood)
    {
        this.likelihood = likelihood;
        int rows = likelihood.Design.Rows;
        drawn = [.. likelihood.Responses(null).Select(_ => new double[rows])];
        probabilities = [.. Enumerable.Range(0, likelihood.Design.Predictors).Select(_ => new double[rows])];
        (individuals, weights, sizes) = (new double[rows], new double[rows], new double[rows]);
        Responses = [.. drawn.Select(values => new Response(values))];
    }

    /// <summary>The last draw.</summary>
    public Response[] Responses { get; }

    /// <summary>Sets the fit to draw from.</summary>
    [MethodImpl(Jit.Hot)]
    public void Aim(double[] coefficients, Response seen)
    {
        for (int k = 0; k < probabilities.Length; k++)
            likelihood.Design.Predict(coefficients, k, probabilities[k]);
        for (int row = 0; row < weights.Length; row++)
        {
            individuals[row] = seen.At(row);
            weights[row] = individuals[row] == 0 ? 1 : likelihood.Weight(row, probabilities);
            foreach (double[] column in probabilities)
                column[row] = LaneMath.Logistic(column[row]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Draw(RandomStream random)
    {
        int lists = likelihood.Lists;
        bool behavioural = likelihood.Behavioural;
        double[] seen = drawn[0];
        for (int row = 0; row < sizes.Length; row++)
        {
            double whole = Math.Floor(weights[row]), count = individuals[row];
            sizes[row] = (count * whole) + random.Binomial(count, weights[row] - whole);
            seen[row] = 0;
        }

        for (int k = 0; k < lists; k++)
        {
            double[] first = probabilities[k], again = probabilities[behavioural && k > 0 ? lists + k - 1 : k], onList = drawn[1 + k];
            for (int row = 0; row < sizes.Length; row++)
            {
                double caught = random.Binomial(sizes[row] - seen[row], first[row]);
                onList[row] = caught + random.Binomial(seen[row], again[row]);
                seen[row] += caught;
                if (behavioural)
                    drawn[1 + lists + k][row] = caught;
            }
        }
    }

    /// <summary>How much of each target the last draw left unseen.</summary>
    [MethodImpl(Jit.Hot)]
    public void CountMissed(Targets targets, double[] missed)
    {
        Array.Clear(missed);
        for (int row = 0; row < sizes.Length; row++)
            targets.Add(row, sizes[row] - drawn[0][row], missed);
    }
}
