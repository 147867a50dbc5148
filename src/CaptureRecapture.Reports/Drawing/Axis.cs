namespace CaptureRecapture.Reports;

/// <summary>A range of values along one side of a chart, and its ticks.</summary>
internal sealed class Axis
{
    // Beyond this, a number's digits take too much room.
    private const double LargestInFull = 1e10;

    private readonly double from;
    private readonly double to;
    private readonly Func<double, double> scale;
    private readonly Func<int, IEnumerable<double>> ticks;
    private Func<double, string>? writer;

    private Axis(string title, double from, double to, Func<double, double> scale, Func<int, IEnumerable<double>> ticks)
    {
        Title = title;
        this.from = from;
        this.to = to;
        this.scale = scale;
        this.ticks = ticks;
    }

    public string Title { get; }

    /// <summary>An even scale, whose ticks are no closer than the least step.</summary>
    public static Axis Linear(string title, double from, double to, double leastStep = 0)
    {
        if (to <= from)
        {
            double half = Math.Max(1, Math.Abs(from) / 10);
            return Linear(title, from - half, from + half, leastStep);
        }
        return new Axis(title, from, to, value => value, most => Round(from, to, most, leastStep));
    }

    /// <summary>A scale of log(value + shift). A shift lets it start at zero.</summary>
    public static Axis Logarithmic(string title, double from, double to, double shift = 0) =>
        new(title, from, to, value => Math.Log10(value + shift), most => Powers(from, to, most, shift));

    /// <summary>An even scale with no ticks.</summary>
    public static Axis Bare(double from, double to) => new("", from, to, value => value, _ => []);

    /// <summary>The same axis, with its ticks written in another way.</summary>
    public Axis WrittenAs(Func<double, string> write) => new(Title, from, to, scale, ticks) { writer = write };

    /// <summary>How far along a value is, from 0 to 1. One that is beyond an end is put there.</summary>
    public double Share(double value)
    {
        double within = Math.Clamp(value, from, to);
        return (scale(within) - scale(from)) / (scale(to) - scale(from));
    }

    /// <summary>Round values in increasing order, with about so many gaps between them or fewer.</summary>
    public (double Value, string Text)[] Ticks(int most)
    {
        double[] values = [.. ticks(most)];
        bool isInFull = values.All(value => value == 0 || Math.Abs(value) is > 1 / LargestInFull and < LargestInFull);

        // Adding zero turns −0 into 0.
        string Usual(double value) => Show.Number(value + 0.0, isInFull ? "#,0.##########" : "0.#########E+0");
        return Array.ConvertAll(values, value => (value, (writer ?? Usual)(value)));
    }

    // The multiples of a step that is 1, 2 or 5 times a power of ten.
    private static IEnumerable<double> Round(double from, double to, int most, double leastStep)
    {
        double rough = Math.Max((to - from) / most, leastStep);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * Array.Find([1, 2, 5, 10], multiple => multiple * power >= rough);
        double first = Math.Ceiling(from / step);
        return Enumerable.Range(0, most + 1).Select(k => (first + k) * step).Where(value => value <= to);
    }

    private static IEnumerable<double> Powers(double from, double to, int most, double shift)
    {
        int least = (int)Math.Ceiling(Math.Log10(Math.Max(from, shift)));
        int greatest = (int)Math.Floor(Math.Log10(to));
        int step = 1 + ((greatest - least) / most);
        if (from == 0)
            yield return 0;
        for (int power = least; power <= greatest; power += step)
            yield return Math.Pow(10, power);
    }
}
