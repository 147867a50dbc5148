using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One thread's workspace for each row's odds U of being seen, under several draws of the coefficients at once. Its
/// vectors run across the draws, and not down the rows as the solver's do, because a table has only one row.
/// </summary>
internal abstract class DrawKernel
{
    /// <summary>
    /// The draws in a block, which fill the widest vector. Arrays hold this many numbers for each entry.
    /// </summary>
    public const int Draws = 8;

    public static DrawKernel For(ModelTerms terms) =>
        LaneMath.NativeWidth switch
        {
            512 => For<Lanes512>(terms),
            256 => For<Lanes256>(terms),
            _ => For<Lanes128>(terms),
        };

    /// <param name="coefficients">An entry for each coefficient.</param>
    /// <param name="rows">The covariates.</param>
    /// <param name="range">Which of them.</param>
    /// <param name="logOdds">Takes one entry: the sum of log U over the individuals.</param>
    /// <param name="missed">Takes an entry for each row: 1/U, the mean number missed for each one seen.</param>
    public abstract void Evaluate(
        double[] coefficients,
        CovariateRows rows,
        Range range,
        double[] logOdds,
        double[] missed
    );

    private static DrawKernel For<T>(ModelTerms terms)
        where T : struct, ILanes<T> =>
        terms.Enumerated is { } group ? new HistoryOdds<T>(terms, group) : new CaptureOdds<T>(terms);
}

/// <summary>The kernel for one width of vector.</summary>
internal abstract unsafe class DrawKernel<T>(ModelTerms terms) : DrawKernel
    where T : struct, ILanes<T>
{
    // The number missed is held within e to the ± this, so that its cube stays in range.
    private const double LogMissedLimit = 100;

    // The least odds that have a logarithm here.
    private const double Tiniest = 1e-300;

    protected ModelTerms Terms => terms;

    /// <summary>The coefficients of a vector of draws.</summary>
    protected T[] Coefficients { get; } = new T[terms.Size];

    [MethodImpl(Jit.Hot)]
    public override void Evaluate(
        double[] coefficients,
        CovariateRows rows,
        Range range,
        double[] logOdds,
        double[] missed
    )
    {
        (int start, int count) = range.GetOffsetAndLength(rows.Length);
        fixed (double* source = coefficients)
        fixed (double* sums = logOdds)
        fixed (double* inverses = missed)
        {
            for (int lane = 0; lane < Draws; lane += T.Count)
            {
                for (int j = 0; j < Coefficients.Length; j++)
                    Coefficients[j] = T.Load(source + (j * Draws) + lane);
                Prepare();

                T sum = default;
                for (int i = 0; i < count; i++)
                {
                    T odds = Odds(rows.Columns, start + i, out T logFactor);
                    T logSeen = logFactor + LaneMath.Log(LaneMath.Max(odds, T.Of(Tiniest)));
                    sum = T.MultiplyAdd(T.Of(rows.Counts[start + i]), logSeen, sum);
                    T logMissed = T.Clamp(default(T) - logSeen, T.Of(-LogMissedLimit), T.Of(LogMissedLimit));
                    LaneMath.Exp(logMissed).Store(inverses + (i * Draws) + lane);
                }
                sum.Store(sums + lane);
            }
        }
    }

    /// <summary>Works out what all rows share under the <see cref="Coefficients"/>.</summary>
    protected abstract void Prepare();

    /// <summary>A row's U, divided by a factor that keeps it from overflowing.</summary>
    protected abstract T Odds(double[][] columns, int row, out T logFactor);

    /// <summary>What a row's covariates add to a list's logit.</summary>
    [MethodImpl(Jit.Inline)]
    protected T Effect(double[][] columns, int row, int list)
    {
        T effect = default;
        for (int c = 0; c < columns.Length; c++)
            effect = T.MultiplyAdd(T.Of(columns[c][row]), Coefficients[terms.Slope(c, list)], effect);
        return effect;
    }
}
