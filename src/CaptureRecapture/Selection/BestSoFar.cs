namespace CaptureRecapture;

/// <summary>The candidate with the lowest criterion among those considered. A tie goes to the earlier one.</summary>
internal struct BestSoFar(int index, double criterion)
{
    // Criteria that differ by less than this are equal but for the solver's error.
    private const double Tie = 1e-7;

    public int Index { get; private set; } = index;

    public double Criterion { get; private set; } = criterion;

    public void Consider(int candidate, double value)
    {
        if (value < Criterion - Tie)
        {
            Index = candidate;
            Criterion = value;
        }
    }
}
