using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>One graph's terms over a stretch of numbers unobserved.</summary>
internal static class GraphKernel
{
    /// <summary>Adds the terms to the stretch's weights, and gives their sum.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="rows">What <see cref="MarginLikelihoods.Fill"/> wrote, padded.</param>
    /// <param name="logLargest">Is taken from each term's logarithm, so that none overflows.</param>
    /// <param name="weights">The weights, padded.</param>
    public static double Add(DecomposableGraph graph, double[][] rows, double logLargest, double[] weights) =>
        LaneMath.NativeWidth switch
        {
            512 => Add<Lanes512>(graph, rows, logLargest, weights),
            256 => Add<Lanes256>(graph, rows, logLargest, weights),
            _ => Add<Lanes128>(graph, rows, logLargest, weights),
        };

    [MethodImpl(Jit.Hot)]
    private static double Add<T>(DecomposableGraph graph, double[][] rows, double logLargest, double[] weights)
        where T : unmanaged, ILanes<T>
    {
        T total = T.Of(0);
        for (int i = 0; i < weights.Length; i += T.Count)
        {
            T sum = At<T>(rows[0], i) - T.Of(logLargest);
            foreach (int clique in graph.Cliques)
                sum += At<T>(rows[clique], i);
            foreach (int separator in graph.Separators)
                sum -= At<T>(rows[separator], i);

            T terms = LaneMath.Exp(LaneMath.Max(sum, T.Of(-LaneMath.LogitLimit)));
            At<T>(weights, i) += terms;
            total += terms;
        }
        return total.Sum();
    }

    [MethodImpl(Jit.Inline)]
    private static ref T At<T>(double[] values, int position) => ref Unsafe.As<double, T>(ref values[position]);
}
