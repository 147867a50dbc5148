namespace CaptureRecapture;

/// <summary>
/// The Huggins/Alho model: each individual's chance of being on each list is logistic in its covariates, and the lists
/// are independent given those. It is fitted by the likelihood conditional on being seen, for 2 to 64 lists or
/// occasions.
/// </summary>
public sealed class HugginsModel : PopulationModel
{
    // A formula with no list applies to every list.
    private readonly (string? List, Formula Formula)[] formulas;
    private readonly bool perList;
    private double? priorSd;

    /// <summary>
    /// Creates a model with one formula, whose coefficients all lists share unless it says otherwise.
    /// </summary>
    /// <param name="formula">
    /// In R's notation. Two names are built in: <c>list</c>, a factor for the list or occasion, and <c>previous</c>,
    /// which is 1 once an individual has been caught. So <c>1</c> is M0, <c>list</c> is Mt, <c>previous</c> is Mb, and
    /// <c>list + weight</c> is Mth.
    /// </param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public HugginsModel(string formula) => formulas = [(null, Formula.Parse(formula))];

    private HugginsModel((string? List, Formula Formula)[] formulas)
    {
        this.formulas = formulas;
        perList = true;
    }

    /// <summary>
    /// The standard deviation of a normal prior at zero on each slope of a standardised column, or null (the default)
    /// for none. List intercepts are left alone. A value of 1 tames the wild estimates of small studies, but biases the
    /// total if the true slopes are steep or a covariate is squared without being centred. A fit warns when the prior
    /// moves its total.
    /// </summary>
    public double? PriorSd
    {
        get => priorSd;
        init => priorSd = SlopePrior.Check(value, "HugginsModel.PriorSd");
    }

    /// <summary>Creates Alho's model, in which each list has its own coefficients for one formula.</summary>
    /// <param name="formula">In R's notation.</param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public static HugginsModel PerList(string formula) => new([(null, Formula.Parse(formula))]);

    /// <summary>Creates Alho's model with a formula for each list.</summary>
    /// <param name="formulas">Each list's name and formula. Every list needs one.</param>
    /// <exception cref="FormulaException">A formula is malformed.</exception>
    public static HugginsModel PerList(IReadOnlyDictionary<string, string> formulas) =>
        new([.. formulas.Select(pair => ((string?)pair.Key, Formula.Parse(pair.Value)))]);

    /// <summary>
    /// A copy with a prior on the slopes: the way to set <see cref="PriorSd"/> on a model from <c>PerList</c>.
    /// </summary>
    /// <param name="priorSd">A positive number, or null for no prior.</param>
    public HugginsModel WithPriorSd(double? priorSd)
    {
        var copy = (HugginsModel)MemberwiseClone();
        copy.priorSd = SlopePrior.Check(priorSd, "HugginsModel.PriorSd");
        return copy;
    }

    /// <inheritdoc/>
    public override HugginsFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        var builder = new HugginsBuilder(data, FormulasFor(data));
        HugginsLikelihood likelihood = builder.Likelihood(Blocks(builder, data));
        var solution = new LogitSolution(likelihood, PriorSd, builder.Warnings, Threads, cancellationToken);
        progress?.Report(1);
        return new HugginsFit(this, Describe(data), solution);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string everyList = perList ? "each list" : "logit(p)";
        IEnumerable<string> equations = formulas.Select(entry =>
            $"{entry.List ?? everyList} ~ {entry.Formula.RightSide}"
        );
        return $"Huggins/Alho, {string.Join("; ", equations)}{SlopePrior.Describe(PriorSd)}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        var names = new HugginsNames(data, FormulasFor(data));
        string independence = names.IsBehavioural
            ? "Given the covariates, one capture affects later ones only as the 'previous' terms say."
            : "Given the covariates, being on one list says nothing about being on another.";
        return new ModelTraits(data, names.Columns)
        {
            Categorical = [.. FormulasFor(data).SelectMany(formula => formula.Categorical(data))],
            WeighsRecords = true,
            Assumptions =
            [
                independence,
                "The covariates explain the differences in capture probability, on the logit scale, among the "
                    + "unseen as among the seen.",
            ],
        };
    }

    /// <summary>The design of other rows, with the columns that the fitted data gave.</summary>
    internal List<DesignBlock> BlocksFor(CaptureData rows, CaptureData fitted) =>
        Blocks(new HugginsBuilder(rows, FormulasFor(rows), new HugginsBuilder(fitted, FormulasFor(fitted))), rows);

    private Formula[] FormulasFor(CaptureData data) =>
        Array.ConvertAll(formulas, entry => entry.Formula.Over(data.ColumnNames));

    private List<DesignBlock> Blocks(HugginsBuilder builder, CaptureData data)
    {
        if (!perList)
            return builder.Shared(formulas[0].Formula.Over(data.ColumnNames));
        List<DesignBlock> blocks = [];
        for (int list = 0; list < data.ListNames.Length; list++)
            blocks.AddRange(builder.ForList(list, FormulaOf(data, list)));
        return blocks;
    }

    private Formula FormulaOf(CaptureData data, int list)
    {
        var matching = Array.FindAll(formulas, entry => entry.List is null || data.ListIndex(entry.List) == list);
        if (matching.Length != 1)
        {
            throw new CaptureDataException(
                $"The list {Show.Quote(data.ListNames[list])} needs exactly one formula. "
                    + "Use 1 for a list with no covariates."
            );
        }
        return matching[0].Formula.Over(data.ColumnNames);
    }
}
