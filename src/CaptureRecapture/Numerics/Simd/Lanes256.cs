using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>Four doubles at a time.</summary>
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
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256 IfPositive(Lanes256 test, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(test.v, Vector256<double>.Zero), then.v, otherwise.v));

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
