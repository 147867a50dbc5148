namespace CaptureRecapture;

/// <summary>What a group of lists makes of an individual, for a vector of rows.</summary>
/// <param name="Seen">The chance of being on some list of the group. It keeps its digits when it is tiny.</param>
/// <param name="Missed">The chance of being on none.</param>
/// <param name="LogSum">The logarithm of the sum of its histories' odds, the empty one's too.</param>
internal readonly record struct GroupChances<T>(T Seen, T Missed, T LogSum);

/// <summary>Lists that depend on each other, and on no others.</summary>
/// <param name="predictors">The positions of its terms among the model's, in ascending order.</param>
internal abstract class ListGroup(int[] predictors)
{
    /// <summary>Odds are held within e to the ± this, which a double can still multiply by a count.</summary>
    public const double LogOddsLimit = 600;

    public int[] Predictors => predictors;

    /// <summary>How many vectors of scratch space <see cref="Moments"/> needs.</summary>
    public abstract int WorkSize { get; }

    /// <summary>Works out its terms' moments in the whole population, seen or not.</summary>
    /// <param name="values">Its own predictors.</param>
    /// <param name="means">Takes each term's mean.</param>
    /// <param name="products">Takes the upper triangle of the means of their products, unless it is empty.</param>
    /// <param name="work">Scratch space.</param>
    public abstract GroupChances<T> Moments<T>(ReadOnlySpan<T> values, Span<T> means, Span<T> products, Span<T> work)
        where T : struct, ILanes<T>;
}
