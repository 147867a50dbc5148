namespace CaptureRecapture;

/// <summary>
/// The Huggins/Alho model: each individual's chance of being on each list is logistic in its covariates, and the lists
/// are independent given those, unless <see cref="WithDependence"/> or <see cref="WithHeterogeneity"/> says otherwise.
/// It is fitted by the likelihood conditional on being seen, for 2 to 64 lists or occasions, and allows for occasions
/// that were not surveyed and for losses on capture.
/// </summary>
public sealed class HugginsModel : PopulationModel
{
    // A formula with no list applies to every list.
    private readonly (string? List, Formula Formula)[] formulas;
    private readonly bool perList;
    private double? priorSd;
    private Dependence[] dependences = [];
    private RandomEffect? effect;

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

    /// <summary>
    /// A copy in which some lists depend on each other, even given the covariates: Zwane and van der Heijden's
    /// multinomial logit model. A list's own formula then gives the log odds of being on it alone, against being on
    /// none.
    /// </summary>
    /// <param name="lists">Two or more lists, but not all. Sets that share lists may join 12 at most.</param>
    /// <param name="formula">For a pair, its log odds ratio in terms of the covariates; by default a constant.</param>
    /// <exception cref="ArgumentException">There are fewer than two lists, or the formula is malformed.</exception>
    public HugginsModel WithDependence(IEnumerable<string> lists, string formula = "1")
    {
        IReadOnlyList<string> names = Require.Names(lists, Dependence.Option);
        Require.That(names.Count > 1, Show.Quote(string.Concat(names)), Dependence.Option, "two lists or more");

        var copy = (HugginsModel)MemberwiseClone();
        copy.dependences = [.. dependences, new Dependence(names, Formula.Parse(formula))];
        return copy;
    }

    /// <summary>
    /// A copy in which individuals differ beyond their covariates, by an effect that all of an individual's captures
    /// share. The total then rests on the effect's shape among those hardest to catch, so compare both kinds.
    /// </summary>
    /// <param name="effect">How the effect is spread over the population, or null for none.</param>
    public HugginsModel WithHeterogeneity(RandomEffect? effect)
    {
        var copy = (HugginsModel)MemberwiseClone();
        copy.effect = Require.That(
            effect is null || Enum.IsDefined(effect.Value),
            effect,
            HeterogeneityFit.Option,
            "a kind"
        );
        return copy;
    }

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new HugginsModel WithThreads(int? threads) => (HugginsModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override HugginsFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        data.Details.RequireHistories(data.Origin);
        HugginsBuilder builder = BuilderFor(data);
        List<DesignBlock> blocks = Blocks(builder, data);
        LogitSolution Solve(Mixing? mixing) =>
            new(builder.Likelihood(blocks, mixing), PriorSd, builder.Warnings, Threads, cancellationToken);

        LogitSolution solution = effect is null ? Solve(null) : HeterogeneityFit.Solve(effect.Value, Solve);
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
        IEnumerable<string> joint = dependences.Select(set => $"dependence {set.Name} ~ {set.Formula.RightSide}");
        string hidden = effect is null ? "" : $", with {HeterogeneityFit.Name(effect.Value)}";
        return $"Huggins/Alho, {string.Join("; ", equations.Concat(joint))}{hidden}{SlopePrior.Describe(PriorSd)}";
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        var names = new HugginsNames(data, FormulasFor(data));
        string independence = names.IsBehavioural
            ? "Given the covariates, one capture affects later ones only as the 'previous' terms say."
            : "Given the covariates, being on one list says nothing about being on another.";
        if (dependences.Length > 0)
        {
            independence =
                "Given the covariates, the lists depend on each other only through "
                + $"{Show.List(dependences.Select(set => set.Name))}.";
        }
        return new ModelTraits(data, names.Columns)
        {
            Categorical = [.. FormulasFor(data).SelectMany(formula => formula.Categorical(data))],
            Terms = () => [.. TermsFor(data)],
            WeighsRecords = true,
            Assumptions = [.. Assumptions(independence, data)],
        };
    }

    internal bool Responds(CaptureData data) => new HugginsNames(data, FormulasFor(data)).IsBehavioural;

    /// <summary>The design of other rows, with the columns that the fitted data gave.</summary>
    internal List<DesignBlock> BlocksFor(CaptureData rows, CaptureData fitted) =>
        Blocks(BuilderFor(rows, BuilderFor(fitted)), rows);

    private IEnumerable<ModelTerm> TermsFor(CaptureData data)
    {
        ulong[] eachList = Vectors.Generate(data.ListNames.Length, list => 1UL << list);
        IEnumerable<ModelTerm> Of(Formula formula, ulong[] lists)
        {
            // A name that is not a covariate's varies by list, and so may act through any part of the history.
            bool IsCovariate(NameExpression name) => data.FindCovariates(name.Name).Length > 0;
            return FormulaTerms.Of(data, formula.Over(data.ColumnNames), term =>
                term.SelectMany(variable => variable.Names).All(IsCovariate) ? lists : null
            );
        }

        IEnumerable<ModelTerm> ofLists = perList
            ? eachList.SelectMany((list, k) => Of(FormulaOf(data, k), [list]))
            : Of(formulas[0].Formula, eachList);
        return ofLists.Concat(dependences.SelectMany(set => Of(set.Formula, [data.Mask(set.Lists)])));
    }

    private IEnumerable<string> Assumptions(string independence, CaptureData data)
    {
        if (effect is null)
        {
            yield return independence;
            yield return "The covariates explain the differences in capture probability, on the logit scale, among "
                + "the unseen as among the seen.";
        }
        else
        {
            yield return independence.Replace(
                "the covariates",
                "the covariates and an individual's own effect",
                StringComparison.Ordinal
            );
            yield return $"Beyond their covariates, individuals differ by {HeterogeneityFit.Name(effect.Value)}. "
                + "Other shapes can fit those seen as well, and give very different totals.";
        }

        if (data.Details.Gaps is not null)
            yield return "Which occasions were surveyed does not depend on who was caught.";
        if (data.Details.Lost is not null)
            yield return "Those lost on capture were no easier or harder to catch again than those released.";
    }

    private HugginsBuilder BuilderFor(CaptureData data, HugginsBuilder? fitted = null) =>
        new(data, FormulasFor(data), DependencesFor(data), effect, fitted);

    private Dependence[] DependencesFor(CaptureData data) =>
        Array.ConvertAll(dependences, set => set with { Formula = set.Formula.Over(data.ColumnNames) });

    private Formula[] FormulasFor(CaptureData data) =>
        [
            .. formulas.Select(entry => entry.Formula.Over(data.ColumnNames)),
            .. DependencesFor(data).Select(set => set.Formula),
        ];

    private List<DesignBlock> Blocks(HugginsBuilder builder, CaptureData data)
    {
        List<DesignBlock> blocks = BlocksOfLists(builder, data);
        foreach ((int index, Dependence set) in DependencesFor(data).Index())
            blocks.AddRange(builder.ForDependence(index, set.Formula));
        blocks.AddRange(builder.ForHeterogeneity());
        return blocks;
    }

    private List<DesignBlock> BlocksOfLists(HugginsBuilder builder, CaptureData data)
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
