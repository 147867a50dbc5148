namespace CaptureRecapture;

/// <summary>
/// Finds a design's independent columns, whatever their origins and scales.
/// </summary>
/// <remarks>
/// A column far from zero, such as a year, is nearly a multiple of the intercept, and its square nearly a combination
/// of both. XᵀX squares that nearness, and so cannot tell such a column from a repeat. Each column that the earlier
/// ones nearly span is therefore replaced by what they leave of it, worked out from the data. If only rounding is left,
/// it is a repeat. If not, the new design is the same model, and is well conditioned.
/// </remarks>
internal sealed class Conditioning
{
    // A column is suspect when the earlier ones leave less than this share of its sum of squares.
    private const double Suspect = 1e-4;

    // A copy of a measurement that was written to six digits or more differs from it by less than this share.
    private const double RoundedCopy = 1e-5;

    // A round settles one more power of a covariate, or corrects the rounding of the round before.
    private const int MostRounds = 20;

    // The remainders are stored, and this keeps them under a gigabyte.
    private const double MostStored = 1e8;

    private readonly Design original;
    private readonly Response[] weights;
    private readonly int? threads;
    private readonly CancellationToken cancellationToken;
    private readonly Cholesky factor;
    private readonly double[] gram;
    private readonly Dictionary<int, Remainder> remainders = [];
    private readonly Dictionary<DesignBlock, bool> isIndicator = [];

    // The columns not yet found to be repeats.
    private readonly List<int> candidates;

    /// <param name="design">The design.</param>
    /// <param name="columns">How many of its columns, from the first, to examine.</param>
    /// <param name="thinning">
    /// One tile in this many is tried first: columns that are sound on some rows are sound on all.
    /// </param>
    /// <param name="threads">The limit on threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <param name="inPlay">For each predictor, 1 in the rows that it applies to; by default, all.</param>
    public Conditioning(
        Design design,
        int columns,
        int thinning,
        int? threads,
        CancellationToken cancellationToken,
        Response[]? inPlay = null
    )
    {
        weights = inPlay ?? [new Response(null)];
        original = design;
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        Design = design;
        factor = new Cholesky(design.Size);
        gram = new double[design.Size * design.Size];
        candidates = [.. Enumerable.Range(0, columns)];

        Accumulate(Math.Max(1, thinning));
        Independent = Basis(Suspect);
        if (Independent.Length == columns)
            return;

        if (thinning > 1)
            Accumulate(1);
        for (int round = 0; round < MostRounds && ReplaceSuspects(); round++)
        {
            Design = new Design(original, remainders);
            Accumulate(1);
        }

        Independent = Basis(Cholesky.AliasTolerance);
    }

    /// <summary>The design to fit: the one given, unless some column had to be replaced.</summary>
    public Design Design { get; }

    /// <summary>The columns examined that are not aliased.</summary>
    public int[] Independent { get; }

    private void Accumulate(int thinning)
    {
        var sums = new RowObjective(Design, new GramKernel(weights.Length, weighsEach: weights.Length > 1), weights)
        {
            Pass =
            {
                Threads = threads,
                CancellationToken = cancellationToken,
                Thinning = thinning,
            },
        };
        sums.Evaluate(new double[Design.Size], false, new double[Design.Size], gram);
    }

    private int[] Basis(double tolerance)
    {
        int[] basis = new int[Design.Size];
        return basis[..factor.FindBasis(gram, [.. candidates], basis, tolerance)];
    }

    // Returns whether the design must be made again.
    private bool ReplaceSuspects()
    {
        int[] suspects = [.. candidates.Except(Basis(Suspect))];
        bool changed = false;
        foreach ((int column, double[] nearlyNothing) in suspects.Zip(factor.NullSpace()))
        {
            cancellationToken.ThrowIfCancellationRequested();

            // No recipe can do better than this one. If it is only error, the earlier columns span it, and the last
            // basis shows that.
            if (remainders.GetValueOrDefault(column)?.IsFaint == true)
                continue;
            double[] amounts = Design.Recipes.ToUser(nearlyNothing);
            Ingredient[] recipe =
            [
                .. Vectors.Positions(amounts.Length, j => amounts[j] != 0).Select(j => new Ingredient(j, amounts[j])),
            ];

            // Zeros and ones have no origin, so XᵀX judges them rightly.
            if (recipe.All(ingredient => IsIndicator(ingredient.Column)))
                continue;
            if (Remainder.Of(original, recipe) is { } remainder && !IsRoundedCopy(column, nearlyNothing, remainder))
            {
                Store(column, remainder);
                changed = true;
            }
            else
            {
                changed |= Drop(column);
            }
        }

        return changed;
    }

    // Such as hectares beside acres. What is left of a column is real, however small, if it is only the origin that was
    // taken away, or if the column is a power.
    private bool IsRoundedCopy(int column, double[] nearlyNothing, Remainder remainder)
    {
        double Size(int j) => Math.Sqrt(gram[(j * Design.Size) + j] / Design.Rows);

        if (remainder.IsExact || remainder.Size > RoundedCopy * Size(column))
            return false;
        int likeliest = Enumerable.Range(0, column).MaxBy(j => Math.Abs(nearlyNothing[j]) * Size(j));
        return !IsIndicator(likeliest) && !IsIndicator(column) && !original.BlockOfColumn[column].IsProduct;
    }

    private void Store(int column, Remainder remainder)
    {
        remainders[column] = remainder;
        if (remainders.Values.Sum(stored => (double)stored.Parts.Length) * original.Rows > MostStored)
        {
            throw new NotSupportedException(
                $"Too many columns, such as '{original.Names[column]}', are nearly combinations of others. "
                    + "Subtract a central value from each covariate that is far from zero, as in I(year - 2020)."
            );
        }
    }

    // A repeat gets no coefficient, so no remainder may be made from it. Returns whether any was.
    private bool Drop(int column)
    {
        candidates.Remove(column);
        int[] spoiled =
        [
            .. remainders.Keys.Where(other => remainders[other].Recipe.Any(part => part.Column == column)),
        ];
        foreach (int other in spoiled)
            remainders.Remove(other);
        return spoiled.Length > 0;
    }

    private bool IsIndicator(int column)
    {
        DesignBlock block = original.BlockOfColumn[column];
        if (!isIndicator.TryGetValue(block, out bool answer))
        {
            answer = block.Parts.All(part =>
                Vectors.IsZerosAndOnes(part.Loading) && Vectors.IsZerosAndOnes(part.Values)
            );
            isIndicator[block] = answer;
        }

        return answer;
    }
}
