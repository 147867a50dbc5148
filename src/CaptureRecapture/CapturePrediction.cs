namespace CaptureRecapture;

/// <summary>The chances of capture that a fit gives an individual with some covariates.</summary>
public sealed class CapturePrediction
{
    /// <param name="lists">The lists' names.</param>
    /// <param name="logits">The chance of being seen at all, those of the lists, and any of recapture.</param>
    /// <param name="level">The confidence level.</param>
    internal CapturePrediction(string[] lists, Coefficient[] logits, double level)
    {
        Proportion[] chances = Array.ConvertAll(logits, logit => logit.AsProbability(level));
        Seen = chances[0];
        Lists = Named.Dictionary(lists, chances.Skip(1));
        Recaptures = Named.Dictionary(lists.Skip(1), chances.Skip(1 + lists.Length));
    }

    /// <summary>The chance of being on at least one list.</summary>
    public Proportion Seen { get; }

    /// <summary>The chance of being on each list; with a behavioural response, for one not caught before.</summary>
    public IReadOnlyDictionary<string, Proportion> Lists { get; }

    /// <summary>
    /// With a behavioural response, the chance on each later list for one already caught. Otherwise empty.
    /// </summary>
    public IReadOnlyDictionary<string, Proportion> Recaptures { get; }

    /// <summary>The chances, with their limits.</summary>
    public override string ToString() =>
        string.Join(", ", Lists.Select(list => $"{Show.Plain(list.Key)} {list.Value}").Append($"any list {Seen}"));
}
