using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>Two doubles at a time.</summary>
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
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128 IfPositive(Lanes128 test, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(test.v, Vector128<double>.Zero), then.v, otherwise.v));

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
