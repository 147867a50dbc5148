using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// A value with its first and second derivatives in three variables, in each lane. Arithmetic on jets applies the chain
/// rule, so a kernel can be written as its formula.
/// </summary>
internal struct Jet<T>
    where T : struct, ILanes<T>
{
    private const int Variables = 3;

    // The value, the slopes, and the upper triangle of the second derivatives by columns.
    private const int FirstBend = 1 + Variables;
    private const int Length = FirstBend + (Variables * (Variables + 1) / 2);

    // The most that is exponentiated.
    private const double Limit = 700;

    private Entries entries;

    public readonly T Value => entries[0];

    [MethodImpl(Jit.Hot)]
    public static Jet<T> operator +(in Jet<T> a, in Jet<T> b)
    {
        Jet<T> sum = a;
        for (int j = 0; j < Length; j++)
            sum.entries[j] += b.entries[j];
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public static Jet<T> operator -(in Jet<T> a, in Jet<T> b)
    {
        Jet<T> difference = a;
        for (int j = 0; j < Length; j++)
            difference.entries[j] -= b.entries[j];
        return difference;
    }

    [MethodImpl(Jit.Hot)]
    public static Jet<T> operator *(in Jet<T> a, T constant)
    {
        Jet<T> product = a;
        for (int j = 0; j < Length; j++)
            product.entries[j] *= constant;
        return product;
    }

    [MethodImpl(Jit.Hot)]
    public static Jet<T> operator *(in Jet<T> f, in Jet<T> g)
    {
        Jet<T> product = (f * g.Value) + (g * f.Value);
        product.entries[0] = f.Value * g.Value;
        for (int b = 0; b < Variables; b++)
        {
            for (int a = 0; a <= b; a++)
                product.entries[Position(a, b)] += (f.Slope(a) * g.Slope(b)) + (f.Slope(b) * g.Slope(a));
        }
        return product;
    }

    public static Jet<T> Variable(int index, T value)
    {
        Jet<T> variable = default;
        variable.entries[0] = value;
        variable.entries[1 + index] = T.Of(1);
        return variable;
    }

    [MethodImpl(Jit.Inline)]
    public readonly T Slope(int a) => entries[1 + a];

    /// <summary>A second derivative, with a ≤ b.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly T Bend(int a, int b) => entries[Position(a, b)];

    /// <summary>A function of this, given the function's value and its two derivatives here.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly Jet<T> Through(T value, T slope, T bend)
    {
        Jet<T> result = this * slope;
        result.entries[0] = value;
        for (int b = 0; b < Variables; b++)
        {
            for (int a = 0; a <= b; a++)
                result.entries[Position(a, b)] += bend * Slope(a) * Slope(b);
        }
        return result;
    }

    [MethodImpl(Jit.Hot)]
    public readonly Jet<T> Exp()
    {
        T power = LaneMath.Exp(LaneMath.Within(Value, Limit));

        // Far below the limit the true power is zero, and what stands for it must not be multiplied back up.
        power = T.IfPositive(Value + T.Of(Limit), power, default);
        return Through(power, power, power);
    }

    /// <summary>log(1 + eˣ).</summary>
    [MethodImpl(Jit.Hot)]
    public readonly Jet<T> Softplus()
    {
        T small = LaneMath.Decay(LaneMath.Max(Value, default(T) - Value)).Left;
        T larger = T.Of(1) / (T.Of(1) + small);
        T value = LaneMath.Max(Value, default) + LaneMath.LogOfOnePlus(small);
        return Through(value, T.IfPositive(Value, larger, small * larger), small * larger * larger);
    }

    [MethodImpl(Jit.Inline)]
    private static int Position(int a, int b) => FirstBend + (b * (b + 1) / 2) + a;

    [InlineArray(Length)]
    private struct Entries
    {
        private T first;
    }
}
