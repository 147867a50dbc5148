using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>Eight doubles at a time.</summary>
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
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512 IfPositive(Lanes512 test, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test.v, Vector512<double>.Zero), then.v, otherwise.v));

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
