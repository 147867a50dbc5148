using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Observed and expected counts of individuals, sorted by something about their histories. Cell 0 is for those never
/// caught, and expects nobody.
/// </summary>
internal sealed class CaptureCells
{
    // One individual's chance of being in each cell.
    private readonly double[] chances;

    public CaptureCells(int lists, Kind kind)
    {
        Sorting = kind;
        int size = kind == Kind.History ? 1 << lists : lists + 1;
        chances = new double[size];
        Observed = new double[size];
        Expected = new double[size];
    }

    public enum Kind
    {
        History,
        Captures,
        FirstCapture,
    }

    public Kind Sorting { get; }

    public double[] Observed { get; }

    public double[] Expected { get; }

    public void Observe(ulong history, double count) => Observed[Joined(0, history)] += count;

    /// <summary>Where those in a cell go when they are found on some more lists too.</summary>
    public int Joined(int cell, ulong more)
    {
        if (Sorting == Kind.History)
            return cell | (int)more;
        if (Sorting == Kind.Captures)
            return cell + BitOperations.PopCount(more);
        if (more == 0)
            return cell;

        int first = BitOperations.TrailingZeroCount(more) + 1;
        return cell == 0 ? first : Math.Min(cell, first);
    }

    /// <summary>The chances of each cell for one who is not yet caught, for the caller to move on.</summary>
    public double[] StartIndividual()
    {
        Array.Clear(chances);
        chances[0] = 1;
        return chances;
    }

    /// <summary>Adds some individuals who have those chances, and were seen.</summary>
    public void ExpectSeen(double count)
    {
        chances[0] = 0;
        Vectors.AddScaled(Expected, count / Vectors.Sum(chances), chances);
    }

    /// <summary>Adds those who are seen of some individuals who have those chances.</summary>
    public void ExpectOfPopulation(double size)
    {
        chances[0] = 0;
        Vectors.AddScaled(Expected, size, chances);
    }
}
