using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture.Linkage;

/// <summary>
/// Grades dates. Where one is partial, there are grades of their own, because agreeing then says far less.
/// </summary>
internal sealed class DateGrader : ValueGrader
{
    private const int OneSlip = 1;
    private const int TwoPartsTheSame = 2;
    private const int Different = 3;
    private const int Compatible = 4;
    private const int WithinAYear = 5;
    private const int Incompatible = 6;

    // The year, month and day among a date's digits, which take four bits each.
    private const uint Year = 0xFFFF0000;
    private const uint Month = 0xFF00;
    private const uint Day = 0xFF;
    private const uint LowBitOfEachDigit = 0x11111111;

    // No date has these digits.
    private const uint Partial = uint.MaxValue;

    private readonly string[] values;
    private readonly uint[] digits;
    private readonly (int, int)[] months;

    public DateGrader(string[] values)
    {
        this.values = values;
        digits = Array.ConvertAll(values, value =>
            DateValue.IsPartial(value)
                ? Partial
                : uint.Parse(value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        );
        months = Array.ConvertAll(values, DateValue.Months);

        Grades =
        [
            new("same", 0.85),
            new("one slip", 0.1),
            new("two parts the same", 0.025),
            new("different", 0.025, Differs: true),
        ];
        if (digits.Contains(Partial))
        {
            Grades =
            [
                .. Grades,
                new("partial, compatible", 0.85, IsPartial: true),
                new("partial, within a year", 0.1, IsPartial: true),
                new("partial, different", 0.05, Differs: true, IsPartial: true),
            ];
        }
    }

    public override Grade[] Grades { get; }

    public override bool IsWhole(int code) => digits[code] != Partial;

    [MethodImpl(Jit.Hot)]
    protected override int Compare(int a, int b)
    {
        uint x = digits[a];
        uint y = digits[b];
        if (x == Partial || y == Partial)
        {
            return DateValue.Gap(months[a], months[b]) switch
            {
                <= 0 => Compatible,
                <= 12 => WithinAYear,
                _ => Incompatible,
            };
        }

        uint apart = x ^ y;
        int wrongDigits = BitOperations.PopCount(
            (apart | (apart >> 1) | (apart >> 2) | (apart >> 3)) & LowBitOfEachDigit
        );
        uint monthForDay = (y & Year) | ((y & Month) >> 8) | ((y & Day) << 8);
        if (x == monthForDay || (wrongDigits <= 2 && IsOneSlip(values[a], values[b])))
            return OneSlip;

        bool twoParts = (apart & ~Year) == 0 || (apart & ~Month) == 0 || (apart & ~Day) == 0;
        return twoParts ? TwoPartsTheSame : Different;
    }
}
