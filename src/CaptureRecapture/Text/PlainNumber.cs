using System.Globalization;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Reads the commonest numbers straight from UTF-8: those such as 12 and -0.25, whose spelling need not be kept. It
/// gives what <see cref="NumberText"/> would, and leaves all others to that.
/// </summary>
internal static class PlainNumber
{
    private const int MostDigits = 19;

    // Up to here a whole number is exact, as are the powers of ten, so one division rounds correctly.
    private const ulong LargestExact = 1UL << 53;

    private static ReadOnlySpan<double> Signs => [1, -1];

    [MethodImpl(Jit.Inline)]
    public static bool TryRead(ReadOnlySpan<byte> text, bool takesPoints, out double value)
    {
        value = 0;
        if (text.IsEmpty)
            return false;

        // The sign varies from cell to cell, and a branch on it is often mispredicted.
        int minus = text[0] == '-' ? 1 : 0;
        ulong digits = 0;
        int point = AddDigits(text, minus, ref digits);
        int whole = point - minus;
        if (whole is 0 or > NumberText.ExactDigits || (whole > 1 && text[minus] == '0'))
            return false;
        if (point == text.Length)
        {
            value = (long)digits * Signs[minus];
            return true;
        }

        int places = text.Length - point - 1;
        if (!takesPoints || text[point] != '.' || AddDigits(text, point + 1, ref digits) < text.Length)
            return false;
        bool isMeasurement = whole + places > NumberText.ExactDigits;
        if (!isMeasurement && (text[^1] is (byte)'0' or (byte)'.' || text[minus..].StartsWith("0.0000"u8)))
            return false;

        value =
            whole + places <= MostDigits && digits <= LargestExact
                ? (long)digits / NumberText.PowersOfTen[places] * Signs[minus]
                : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return true;
    }

    // Gives the position after the last digit.
    [MethodImpl(Jit.Inline)]
    private static int AddDigits(ReadOnlySpan<byte> text, int position, ref ulong digits)
    {
        for (; (uint)position < (uint)text.Length && char.IsAsciiDigit((char)text[position]); position++)
            digits = (10 * digits) + text[position] - '0';
        return position;
    }
}
