using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CaptureRecapture;

/// <summary>
/// Zwane and van der Heijden's parametric bootstrap. Each individual seen stands for ⌊1/φ⌋ like it, and one more with
/// probability equal to the fraction; each of those draws a history. Only the sums that the likelihood needs are kept,
/// on the same rows.
/// </summary>
/// <remarks>
/// Most rows stand for one or two individuals. Those are laid out one after another and drawn by comparing vectors of
/// random words with thresholds, which has no branches to mispredict. Heavier rows use binomial draws, whose cost does
/// not grow with their size.
/// </remarks>
internal sealed unsafe class HistorySampler : IHistorySampler
{
    // A row with more places than this is faster by binomial draws.
    private const int MostLaidOut = 16;

    // The places are padded to a multiple of this, the 32-bit words in the widest vector.
    private const int WidestVector = 16;

    private readonly HugginsLikelihood likelihood;

    // The responses of the last draw, indexed [response][row], and the fit's probabilities, indexed [predictor][row].
    private readonly double[][] drawn;
    private readonly double[][] probabilities;

    // For each row: how many were seen, how many each stands for, and how many the last draw made of them.
    private readonly double[] individuals;
    private readonly double[] weights;
    private readonly double[] sizes;
    private readonly List<int> heavyRows = [];

    // Row i has the places from starts[i] up to starts[i + 1]. A place holds at most one simulated individual.
    private readonly int[] starts;

    // For each place: the threshold for being filled at all, and that of each predictor.
    private uint[] presence = [];
    private readonly uint[][] thresholds;

    // For each place: a random word, and masks for being filled, seen so far, on this list, and first caught on it.
    private uint[] words = [];
    private uint[] filled = [];
    private uint[] seen = [];
    private uint[] hits = [];
    private uint[] firsts = [];

    private PlaceTally? tally;

    public HistorySampler(HugginsLikelihood likelihood)
    {
        this.likelihood = likelihood;
        int rows = likelihood.Design.Rows;
        drawn = Vectors.Generate(likelihood.Responses(null).Length, _ => new double[rows]);
        probabilities = Vectors.Generate(likelihood.Design.Predictors, _ => new double[rows]);
        individuals = new double[rows];
        weights = new double[rows];
        sizes = new double[rows];
        starts = new int[rows + 1];
        thresholds = new uint[probabilities.Length][];
        Responses = [.. drawn.Select(values => new Response(values))];
    }

    public Response[] Responses { get; }

    private int Padded => (starts[^1] / WidestVector * WidestVector) + WidestVector;

    [MethodImpl(Jit.Hot)]
    public void Aim(double[] coefficients, Response observed)
    {
        for (int k = 0; k < probabilities.Length; k++)
        {
            likelihood.Design.Predict(coefficients, k, probabilities[k]);
            foreach (ref double value in probabilities[k].AsSpan())
                value = LaneMath.Logistic(value);
        }

        heavyRows.Clear();
        for (int row = 0; row < weights.Length; row++)
        {
            double detection = 0;
            for (int k = 0; k < likelihood.Lists; k++)
                detection += (1 - detection) * probabilities[k][row];
            individuals[row] = observed.At(row);
            weights[row] = 1 / detection;
            double places = individuals[row] * (Math.Floor(weights[row]) + 1);
            starts[row + 1] = starts[row] + (places <= MostLaidOut ? (int)places : 0);
            if (places > MostLaidOut)
                heavyRows.Add(row);
        }

        LayOut();
    }

    [MethodImpl(Jit.Hot)]
    public void Draw(RandomStream random, Targets targets, double[]? missed)
    {
        DrawPlaces(random);
        if (missed is not null)
            tally!.Add(filled, sizes);
        tally!.Finish();
        foreach (int row in heavyRows)
            DrawRow(row, random);
        if (missed is null)
            return;
        Array.Clear(missed);
        for (int row = 0; row < sizes.Length; row++)
            targets.Add(row, sizes[row] - drawn[0][row], missed);
    }

    // A word of 31 random bits is below this with the given probability.
    private static uint Threshold(double probability) => (uint)((probability * (1u << 31)) + 0.5);

    // The predictor for those already caught.
    private int Recapture(int list) => likelihood.Behavioural && list > 0 ? likelihood.Lists + list - 1 : list;

    [MethodImpl(Jit.Hot)]
    private void LayOut()
    {
        if (words.Length < Padded)
        {
            int size = Padded + (Padded / 2);
            presence = new uint[size];
            words = new uint[size];
            filled = new uint[size];
            seen = new uint[size];
            hits = new uint[size];
            firsts = new uint[size];
            tally = new PlaceTally(starts, size);
            for (int k = 0; k < thresholds.Length; k++)
                thresholds[k] = new uint[size];
        }

        for (int row = 0; row < weights.Length; row++)
        {
            double fraction = weights[row] - Math.Floor(weights[row]);
            for (int place = starts[row]; place < starts[row + 1]; place++)
            {
                // Each individual seen has one place that is filled only by chance, and those come first.
                bool isUncertain = place - starts[row] < individuals[row];
                presence[place] = Threshold(isUncertain ? fraction : 1);
                for (int k = 0; k < probabilities.Length; k++)
                    thresholds[k][place] = Threshold(probabilities[k][row]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void DrawPlaces(RandomStream random)
    {
        int lists = likelihood.Lists;
        int length = Padded;
        int lanes = Vector<uint>.Count;
        Span<ulong> bits = MemoryMarshal.Cast<uint, ulong>(words.AsSpan(0, length));
        fixed (uint* word = words)
        fixed (uint* present = filled)
        fixed (uint* before = seen)
        fixed (uint* hit = hits)
        fixed (uint* first = firsts)
        fixed (uint* chance = presence)
        {
            random.Fill(bits);
            for (int i = 0; i < length; i += lanes)
            {
                Vector.LessThan(Vector.Load(word + i) >>> 1, Vector.Load(chance + i)).Store(present + i);
                Vector<uint>.Zero.Store(before + i);
            }

            for (int k = 0; k < lists; k++)
            {
                random.Fill(bits);
                fixed (uint* fresh = thresholds[k])
                fixed (uint* again = thresholds[Recapture(k)])
                {
                    for (int i = 0; i < length; i += lanes)
                    {
                        Vector<uint> marked = Vector.Load(before + i);
                        Vector<uint> threshold = Vector.ConditionalSelect(
                            marked,
                            Vector.Load(again + i),
                            Vector.Load(fresh + i)
                        );
                        Vector<uint> caught =
                            Vector.LessThan(Vector.Load(word + i) >>> 1, threshold) & Vector.Load(present + i);
                        caught.Store(hit + i);
                        Vector.AndNot(caught, marked).Store(first + i);
                        (caught | marked).Store(before + i);
                    }
                }

                tally!.Add(hits, drawn[1 + k]);
                if (likelihood.Behavioural)
                    tally!.Add(firsts, drawn[1 + lists + k]);
            }
        }

        tally!.Add(seen, drawn[0]);
    }

    private void DrawRow(int row, RandomStream random)
    {
        double whole = Math.Floor(weights[row]);
        double size = (individuals[row] * whole) + random.Binomial(individuals[row], weights[row] - whole);
        sizes[row] = size;
        double marked = 0;
        for (int k = 0; k < likelihood.Lists; k++)
        {
            double caught = random.Binomial(size - marked, probabilities[k][row]);
            drawn[1 + k][row] = caught + random.Binomial(marked, probabilities[Recapture(k)][row]);
            marked += caught;
            if (likelihood.Behavioural)
                drawn[1 + likelihood.Lists + k][row] = caught;
        }

        drawn[0][row] = marked;
    }
}
