namespace CaptureRecapture;

/// <summary>
/// A Poisson log-linear model for the counts of each capture history, within the classes of any categorical covariates.
/// Interactions let the lists depend on each other. Every fit checks whether the estimate exists and is identifiable.
/// </summary>
public sealed class LogLinearModel : PopulationModel
{
    // A named model's own terms depend on the data's lists. A model from a formula has no name and none.
    private readonly string name;
    private readonly Func<CaptureData, TableTerms> terms;
    private Formula[] formulas = [];
    private StructuralZero[] zeros = [];
    private bool adjacent;

    /// <summary>Creates a model from a formula.</summary>
    /// <param name="formula">
    /// In R's notation, over the lists (each 0 or 1) and covariates: <c>E + P + A + E:P + I(P*A + E*A)</c>.
    /// </param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public LogLinearModel(string formula)
        : this("", _ => new TableTerms()) => formulas = [Formula.Parse(formula)];

    private LogLinearModel(string name, Func<CaptureData, TableTerms> terms)
    {
        this.name = name;
        this.terms = terms;
    }

    /// <summary>Main effects only: the lists are independent.</summary>
    public static LogLinearModel Independence() => new("independence", data => TableTerms.Interactions(data, 1));

    /// <summary>An interaction for every pair of lists.</summary>
    public static LogLinearModel Pairwise() => new("pairwise", data => TableTerms.Interactions(data, 2));

    /// <summary>
    /// One interaction shared by all pairs of lists, as individuals who differ in catchability would cause.
    /// </summary>
    /// <param name="maxOrder">The most lists in a term. Each order above 2 adds one shared interaction.</param>
    public static LogLinearModel QuasiSymmetry(int maxOrder = 2) =>
        new($"quasi-symmetry{Order(maxOrder)}", data => TableTerms.Symmetric(data, [data.ListNames], maxOrder));

    /// <summary>Interactions shared within each group of lists, and between each pair of groups.</summary>
    /// <param name="groups">The groups. Every list must be in exactly one.</param>
    /// <param name="maxOrder">
    /// The most lists in a term. Terms share a coefficient when they take the same number of lists from each group.
    /// </param>
    public static LogLinearModel PartialQuasiSymmetry(IEnumerable<IEnumerable<string>> groups, int maxOrder = 2)
    {
        string[][] copy = [.. groups.Select(group => group.ToArray())];
        string over = string.Join(" | ", copy.Select(group => string.Join(',', group)));
        return new($"partial quasi-symmetry{Order(maxOrder)} over {over}", data =>
            TableTerms.Symmetric(data, copy, maxOrder)
        );
    }

    /// <summary>One capture probability for everyone on every occasion.</summary>
    public static LogLinearModel M0() => new("M0", data => TableTerms.ByCaptures(data, byList: false, null));

    /// <summary>A capture probability for each occasion; the same as <see cref="Independence"/>.</summary>
    public static LogLinearModel Mt() => new("Mt", data => TableTerms.Interactions(data, 1));

    /// <summary>
    /// A behavioural response: one probability of first capture and another of recapture. Its total is the removal
    /// estimate.
    /// </summary>
    public static LogLinearModel Mb() => new("Mb", _ => new TableTerms { RemovalFrom = 0 });

    /// <summary>
    /// As <see cref="Mb"/>, but the first occasion, which takes the most catchable, has a probability of its own.
    /// </summary>
    public static LogLinearModel Mbh() => new("Mbh", _ => new TableTerms { RemovalFrom = 1 });

    /// <summary>Individuals differ in catchability, and occasions do not.</summary>
    /// <param name="heterogeneity">The form of the differences.</param>
    public static LogLinearModel Mh(Heterogeneity heterogeneity) =>
        new($"Mh {heterogeneity}", data => TableTerms.ByCaptures(data, byList: false, heterogeneity));

    /// <summary>Both individuals and occasions differ.</summary>
    /// <param name="heterogeneity">The form of the differences between individuals.</param>
    public static LogLinearModel Mth(Heterogeneity heterogeneity) =>
        new($"Mth {heterogeneity}", data => TableTerms.ByCaptures(data, byList: true, heterogeneity));

    /// <summary>A copy with more terms, such as <c>A:B</c> or <c>police * sex</c>.</summary>
    /// <param name="formula">The terms, in R's notation.</param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public LogLinearModel WithTerms(string formula) =>
        Copy(copy => copy.formulas = [.. formulas, Formula.Parse(formula)]);

    /// <summary>A copy with one more interaction, shared by all pairs of consecutive occasions.</summary>
    public LogLinearModel WithAdjacentOccasions() => Copy(copy => copy.adjacent = true);

    /// <summary>A copy that leaves out cells that cannot occur.</summary>
    /// <param name="zeros">The cells, in addition to any already declared.</param>
    public LogLinearModel WithStructuralZeros(params IEnumerable<StructuralZero> zeros) =>
        Copy(copy => copy.zeros = [.. this.zeros, .. zeros]);

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new LogLinearModel WithThreads(int? threads) => (LogLinearModel)base.WithThreads(threads);

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">
    /// The table would be too large; the message says what to use instead.
    /// </exception>
    public override LogLinearFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        LogLinearFit fit = FitOn(data, Threads, cancellationToken);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] parts = [name, .. formulas.Select(formula => formula.RightSide), adjacent ? "adjacent occasions" : ""];
        string all = string.Join(" + ", parts.Where(part => part.Length > 0));
        return $"Log-linear, {all}{StructuralZero.Describe(zeros)}";
    }

    internal override ModelTraits Describe(CaptureData data) =>
        new(data, TableBuilder.CovariatesRead(data, FormulasFor(data), zeros))
        {
            Categorical = TableBuilder.Categorical(data, FormulasFor(data), zeros),
            Terms = () =>
                [
                    .. FormulasFor(data)
                        .SelectMany(formula => FormulaTerms.Of(data, formula, term => ListsOf(term, data))),
                ],
            DeclaredZeros = () => Array.ConvertAll(zeros, zero => zero.In(data)),
            ModelsCovariates = true,
            HowToModel = static (rows, column) =>
                $"use a formula in which it interacts with the lists, such as {ByEachList(rows, column)}",
            Assumptions =
            [
                "The lists depend on each other, and on the covariates, only through the terms in the model.",
                "The pattern among those seen extends to those on no list. The data cannot test this: "
                    + "an interaction of all the lists would change the total and leave the fit as it is.",
            ],
        };

    /// <summary>Fits with another model's limit on threads, for one that fits this on its own behalf.</summary>
    internal LogLinearFit FitOn(CaptureData data, int? threads, CancellationToken cancellationToken) =>
        new(this, new TableSolution(CreateTable(data), threads, cancellationToken));

    internal CellTable CreateTable(CaptureData data)
    {
        TableTerms own = terms(data);
        bool plain = formulas.Length == 0 && zeros.Length == 0 && !adjacent;
        if (own.RemovalFrom is { } first)
        {
            if (!plain)
            {
                throw new NotSupportedException(
                    $"{name} takes no extra terms or structural zeros. "
                        + "Use a Huggins model with 'previous' in its formula."
                );
            }
            return new RemovalTable(data, first);
        }

        if (plain && own.Formula is null)
            return TableBuilder.ByFrequency(data, own);
        return TableBuilder.Full(data, adjacent ? own.WithAdjacent(data) : own, FormulasFor(data), zeros);
    }

    // A calculation on the lists, such as I(A + B), may depend on the history in any way.
    private static ulong[]? ListsOf(Expression[] term, CaptureData data)
    {
        ulong lists = 0;
        foreach (Expression variable in term)
        {
            int[] own = [.. Formula.Resolve(variable.Names, data.ListNames)];
            if (own.Length > 0 && variable is not NameExpression)
                return null;
            lists |= own.Length > 0 ? 1UL << own[0] : 0;
        }
        return lists == 0 ? [] : [lists];
    }

    private static string ByEachList(CaptureData data, Covariate column)
    {
        // Shown as it would be written, unless a backtick in a name rules that out.
        if (data.ListNames.Append(column.Name).Any(name => name.Contains('`', StringComparison.Ordinal)))
            return "(A + B) * x";
        return Show.Plain(
            $"({string.Join(" + ", data.ListNames.Select(Formula.Quote))}) * {Formula.Quote(column.Name)}"
        );
    }

    private static string Order(int maxOrder) =>
        Require.AtLeast(2, maxOrder, nameof(maxOrder)) == 2 ? "" : $" to order {maxOrder}";

    private Formula[] FormulasFor(CaptureData data) =>
        Array.ConvertAll(formulas, formula => formula.Over(data.ListNames.Concat(data.ColumnNames)));

    private LogLinearModel Copy(Action<LogLinearModel> change)
    {
        var copy = (LogLinearModel)MemberwiseClone();
        change(copy);
        return copy;
    }
}
