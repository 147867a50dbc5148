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
    static abstract T Sqrt(T a);

    /// <summary>
    /// One value in the lanes where the test is above zero, and another elsewhere, as where it is NaN.
    /// </summary>
    static abstract T IfPositive(T test, T then, T otherwise);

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
