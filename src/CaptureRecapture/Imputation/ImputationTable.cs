using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// One completion of the data, as counts. A row of the data whose individuals drew different values is several rows
/// here. It is immutable.
/// </summary>
/// <param name="Origins">The row of the data that each row comes from.</param>
/// <param name="Counts">The number of individuals in each.</param>
/// <param name="Drawn">
/// For each incomplete column, by its position, every row's level or donor. Others are null.
/// </param>
internal sealed record ImputationTable(int[] Origins, double[] Counts, int[]?[] Drawn)
{
    public int Length => Origins.Length;

    /// <summary>The rows of several tables, one after another.</summary>
    public static ImputationTable Stack(params ImputationTable[] tables)
    {
        int[]? Stacked(int column) =>
            tables[0].Drawn[column] is null ? null : [.. tables.SelectMany(table => table.Drawn[column]!)];

        return new ImputationTable(
            [.. tables.SelectMany(table => table.Origins)],
            [.. tables.SelectMany(table => table.Counts)],
            Vectors.Generate(tables[0].Drawn.Length, Stacked)
        );
    }

    public ImputationTable Pick(int[] rows) =>
        new(
            Vectors.Pick(Origins, rows),
            Vectors.Pick(Counts, rows),
            Array.ConvertAll(Drawn, values => values is null ? null : Vectors.Pick(values, rows))
        );

    /// <summary>Gathers a table's rows again, with new values of one column.</summary>
    public sealed class Builder(ImputationTable table, int column, RandomStream random)
    {
        // Individuals are drawn one by one while the outcomes outnumber them this many times.
        private const int OutcomesPerSingleDraw = 2;

        // There is room for a few more rows than the table has, since their number varies from draw to draw.
        private readonly List<int> rows = new(table.Length + (table.Length / 8));
        private readonly List<double> counts = new(table.Length + (table.Length / 8));
        private readonly List<int> values = new(table.Length + (table.Length / 8));
        private double[] cumulative = [];
        private double[] weights = [];
        private double[] shared = [];
        private int[]? outcomes;

        /// <summary>Adds some of a row's individuals, with a value.</summary>
        public void Add(int row, double count, int value)
        {
            rows.Add(row);
            counts.Add(count);
            values.Add(value);
        }

        /// <summary>Sets the distribution that <see cref="Draw"/> draws from.</summary>
        /// <param name="chances">Each outcome's weight. They are read in place.</param>
        /// <param name="names">Each outcome's value, or null for its position.</param>
        [MethodImpl(Jit.Hot)]
        public void Aim(double[] chances, int[]? names = null)
        {
            weights = chances;
            outcomes = names;
            if (cumulative.Length != chances.Length)
            {
                cumulative = new double[chances.Length];
                shared = new double[chances.Length];
            }

            double sum = 0;
            for (int k = 0; k < chances.Length; k++)
            {
                sum += chances[k];
                cumulative[k] = sum;
            }
        }

        /// <summary>Adds some of a row's individuals, each with a value drawn at random.</summary>
        [MethodImpl(Jit.Hot)]
        public void Draw(int row, double count)
        {
            if (count * OutcomesPerSingleDraw <= weights.Length)
            {
                for (int individual = 0; individual < count; individual++)
                    Add(row, 1, ValueOf(DrawOne()));
                return;
            }

            random.Multinomial(count, weights, cumulative[^1], shared);
            for (int k = 0; k < shared.Length; k++)
            {
                if (shared[k] > 0)
                    Add(row, shared[k], ValueOf(k));
            }
        }

        public ImputationTable Build()
        {
            ImputationTable picked = table.Pick([.. rows]) with { Counts = [.. counts] };
            picked.Drawn[column] = [.. values];
            return picked;
        }

        private int ValueOf(int outcome) => outcomes?[outcome] ?? outcome;

        // The first outcome whose cumulative weight is above a uniform draw, which never has a weight of zero.
        [MethodImpl(Jit.Hot)]
        private int DrawOne()
        {
            double mark = random.NextDouble() * cumulative[^1];
            int low = 0;
            int high = cumulative.Length - 1;
            while (low < high)
            {
                int middle = (low + high) / 2;
                if (cumulative[middle] > mark)
                    high = middle;
                else
                    low = middle + 1;
            }
            return low;
        }
    }
}
