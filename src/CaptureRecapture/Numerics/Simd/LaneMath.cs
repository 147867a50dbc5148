using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>Functions that the kernels share.</summary>
internal static class LaneMath
{
    /// <summary>Logits are held within ± this, so that products of two probabilities cannot underflow.</summary>
    public const double LogitLimit = 300;

    /// <summary>The bit pattern of 1.</summary>
    public const long OneBits = 0x3FF0000000000000;

    /// <summary>The bit pattern of √½.</summary>
    public const long RootHalfBits = 0x3FE6A09E667F3BCD;

    /// <summary>The bit pattern of 2⁵².</summary>
    public const long TwoTo52Bits = 0x4330000000000000;

    private const double ShortSeries = 0.03;
    private const int MostLanes = 8;
    private const double TwoTo52 = 4503599627370496.0;
    private const double ExponentBias = 1023;
    private const double Log2 = 0.6931471805599453;
    private const double InverseLog2 = 1.4426950408889634;

    // log 2 in two parts, the first short enough that its product with a whole number is exact.
    private const double Log2Head = 0.6931471803691238;
    private const double Log2Tail = 1.9082149292705877e-10;

    /// <summary>The widest vector that this processor runs natively, in bits.</summary>
    public static int NativeWidth
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
                return 512;
            return Vector256.IsHardwareAccelerated ? 256 : 128;
        }
    }

    /// <summary>A length, rounded up to a whole number of the widest vectors.</summary>
    public static int Padded(int length) => (length + MostLanes - 1) / MostLanes * MostLanes;

    /// <summary>
    /// eˣ for |x| ≤ 700. The runtime's version checks for special values, which keeps it from being inlined in a loop.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = n·log 2 + r. Adding 1.5·2⁵² rounds to the integer n and leaves it in the low bits.
        T shifter = T.Of(1.5 * TwoTo52);
        T shifted = T.MultiplyAdd(x, T.Of(InverseLog2), shifter);
        T n = shifted - shifter;
        T r = T.MultiplyAdd(n, T.Of(-Log2Head), x);
        r = T.MultiplyAdd(n, T.Of(-Log2Tail), r);

        // Taylor's series to r¹², as even and odd halves that run side by side.
        T square = r * r;
        T even = T.MultiplyAdd(square, T.Of(1.0 / 479001600), T.Of(1.0 / 3628800));
        T odd = T.MultiplyAdd(square, T.Of(1.0 / 39916800), T.Of(1.0 / 362880));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 40320));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 5040));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 720));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 120));
        even = T.MultiplyAdd(even, square, T.Of(1.0 / 24));
        odd = T.MultiplyAdd(odd, square, T.Of(1.0 / 6));
        even = T.MultiplyAdd(even, square, T.Of(0.5));
        T tail = T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r);
        return T.ScaleByLowBits(tail + T.Of(1), shifted);
    }

    /// <summary>The logarithm of a positive, normal number.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        // log m = 2·atanh s, with s = (m − 1)/(m + 1) and so |s| < 0.172.
        T m = T.Split(x, out T exponent);
        T s = (m - T.Of(1)) / (m + T.Of(1));
        T square = s * s;
        T sum = T.MultiplyAdd(square, T.Of(2.0 / 19), T.Of(2.0 / 17));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 15));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 13));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 11));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 9));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 7));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 5));
        sum = T.MultiplyAdd(sum, square, T.Of(2.0 / 3));
        sum = T.MultiplyAdd(sum, square, T.Of(2));
        T powerOfTwo = exponent - T.Of(TwoTo52 + ExponentBias);
        return T.MultiplyAdd(powerOfTwo, T.Of(Log2), sum * s);
    }

    /// <summary>log(1 + x) for x ≥ 0, accurate when x is tiny.</summary>
    [MethodImpl(Jit.Inline)]
    public static T LogOfOnePlus<T>(T x)
        where T : struct, ILanes<T>
    {
        // The second term puts back what the sum rounded away.
        T sum = T.Of(1) + x;
        return Log(sum) + ((x - (sum - T.Of(1))) / sum);
    }

    /// <summary>e⁻ˣ and 1 − e⁻ˣ for x ≥ 0, each accurate when tiny.</summary>
    [MethodImpl(Jit.Inline)]
    public static (T Left, T Gone) Decay<T>(T x)
        where T : struct, ILanes<T>
    {
        // Taylor's series to x⁷, where the subtraction would lose digits.
        T series = T.MultiplyAdd(x, T.Of(1.0 / 5040), T.Of(-1.0 / 720));
        series = T.MultiplyAdd(series, x, T.Of(1.0 / 120));
        series = T.MultiplyAdd(series, x, T.Of(-1.0 / 24));
        series = T.MultiplyAdd(series, x, T.Of(1.0 / 6));
        series = T.MultiplyAdd(series, x, T.Of(-0.5));
        series = T.MultiplyAdd(series, x, T.Of(1)) * x;
        T left = T.IfPositive(x - T.Of(LogitLimit), default, Exp(default(T) - Min(x, T.Of(LogitLimit))));
        return (left, T.IfPositive(x - T.Of(ShortSeries), T.Of(1) - left, series));
    }

    [MethodImpl(Jit.Inline)]
    public static T Within<T>(T value, double limit)
        where T : struct, ILanes<T> => T.Clamp(value, T.Of(-limit), T.Of(limit));

    [MethodImpl(Jit.Inline)]
    public static T Max<T>(T a, T b)
        where T : struct, ILanes<T> => T.Clamp(a, b, T.Of(double.PositiveInfinity));

    [MethodImpl(Jit.Inline)]
    public static T Min<T>(T a, T b)
        where T : struct, ILanes<T> => T.Clamp(a, T.Of(double.NegativeInfinity), b);

    /// <summary>The probability with a logit, and its complement, each accurate when tiny.</summary>
    [MethodImpl(Jit.Inline)]
    public static (T On, T Off) Chances<T>(T logit)
        where T : struct, ILanes<T>
    {
        T odds = Exp(Within(logit, LogitLimit));
        T off = T.Of(1) / (T.Of(1) + odds);
        return (odds * off, off);
    }

    /// <summary>The inverse logit, within the same limits as the kernels.</summary>
    public static double Logistic(double logit) => 1 / (1 + Math.Exp(-Math.Clamp(logit, -LogitLimit, LogitLimit)));
}
