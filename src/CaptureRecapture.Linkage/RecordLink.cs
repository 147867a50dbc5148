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

    /// <summary>The probability that they are one individual; 1 in deterministic linkage.</summary>
    public double Probability => edge.Probability;

    /// <summary>
    /// What each field added to the log odds, in bits: 0 if it was missing. Empty in deterministic linkage.
    /// </summary>
    public IReadOnlyDictionary<string, double> FieldWeights
    {
        get
        {
            Dictionary<string, double> bits = [];
            if (source.Weights is not { } weights)
                return bits;
            foreach ((int f, Field compared) in weights.Fields.Index())
            {
                int grade = compared.Grade(edge.A, edge.B);
                bits.Add(compared.Name, Math.Log2(weights.Ratio(f, grade, edge.A, edge.B)));
            }

            return bits;
        }
    }
}
