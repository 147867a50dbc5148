namespace CaptureRecapture;

/// <summary>
/// The terms that the recommended model has for some data. Its coefficients are, in order: each list's intercept; each
/// column's slope, for each list or for all; the shared dependences; and each pair's own.
/// </summary>
internal sealed class ModelTerms
{
    // A pair's own term needs every history, and they double with each list.
    private const int MostListsWithPairs = 10;

    // The histories that one draw may go through, over all its rows.
    private const int MostHistories = 1 << 17;

    // With more slopes than this, too many draws are needed.
    private const int MostOwnSlopes = 120;

    // Each choice of standard deviations takes a fit of its own.
    private const int MostPriors = 1000;

    public ModelTerms(int lists, CovariateRows rows)
    {
        Lists = lists;
        Columns = rows.Columns.Length;
        bool listsHistories =
            lists <= MostListsWithPairs && Math.Min(rows.Length, RowSampler.UsualSize) << lists <= MostHistories;
        HasOwnSlopes = listsHistories && lists * Columns <= MostOwnSlopes;
        Shared = SharedDependence.Terms(lists);

        IEnumerable<ulong> pairs = listsHistories && lists > 2 ? Subsets.Of(lists, 2) : [];
        ulong all = ulong.MaxValue >> (CaptureData.MostLists - lists);
        All =
        [
            .. HistoryTerm.OfLists(lists),
            .. Shared.Select(values => new HistoryTerm(all, values)),
            .. pairs.Select(pair => new HistoryTerm(pair)),
        ];
        Enumerated = listsHistories ? new EnumeratedGroup(all, All) : null;
        Kernel = new DependentKernel([(ListGroup?)Enumerated ?? new SymmetricGroup(lists, Shared)]);
    }

    public int Lists { get; }

    /// <summary>The number of the covariates' columns.</summary>
    public int Columns { get; }

    public bool HasOwnSlopes { get; }

    /// <summary>For each shared dependence, its value at each number of captures.</summary>
    public double[][] Shared { get; }

    /// <summary>The lists, the shared dependences, and the pairs: one for each predictor.</summary>
    public HistoryTerm[] All { get; }

    /// <summary>
    /// Every history; or null if there are too many, and no pair or list has a term of its own but the intercept.
    /// </summary>
    public EnumeratedGroup? Enumerated { get; }

    public DependentKernel Kernel { get; }

    /// <summary>The position of the first dependence among the coefficients.</summary>
    public int FirstDependence => Lists + (Columns * SlopesOfColumn);

    /// <summary>The number of coefficients.</summary>
    public int Size => FirstDependence + All.Length - Lists;

    private int SlopesOfColumn => HasOwnSlopes ? Lists : 1;

    /// <summary>The position of a list's slope on a column.</summary>
    public int Slope(int column, int list) => Lists + (column * SlopesOfColumn) + (HasOwnSlopes ? list : 0);

    /// <summary>Roughly the arithmetic of one draw over so many rows, with a vector's worth counted once.</summary>
    public double WorkOfDraw(int rows)
    {
        const double OfFunction = 25;
        const double OfNormal = 100;
        double histories = Enumerated?.Histories.Length ?? 0;
        double ofRow = Enumerated is null ? (3 * Lists) + Columns : histories + (Lists * (OfFunction + Columns));
        double ofBlock = (histories * 2 * OfFunction) + (Lists * Lists) + (rows * (ofRow + (3 * OfFunction)));
        return (ofBlock / DrawKernel.Draws * 2) + (Size * (Size + OfNormal));
    }

    /// <summary>A warning that names the terms that were left out, if any were.</summary>
    public AnalysisWarning? Dropped()
    {
        const string Slopes = "each covariate has one slope for all lists";
        const string Pairs = "no pair of lists has a dependence of its own, beyond what all lists share";
        string? message = (Enumerated, HasOwnSlopes, Columns) switch
        {
            (null, _, 0) => $"With {Lists} lists, {Pairs}.",
            (null, _, _) => $"With {Lists} lists and these covariates, {Pairs}, and {Slopes}.",
            (_, false, _) => $"With {Columns} columns of covariates, {Slopes}.",
            _ => null,
        };
        string advice = Enumerated is null
            ? "That suits occasions that are alike. If some lists are closely related, merge them."
            : "To give each list its own, use fewer terms or levels.";
        return message is null ? null : new AnalysisWarning("terms-dropped", message, advice);
    }

    public Design Design(CovariateRows rows)
    {
        DesignBlock Block(Func<int, bool> enters, double[]? values)
        {
            double[] loading = Vectors.Generate(All.Length, predictor => enters(predictor) ? 1.0 : 0);
            return new DesignBlock([""], [new DesignPart(loading, values)]) { IsStandardised = true };
        }

        DesignBlock Own(int predictor, double[]? values = null) => Block(other => other == predictor, values);
        IEnumerable<DesignBlock> Slopes(double[] column) =>
            HasOwnSlopes ? Vectors.Generate(Lists, list => Own(list, column)) : [Block(other => other < Lists, column)];

        DesignBlock[] constants = Vectors.Generate(All.Length, predictor => Own(predictor));
        return new Design(
            rows.Length,
            All.Length,
            [.. constants[..Lists], .. rows.Columns.SelectMany(Slopes), .. constants[Lists..]]
        );
    }

    /// <summary>
    /// The prior at every choice of the standard deviations that these terms use, each times a factor. The widest comes
    /// first.
    /// </summary>
    public NormalPrior[] Priors(RecommendedPriors priors, double factor = 1)
    {
        List<PriorBlock[]> choices =
        [
            [],
        ];
        void Add(IReadOnlyList<double> sharedSds, IReadOnlyList<double> ownSds, int count, int blocks, double scale = 1)
        {
            if (count * blocks == 0)
                return;
            if ((double)choices.Count * sharedSds.Count * ownSds.Count > MostPriors)
            {
                throw new NotSupportedException(
                    $"The priors have over {Show.Count(MostPriors)} combinations. List fewer values."
                );
            }

            PriorBlock[] added =
            [
                .. sharedSds
                    .OrderDescending()
                    .SelectMany(
                        _ => ownSds.OrderDescending(),
                        (shared, own) => new PriorBlock(count, factor * scale * shared, factor * scale * own)
                    ),
            ];
            choices =
            [
                .. choices.SelectMany(
                    _ => added,
                    (before, block) => (PriorBlock[])[.. before, .. Enumerable.Repeat(block, blocks)]
                ),
            ];
        }

        Add(priors.SharedInterceptSd, priors.OwnInterceptSd, Lists, blocks: 1);

        // The columns share out the variance of their joint effect.
        Add(
            priors.SharedSlopeSd,
            HasOwnSlopes ? priors.OwnSlopeSd : [0],
            SlopesOfColumn,
            Columns,
            1 / Math.Sqrt(Columns)
        );
        foreach (IReadOnlyList<double> sds in SharedDependence.Sds(priors)[..Shared.Length])
            Add([0], sds, count: 1, blocks: 1);
        Add([0], priors.OwnPairSd, All.Length - Lists - Shared.Length, blocks: 1);
        return [.. choices.Select(blocks => new NormalPrior(blocks))];
    }
}
