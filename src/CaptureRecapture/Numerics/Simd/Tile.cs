using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Where the columns that a kernel reads and writes lie in a tile. Column 0 holds ones.</summary>
internal readonly record struct TileLayout(int Predictors, int Responses)
{
    /// <summary>The kernel's result for each row: a log-likelihood, say.</summary>
    public const int Value = 1;

    /// <summary>A second result, or scratch space.</summary>
    public const int Spare = 2;

    private const int FirstResponse = 3;

    // After the responses come five runs of columns, each with one for every predictor.
    [MethodImpl(Jit.Inline)]
    public static int Response(int index) => FirstResponse + index;

    [MethodImpl(Jit.Inline)]
    public int Predictor(int k) => FirstResponse + Responses + k;

    [MethodImpl(Jit.Inline)]
    public int Score(int k) => Predictor(Predictors + k);

    [MethodImpl(Jit.Inline)]
    public int Curvature(int k) => Predictor((2 * Predictors) + k);

    [MethodImpl(Jit.Inline)]
    public int Left(int k) => Predictor((3 * Predictors) + k);

    [MethodImpl(Jit.Inline)]
    public int Right(int k) => Predictor((4 * Predictors) + k);

    /// <summary>The last of a kernel's columns are the curvatures between pairs of predictors.</summary>
    [MethodImpl(Jit.Inline)]
    public int Crossed(int pair) => Right(Predictors + pair);
}

/// <summary>Some consecutive rows, stored column by column and padded to whole vectors.</summary>
internal readonly unsafe struct Tile(double* origin, int stride, int rows, TileLayout layout, bool needValue)
{
    public int Rows => rows;

    public int Predictors => layout.Predictors;

    public bool NeedValue => needValue;

    public double* Value => this[TileLayout.Value];

    public double* Spare => this[TileLayout.Spare];

    public double* this[int column]
    {
        [MethodImpl(Jit.Inline)]
        get => origin + ((nint)column * stride);
    }

    [MethodImpl(Jit.Inline)]
    public double* Response(int index) => this[TileLayout.Response(index)];

    [MethodImpl(Jit.Inline)]
    public double* Predictor(int k) => this[layout.Predictor(k)];

    [MethodImpl(Jit.Inline)]
    public double* Score(int k) => this[layout.Score(k)];

    [MethodImpl(Jit.Inline)]
    public double* Curvature(int k) => this[layout.Curvature(k)];

    [MethodImpl(Jit.Inline)]
    public double* Left(int k) => this[layout.Left(k)];

    [MethodImpl(Jit.Inline)]
    public double* Right(int k) => this[layout.Right(k)];

    [MethodImpl(Jit.Inline)]
    public double* Crossed(int pair) => this[layout.Crossed(pair)];

    /// <summary>Turns predictor k, a logit, into the probability and its complement, each accurate when tiny.</summary>
    [MethodImpl(Jit.Hot)]
    public void Probabilities<T>(int k, double* probability, double* complement)
        where T : struct, ILanes<T>
    {
        double* predictor = Predictor(k);
        T one = T.Of(1);
        T lowest = T.Of(-LaneMath.LogitLimit);
        T highest = T.Of(LaneMath.LogitLimit);
        for (nint i = 0, end = rows; i < end; i += T.Count)
        {
            T logit = T.Clamp(T.Load(predictor + i), lowest, highest);
            T odds = LaneMath.Exp(logit);
            T q = one / (one + odds);
            logit.Store(predictor + i);
            (odds * q).Store(probability + i);
            q.Store(complement + i);
        }
    }

    /// <summary>Sets a column to one number.</summary>
    public void Fill(double* column, double value) => new Span<double>(column, rows).Fill(value);

    public void Copy(double* source, double* destination) =>
        new Span<double>(source, rows).CopyTo(new Span<double>(destination, rows));
}
