using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>A vector of doubles. Kernels are written once against this, and compiled for each width.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Of(double value);
    static abstract T Load(double* source);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);
    static abstract T Clamp(T a, T lowest, T highest);

    /// <summary>
    /// Splits a positive number into m·2ⁿ with m between √½ and √2. Returns m, and n + 1023 + 2⁵² as the exponent.
    /// </summary>
    static abstract T Split(T a, out T exponent);

    /// <summary>a·2ⁿ, where n is in the low bits of <paramref name="exponent"/>.</summary>
    static abstract T ScaleByLowBits(T a, T exponent);

    /// <summary>a in the lanes whose masked bits equal the pattern, and zero in the others.</summary>
    static abstract T Where(ulong* bits, ulong mask, ulong pattern, T a);

    void Store(double* destination);
    double Sum();
}

internal readonly unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> v = value;

    public static int Count => Vector128<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Of(double value) => new(Vector128.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Clamp(Lanes128 a, Lanes128 lowest, Lanes128 highest) =>
        new(Vector128.ClampNative(a.v, lowest.v, highest.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 ScaleByLowBits(Lanes128 a, Lanes128 exponent) =>
        new((a.v.AsInt64() + (exponent.v.AsInt64() << 52)).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Where(ulong* bits, ulong mask, ulong pattern, Lanes128 a) =>
        new(
            Vector128.Equals(Vector128.Load(bits) & Vector128.Create(mask), Vector128.Create(pattern)).AsDouble() & a.v
        );

    [MethodImpl(Jit.Inline)]
    public void Store(double* destination) => v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public double Sum() => Vector128.Sum(v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128 Split(Lanes128 a, out Lanes128 exponent)
    {
        Vector128<long> bits = a.v.AsInt64() + Vector128.Create(LaneMath.OneBits - LaneMath.RootHalfBits);
        exponent = new(((bits >>> 52) | Vector128.Create(LaneMath.TwoTo52Bits)).AsDouble());
        return new(((bits << 12 >>> 12) + Vector128.Create(LaneMath.RootHalfBits)).AsDouble());
    }
}

internal readonly unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> v = value;

    public static int Count => Vector256<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Of(double value) => new(Vector256.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Clamp(Lanes256 a, Lanes256 lowest, Lanes256 highest) =>
        new(Vector256.ClampNative(a.v, lowest.v, highest.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 ScaleByLowBits(Lanes256 a, Lanes256 exponent) =>
        new((a.v.AsInt64() + (exponent.v.AsInt64() << 52)).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Where(ulong* bits, ulong mask, ulong pattern, Lanes256 a) =>
        new(
            Vector256.Equals(Vector256.Load(bits) & Vector256.Create(mask), Vector256.Create(pattern)).AsDouble() & a.v
        );

    [MethodImpl(Jit.Inline)]
    public void Store(double* destination) => v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public double Sum() => Vector256.Sum(v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256 Split(Lanes256 a, out Lanes256 exponent)
    {
        Vector256<long> bits = a.v.AsInt64() + Vector256.Create(LaneMath.OneBits - LaneMath.RootHalfBits);
        exponent = new(((bits >>> 52) | Vector256.Create(LaneMath.TwoTo52Bits)).AsDouble());
        return new(((bits << 12 >>> 12) + Vector256.Create(LaneMath.RootHalfBits)).AsDouble());
    }
}

internal readonly unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> v = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Clamp(Lanes512 a, Lanes512 lowest, Lanes512 highest) =>
        new(Vector512.ClampNative(a.v, lowest.v, highest.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 ScaleByLowBits(Lanes512 a, Lanes512 exponent) =>
        new((a.v.AsInt64() + (exponent.v.AsInt64() << 52)).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Where(ulong* bits, ulong mask, ulong pattern, Lanes512 a) =>
        new(
            Vector512.Equals(Vector512.Load(bits) & Vector512.Create(mask), Vector512.Create(pattern)).AsDouble() & a.v
        );

    [MethodImpl(Jit.Inline)]
    public void Store(double* destination) => v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public double Sum() => Vector512.Sum(v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512 Split(Lanes512 a, out Lanes512 exponent)
    {
        Vector512<long> bits = a.v.AsInt64() + Vector512.Create(LaneMath.OneBits - LaneMath.RootHalfBits);
        exponent = new(((bits >>> 52) | Vector512.Create(LaneMath.TwoTo52Bits)).AsDouble());
        return new(((bits << 12 >>> 12) + Vector512.Create(LaneMath.RootHalfBits)).AsDouble());
    }
}
