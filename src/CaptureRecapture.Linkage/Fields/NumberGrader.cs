using System.Globalization;

namespace CaptureRecapture.Linkage;

/// <summary>Grades numbers.</summary>
internal sealed class NumberGrader(string[] values, double tolerance) : ValueGrader
{
    private const int WithinTolerance = 1;
    private const int OneSlip = 2;
    private const int Different = 3;

    private readonly double[] numbers = Array.ConvertAll(values, value =>
        double.Parse(value, CultureInfo.InvariantCulture)
    );

    public override Grade[] Grades { get; } =
    [new("same", 0.87), new("within tolerance", 0.06), new("one slip", 0.04), new("different", 0.03, Differs: true)];

    protected override int Compare(int a, int b)
    {
        if (Math.Abs(numbers[a] - numbers[b]) <= tolerance)
            return WithinTolerance;
        return values[a].Length > 1 && IsOneSlip(values[a], values[b]) ? OneSlip : Different;
    }
}
