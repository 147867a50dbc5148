namespace CaptureRecapture;

/// <summary>Gives each stratum its share of a replicate, and adds up the results.</summary>
internal sealed class StratifiedRefitter : Refitter
{
    private readonly Piece[] pieces;

    public StratifiedRefitter(Stratum[] strata, FitParts[] fits, Targets targets, CancellationToken cancellationToken)
    {
        Piece Create(Stratum stratum, int h)
        {
            (Targets own, int[] positions) = targets.Within(stratum.Data);
            return new Piece(stratum.Rows, positions, fits[h].CreateRefitter(own, cancellationToken));
        }

        pieces = [.. strata.Select(Create)];
    }

    private StratifiedRefitter(Piece[] pieces) => this.pieces = pieces;

    public override void Refit(double[] counts, Replicate result)
    {
        result.Clear();
        foreach (Piece piece in pieces)
            piece.Refit(counts, result);
    }

    public override void Simulate(RandomStream random, Replicate result)
    {
        result.Clear();
        foreach (Piece piece in pieces)
            piece.Simulate(random, result);
    }

    public override Refitter CreateInner() =>
        new StratifiedRefitter(Array.ConvertAll(pieces, piece => piece.CreateInner()));

    /// <summary>One stratum's workspace.</summary>
    /// <param name="rows">Its rows in the whole.</param>
    /// <param name="positions">Where each of its targets is among the whole's.</param>
    /// <param name="refitter">Its own refitter.</param>
    private sealed class Piece(int[] rows, int[] positions, Refitter refitter)
    {
        private readonly double[] counts = new double[rows.Length];
        private Replicate? last;
        private bool lastIsOfCounts;

        public Piece CreateInner() => new(rows, positions, refitter.CreateInner());

        public void Refit(double[] allCounts, Replicate sum)
        {
            // A jackknife changes one stratum at a time, so the others need no new fit.
            Replicate own = Buffer(sum);
            for (int i = 0; i < rows.Length; i++)
            {
                lastIsOfCounts &= counts[i] == allCounts[rows[i]];
                counts[i] = allCounts[rows[i]];
            }

            // A stratum in which nobody was seen would not be known to exist.
            if (Vectors.Sum(counts) == 0)
                own.Clear();
            else if (!lastIsOfCounts)
                refitter.Refit(counts, own);
            lastIsOfCounts = true;
            sum.Add(own, positions);
        }

        public void Simulate(RandomStream random, Replicate sum)
        {
            Replicate own = Buffer(sum);
            refitter.Simulate(random, own);
            lastIsOfCounts = false;
            sum.Add(own, positions);
        }

        private Replicate Buffer(Replicate sum)
        {
            if (last?.WantsVariance != sum.WantsVariance)
            {
                last = new Replicate(positions.Length, sum.WantsVariance);
                lastIsOfCounts = false;
            }
            return last;
        }
    }
}
