namespace CaptureRecapture.Linkage;

/// <summary>One degree of agreement on a field.</summary>
/// <param name="Name">What the output calls it.</param>
/// <param name="Expected">
/// Its share of the true pairs beforehand, among the grades that are as partial as it is.
/// </param>
/// <param name="Differs">Whether the values have nothing to do with each other.</param>
/// <param name="IsPartial">Whether it is for pairs of which a value is known only in part.</param>
internal sealed record Grade(string Name, double Expected, bool Differs = false, bool IsPartial = false)
{
    /// <summary>
    /// Whether a slip would explain it: not so for names that are merely similar, as many strangers' are.
    /// </summary>
    public bool IsClose { get; init; } = !Differs;
}

/// <summary>
/// Grades how well two of a field's distinct values agree. A grade is a position in <see cref="Grades"/>.
/// </summary>
internal abstract class ValueGrader
{
    public const int Same = 0;

    /// <summary>From the best agreement to the worst, and then the same for partial values.</summary>
    public abstract Grade[] Grades { get; }

    public static ValueGrader For(FieldComparison comparison, string[] values) =>
        comparison.Kind switch
        {
            FieldKind.Name => new NameGrader(values),
            FieldKind.Number => new NumberGrader(values, comparison.Tolerance),
            FieldKind.Date => new DateGrader(values),
            _ => new ExactGrader(),
        };

    /// <summary>Whether a value is known in full, so that two records can have the same.</summary>
    public virtual bool IsWhole(int code) => true;

    public int GradeOf(int a, int b) => a == b && IsWhole(a) ? Same : Compare(a, b);

    /// <summary>Whether two different strings of digits have one wrong digit, or two neighbours swapped.</summary>
    protected static bool IsOneSlip(ReadOnlySpan<char> x, ReadOnlySpan<char> y)
    {
        if (x.Length != y.Length)
            return false;

        int at = x.CommonPrefixLength(y);
        if (x[(at + 1)..].SequenceEqual(y[(at + 1)..]))
            return true;

        bool swapped = x[at] == y[at + 1] && x[at + 1] == y[at];
        return swapped && x[(at + 2)..].SequenceEqual(y[(at + 2)..]);
    }

    /// <summary>The grade of two values that are not the same.</summary>
    protected abstract int Compare(int a, int b);

    private sealed class ExactGrader : ValueGrader
    {
        public override Grade[] Grades { get; } = [new("same", 0.97), new("different", 0.03, Differs: true)];

        protected override int Compare(int a, int b) => 1;
    }
}
