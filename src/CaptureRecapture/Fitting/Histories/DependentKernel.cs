using System.Buffers;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The multinomial logit over histories, given that the individuals were seen. Response 0 is their number n, and
/// response 1 + a the sum of term a over them.
/// </summary>
/// <remarks>
/// With the terms' mean μ and covariance C in the whole population, and the chance φ of being seen, the score is the
/// sums less nμ/φ, and the information is nC/φ − n(1 − φ)μμᵀ/φ². C is zero between groups.
/// </remarks>
internal sealed unsafe class DependentKernel : RowKernel
{
    private readonly ListGroup[] groups;
    private readonly int mostTerms;

    // For each two predictors of one group, the position of their curvature among the crossed ones.
    private readonly Dictionary<(int, int), int> crossed = [];

    public DependentKernel(ListGroup[] groups)
    {
        this.groups = groups;
        mostTerms = groups.Max(group => group.Predictors.Length);
        Coupled = groups.Sum(group => group.Predictors.Length);
        foreach (int[] own in groups.Select(group => group.Predictors))
        {
            for (int a = 0; a < own.Length; a++)
            {
                for (int b = a + 1; b < own.Length; b++)
                    crossed.Add((own[a], own[b]), crossed.Count);
            }
        }
    }

    public override int Coupled { get; }

    public override int CrossedCount => crossed.Count;

    public override int Crossed(int a, int b) => crossed.GetValueOrDefault((Math.Min(a, b), Math.Max(a, b)), -1);

    [MethodImpl(Jit.Hot)]
    public override void Evaluate<T>(in Tile tile)
    {
        T[] memory = Rent<T>();
        for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
        {
            GroupChances<T> all = Moments(tile, i, withCovariance: true, memory);
            T individuals = T.Load(tile.Response(0) + i);
            T weight = T.Of(1) / all.Seen;
            T population = individuals * weight;
            T value = default;
            for (int a = 0; a < Coupled; a++)
            {
                T sum = T.Load(tile.Response(1 + a) + i);
                T mean = T.Load(tile.Left(a) + i);
                value = T.MultiplyAdd(sum, T.Load(tile.Predictor(a) + i), value);
                (sum - (population * mean)).Store(tile.Score(a) + i);
                (population * T.Load(tile.Curvature(a) + i)).Store(tile.Curvature(a) + i);
                (mean * weight).Store(tile.Left(a) + i);
                (mean * population * all.Missed).Store(tile.Right(a) + i);
            }

            for (int pair = 0; pair < crossed.Count; pair++)
                (population * T.Load(tile.Crossed(pair) + i)).Store(tile.Crossed(pair) + i);
            (value - (individuals * (all.LogSum + LaneMath.Log(all.Seen)))).Store(tile.Value + i);
        }
        ArrayPool<T>.Shared.Return(memory);
    }

    // Room for one group's predictors, means and products, and then its scratch space.
    private T[] Rent<T>() => ArrayPool<T>.Shared.Rent((mostTerms * (mostTerms + 2)) + MostWork());

    private int MostWork()
    {
        int most = 0;
        foreach (ListGroup group in groups)
            most = Math.Max(most, group.WorkSize);
        return most;
    }

    // For one vector of rows: leaves μ in the left columns and C in the curvatures, and gives the chances over all
    // lists.
    [MethodImpl(Jit.Hot)]
    private GroupChances<T> Moments<T>(in Tile tile, nint i, bool withCovariance, T[] memory)
        where T : struct, ILanes<T>
    {
        var all = new GroupChances<T>(default, T.Of(1), default);
        int pair = 0;
        foreach (ListGroup group in groups)
        {
            int[] own = group.Predictors;
            Span<T> values = memory.AsSpan(0, own.Length);
            Span<T> means = memory.AsSpan(mostTerms, own.Length);
            Span<T> products = memory.AsSpan(2 * mostTerms, withCovariance ? own.Length * own.Length : 0);
            for (int a = 0; a < own.Length; a++)
            {
                double* predictor = tile.Predictor(own[a]) + i;
                values[a] = T.Clamp(T.Load(predictor), T.Of(-LaneMath.LogitLimit), T.Of(LaneMath.LogitLimit));
                values[a].Store(predictor);
            }

            GroupChances<T> chances = group.Moments(
                values,
                means,
                products,
                memory.AsSpan(mostTerms * (mostTerms + 2))
            );
            T seen = T.MultiplyAdd(all.Missed, chances.Seen, all.Seen);
            all = new GroupChances<T>(seen, all.Missed * chances.Missed, all.LogSum + chances.LogSum);

            for (int a = 0; a < own.Length; a++)
            {
                means[a].Store(tile.Left(own[a]) + i);
                for (int b = a; withCovariance && b < own.Length; b++)
                {
                    double* column = a == b ? tile.Curvature(own[a]) : tile.Crossed(pair++);
                    (products[(a * own.Length) + b] - (means[a] * means[b])).Store(column + i);
                }
            }
        }
        return all;
    }

    /// <summary>
    /// Each row's unseen individuals n(1 − φ)/φ as the value, their variance as the spare, and their gradient as the
    /// score.
    /// </summary>
    public sealed class Unseen(DependentKernel likelihood) : RowKernel
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate<T>(in Tile tile)
        {
            T[] memory = likelihood.Rent<T>();
            for (nint i = 0, end = tile.Rows; i < end; i += T.Count)
            {
                GroupChances<T> all = likelihood.Moments(tile, i, withCovariance: false, memory);
                T unseen = T.Load(tile.Response(0) + i) * all.Missed / all.Seen;
                T variance = unseen / all.Seen;
                unseen.Store(tile.Value + i);
                variance.Store(tile.Spare + i);
                for (int a = 0; a < likelihood.Coupled; a++)
                    (default(T) - (variance * T.Load(tile.Left(a) + i))).Store(tile.Score(a) + i);
            }
            ArrayPool<T>.Shared.Return(memory);
        }
    }
}
