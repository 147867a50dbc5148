using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CaptureRecapture;

/// <summary>Arithmetic on short vectors.</summary>
internal static class Vectors
{
    [MethodImpl(Jit.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += factor·(source − centre).</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source, double centre = 0)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            Vector<double> centred = new Vector<double>(source[i..]) - new Vector<double>(centre);
            (new Vector<double>(target[i..]) + (factor * centred)).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
            target[i] += factor * (source[i] - centre);
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Longest(ReadOnlySpan<double> values)
    {
        double longest = 0;
        foreach (double value in values)
            longest = Math.Max(longest, Math.Abs(value));
        return longest;
    }

    [MethodImpl(Jit.Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>xᵀAy for a symmetric matrix of which the upper triangle is stored.</summary>
    public static double Form(double[] upper, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += upper[(i * x.Length) + i] * x[i] * y[i];
            for (int j = i + 1; j < x.Length; j++)
                sum += upper[(i * x.Length) + j] * ((x[i] * y[j]) + (x[j] * y[i]));
        }

        return sum;
    }

    /// <summary>The values at the given positions.</summary>
    public static T[] Pick<T>(T[] values, int[] positions)
    {
        var picked = new T[positions.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = values[positions[i]];
        return picked;
    }

    /// <summary>The positions, from 0 to count − 1, that pass a test.</summary>
    public static int[] Positions(int count, Func<int, bool> test) => [.. Enumerable.Range(0, count).Where(test)];

    /// <summary>The first position, from 0 to count − 1, that passes a test; or −1.</summary>
    public static int FirstPosition(int count, Func<int, bool> test) =>
        Enumerable.Range(0, count).FirstOrDefault(test, -1);

    /// <summary>An array with a value for each position from 0 to count − 1, made in order.</summary>
    public static T[] Generate<T>(int count, Func<int, T> value)
    {
        var values = new T[count];
        for (int i = 0; i < count; i++)
            values[i] = value(i);
        return values;
    }

    public static bool IsZerosAndOnes(ReadOnlySpan<double> values) => !values.ContainsAnyExcept(0.0, 1.0);

    /// <summary>Whether every value is a number of less than some size, whatever its sign.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool AllSmallerThan(ReadOnlySpan<double> values, double limit)
    {
        ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Vector128<double> limits = Vector128.Create(limit);
        Vector128<double> all = Vector128<double>.AllBitsSet;
        foreach (Vector128<double> pair in pairs)
            all &= Vector128.LessThan(Vector128.Abs(pair), limits);
        return Vector128.AllWhereAllBitsSet(all) && (values.IsEmpty || Math.Abs(values[^1]) < limit);
    }
}
