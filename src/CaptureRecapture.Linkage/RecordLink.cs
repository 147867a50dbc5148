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
    public string FirstList => source.Records.Names[source.Records.ListOf[edge.A]];

    /// <summary>The first record's row in its list, from 0.</summary>
    public int FirstRow => source.Records.Row(edge.A);

    /// <summary>The name of the second record's list.</summary>
    public string SecondList => source.Records.Names[source.Records.ListOf[edge.B]];

    /// <summary>The second record's row in its list, from 0.</summary>
    public int SecondRow => source.Records.Row(edge.B);

    /// <summary>The probability that they are one individual; 1 in deterministic linkage.</summary>
    public double Probability => edge.Probability;

    /// <summary>
    /// What each field added to the log odds, in bits: 0 if it was missing. Empty in deterministic linkage.
    /// </summary>
    public IReadOnlyDictionary<string, double> FieldWeights =>
        (source.Model?.Fields ?? [])
            .Index()
            .ToDictionary(
                entry => entry.Item.Name,
                entry =>
                    Math.Log2(
                        source.Model!.Value.Weights.Ratio(entry.Index, entry.Item.Grade(edge.A, edge.B), edge.A, edge.B)
                    )
            );
}
