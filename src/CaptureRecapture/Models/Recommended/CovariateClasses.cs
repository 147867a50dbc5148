namespace CaptureRecapture;

/// <summary>
/// A formula's columns, made orthonormal over the individuals seen, so that no prior depends on their origins, units or
/// coding. Rows that are alike in them are one class, unless there would be too many.
/// </summary>
internal sealed class CovariateClasses
{
    /// <summary>With more classes than this, a draw looks at a sample of the rows.</summary>
    public const int MostClasses = 4096;

    // The sampler's work grows with the square of the columns, and its efficiency falls.
    private const int MostColumns = 200;

    // An individual's effect has a prior variance in proportion to its leverage, which for a rare group is vast: with
    // no overlap, it would put 10²⁰ in the population. So no leverage is left over this many times the mean.
    private const double MostLeverage = 9;

    private readonly int? threads;
    private readonly CancellationToken cancellationToken;

    private static readonly Dictionary<string, string> Hints = new()
    {
        ["list"] = "Each list has an effect of its own already: name only the individuals' covariates.",
        ["previous"] = "The lists may depend on each other already: name only the individuals' covariates.",
    };

    public CovariateClasses(
        CaptureData data,
        Formula formula,
        Covariate[] read,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        this.threads = threads;
        this.cancellationToken = cancellationToken;
        Data = data;
        List<DesignBlock> blocks = Blocks(formula);
        ClassOfRow = RowClasses.Numbered(data, read, MostClasses, out int[] firstRows);
        if (ClassOfRow is not null)
            blocks = blocks.ConvertAll(block => block.Pick(firstRows));

        int length = ClassOfRow is null ? data.RowCount : firstRows.Length;
        double[] counts = SumByClass(new Response(data.Counts), length);
        var design = new Design(length, 1, blocks);
        if (design.Size > 1 + MostColumns)
        {
            throw new NotSupportedException(
                $"The formula has {Show.Count(design.Size - 1)} columns, over this model's limit of {MostColumns}. "
                    + $"Use fewer terms or levels, or {OptionNames.Of("HugginsModel")}."
            );
        }

        Require.Room(
            (double)length * design.Size,
            $"{Show.Count(design.Size, "column")} of {Show.Count(length, "row")}",
            "Use fewer terms or levels."
        );
        var conditioning = new Conditioning(design, design.Size, thinning: 1, threads, cancellationToken);
        Warnings.AddRange(LikelihoodResult.Aliased(design.Names, conditioning.Independent));

        double[][] columns = Orthonormal(conditioning, counts);
        Leverages = SumsOfSquares(columns, length);
        double most = MostLeverage * columns.Length;
        if (Vectors.Longest(Leverages) > most)
        {
            columns = Orthonormal(
                conditioning,
                Vectors.Generate(length, row => counts[row] * Math.Max(1, Leverages[row] / most))
            );
        }
        Rows = new CovariateRows(counts, columns);
    }

    public CaptureData Data { get; }

    /// <summary>Each class; or, with too many, each row of the data.</summary>
    public CovariateRows Rows { get; }

    /// <summary>The class of each row of the data, or null if there are too many.</summary>
    public int[]? ClassOfRow { get; }

    /// <summary>How far each of <see cref="Rows"/> lies from the rest. Its mean is the number of columns.</summary>
    public double[] Leverages { get; }

    public List<AnalysisWarning> Warnings { get; } = [];

    /// <summary>A response over the data's rows, as one over <see cref="Rows"/>.</summary>
    public Response Collapse(Response response) =>
        ClassOfRow is null ? response : new Response(SumByClass(response, Rows.Length));

    private static double[] SumsOfSquares(double[][] columns, int length)
    {
        double[] sums = new double[length];
        foreach (double[] column in columns)
        {
            for (int row = 0; row < length; row++)
                sums[row] += column[row] * column[row];
        }
        return sums;
    }

    // Each column has mean 0 and variance 1, if the weights are the counts. The intercept comes first, and is left out.
    private double[][] Orthonormal(Conditioning conditioning, double[] weights)
    {
        Design design = conditioning.Design;
        double[] gram = new double[design.Size * design.Size];
        var sums = new RowObjective(design, new GramKernel(1), [new Response(weights)])
        {
            Pass = { Threads = threads, CancellationToken = cancellationToken },
        };
        sums.Evaluate(new double[design.Size], false, new double[design.Size], gram);

        // Large counts can drown what is left of a column that only a few individuals set apart.
        var factor = new Cholesky(design.Size);
        int[] basis = new int[design.Size];
        int rank = factor.FindBasis(gram, conditioning.Independent, basis, tolerance: 1e-14);
        double[][] recipes = Array.FindAll(factor.InverseRoot(), recipe => Vectors.Longest(recipe) > 0);

        var columns = new double[rank - 1][];
        void Make(int j)
        {
            double[] recipe = Array.ConvertAll(recipes[1 + j], amount => amount * Math.Sqrt(Data.Observed));
            columns[j] = GC.AllocateUninitializedArray<double>(design.Rows);
            design.Predict(recipe, 0, columns[j]);
        }

        Workers.For(columns.Length, threads, _ => Make, null, cancellationToken);
        return columns;
    }

    private List<DesignBlock> Blocks(Formula formula)
    {
        if (formula.Offsets is [Expression offset, ..])
            throw formula.Error(offset, "this model takes no offset. Make it a term.");

        var scope = new Scope(Data, Data.RowCount, 1, Data.Origin.Where) { Hints = Hints };
        scope.AddCovariates();

        // Every list has an intercept, whatever the formula says.
        List<DesignBlock> blocks = new DesignBuilder(scope).Build(formula with { HasIntercept = true });
        foreach (Expression used in formula.Used)
        {
            if (CovariateChecks.Of(Data, used.Text, scope.Term(formula, used)) is { } doubt)
                Warnings.Add(doubt);
        }
        Warnings.AddRange(scope.Warnings);
        return blocks;
    }

    private double[] SumByClass(Response response, int length)
    {
        double[] sums = new double[length];
        for (int row = 0; row < Data.RowCount; row++)
            sums[ClassOfRow?[row] ?? row] += response.At(row);
        return sums;
    }
}
