namespace CaptureRecapture;

/// <summary>
/// A log-linear model laid over a table of cells. It is immutable; fitting happens in a <see cref="TableFitter"/>.
/// </summary>
internal class CellTable
{
    /// <param name="map">The cells.</param>
    /// <param name="design">The columns.</param>
    /// <param name="offsets">What is added to each cell's log mean, or null.</param>
    /// <param name="isStructuralZero">Which cells cannot occur, or null.</param>
    public CellTable(
        CellMap map,
        TableDesign design,
        double[]? offsets = null,
        Func<int, bool>? isStructuralZero = null
    )
    {
        Map = map;
        Design = design;
        Offsets = NewArray(map.Cells);
        Possible = NewArray(map.Cells);
        offsets?.CopyTo(Offsets, 0);
        for (int cell = 0; cell < map.Cells; cell++)
            Possible[cell] = isStructuralZero?.Invoke(cell) == true ? 0 : 1;

        // A column is aliased if it repeats others on the unobserved cells too. If it does so only on the rest, the
        // model is not identifiable.
        int[] all = [.. Enumerable.Range(0, design.Size)];
        int[] basis = new int[design.Size];
        var factor = new Cholesky(design.Size);
        PossibleGram = new double[design.Size * design.Size];
        design.Accumulate(Possible, Possible, all, PossibleGram, new double[design.Size]);
        Columns = basis[..factor.FindBasis(PossibleGram, all, basis)];

        // From here on only the cells that can be observed count.
        for (int index = 0; index < map.Classes; index++)
            Possible[map.UnobservedCell(index)] = 0;
        design.Accumulate(Possible, Possible, all, PossibleGram, new double[design.Size]);
    }

    public CellMap Map { get; }

    public TableDesign Design { get; }

    public double[] Offsets { get; }

    /// <summary>1 for each cell that can be observed.</summary>
    public double[] Possible { get; }

    /// <summary>XᵀX over those cells.</summary>
    public double[] PossibleGram { get; }

    /// <summary>The columns that are not aliased.</summary>
    public int[] Columns { get; }

    /// <summary>The columns from this one on are dropped if their coefficients come out negative.</summary>
    public int FirstNonNegative { get; init; } = int.MaxValue;

    /// <summary>
    /// Whether the offsets are the logs of the number of equally likely histories that each cell pools.
    /// </summary>
    public bool PoolsHistories { get; init; }

    public AnalysisWarning[] Warnings { get; init; } = [];

    /// <summary>
    /// The covariates that the chance of being on a list depends on. A main effect alone only sizes the classes.
    /// </summary>
    public string[] Modelled { get; init; } = [];

    /// <summary>
    /// Whether a term crosses all the classifiers, with no list in it; with none, whether there is an intercept.
    /// </summary>
    public bool CrossesClassifiers { get; init; } = true;

    /// <summary>The interaction terms. A list may have a colon in its own name.</summary>
    public IEnumerable<string> Interactions =>
        Columns
            .Select(Design.Term)
            .Where(term => term.Contains(':', StringComparison.Ordinal) && !Map.Data.ListNames.Contains(term))
            .Distinct();

    /// <summary>Coefficients that are estimated apart from the table.</summary>
    public virtual Coefficient[] OtherCoefficients => [];

    /// <summary>What in the data makes the number unobserved unbounded, for the reason given to the user.</summary>
    public virtual string WhyUnbounded => "the overlaps that this model would estimate it from are empty";

    /// <summary>What to try when the model asks more than the counts can tell.</summary>
    public virtual string Simpler =>
        Map.Data.ListNames.Length == 2
            ? "Use only the lists' main effects or, if one list holds everyone seen, Chapman's estimator with its "
                + "exact interval."
            : "Use fewer terms, or merge lists; leave out any list that holds everyone seen.";

    /// <summary>What to try when the model fits badly.</summary>
    public virtual string Richer => "Allow more dependence between the lists, or add covariates.";

    /// <summary>An array for the cells, padded with zeros to whole vectors.</summary>
    public static double[] NewArray(int cells) => new double[LaneMath.Padded(cells)];

    /// <summary>A cell's history and class, or its number if it pools several histories.</summary>
    public virtual string CellName(int cell) => PoolsHistories ? $"cell {cell}" : Map.DescribeCell(cell);

    /// <summary>The share of its cell's mean that a history has.</summary>
    public virtual double Share(ulong history) => PoolsHistories ? Math.Exp(-Offsets[Map.CellInClass(history)]) : 1;

    /// <summary>The number of histories in a cell.</summary>
    public virtual double Histories(int cell) => PoolsHistories ? Math.Round(Math.Exp(Offsets[cell])) : 1;

    /// <summary>
    /// The number unobserved over the prediction for their cell. Adds a multiple of its logarithm's gradient to a
    /// vector, if one is given.
    /// </summary>
    public virtual double Extrapolation(double[] coefficients, double factor, double[]? gradient) => 1;

    /// <summary>
    /// The multinomial log-likelihood's maximum with so many unobserved, and the log chance of being one, where there
    /// is a closed form.
    /// </summary>
    public virtual (double Value, double LogMissed)? Profile(double[] counts, double unobserved) => null;
}
