namespace CaptureRecapture.Linkage;

/// <summary>Two records that were accepted as one individual.</summary>
public sealed class RecordLink
{
    private readonly Candidates source;
    private readonly Edge edge;

    internal RecordLink(Candidates source, Edge edge)
    {
        this.source = source;
        this.edge = edge;
    }

    /// <summary>The name of the first record's list.</summary>
    public string FirstList => source.Lists.Names[source.Lists.ListOf[edge.A]];

    /// <summary>The first record's row in its list, from 0.</summary>
    public int FirstRow => source.Lists.Row(edge.A);

    /// <summary>The name of the second record's list.</summary>
    public string SecondList => source.Lists.Names[source.Lists.ListOf[edge.B]];

    /// <summary>The second record's row in its list, from 0.</summary>
    public int SecondRow => source.Lists.Row(edge.B);

    /// <summary>
    /// The probability that they are one individual, given the other candidates for each; 1 in deterministic linkage.
    /// </summary>
    public double Probability => edge.Probability;

    /// <summary>
    /// What each field added to the log odds, in bits, given the fields before it: 0 if it was missing. Empty in
    /// deterministic linkage.
    /// </summary>
    public IReadOnlyDictionary<string, double> FieldWeights
    {
        get
        {
            if (source.Scores is not { } scores)
                return new Dictionary<string, double>();

            double[] bits = scores.Weights.Bits(scores.Compare(edge.A, edge.B));
            return Named.Dictionary(scores.Weights.Fields.Select(compared => compared.Name), bits);
        }
    }
}
