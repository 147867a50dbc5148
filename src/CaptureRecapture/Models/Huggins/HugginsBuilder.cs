namespace CaptureRecapture;

/// <summary>
/// Offers a data set to formulas, with a layer for each list. With a behavioural response, the lists from the second on
/// have another layer each, after those, for individuals already caught. Otherwise each dependence among the lists has
/// one.
/// </summary>
internal sealed class HugginsBuilder
{
    private readonly CaptureData data;
    private readonly Scope scope;
    private readonly DesignBuilder builder;
    private readonly int[] listOfLayer;

    // Empty unless some lists depend on each other.
    private readonly HistoryTerm[] terms = [];
    private readonly int listLayers;

    /// <param name="data">The rows.</param>
    /// <param name="formulas">All the model's formulas.</param>
    /// <param name="dependences">Its sets of lists that depend on each other.</param>
    /// <param name="fitted">For rows to predict for, the builder of the data that was fitted.</param>
    public HugginsBuilder(
        CaptureData data,
        IEnumerable<Formula> formulas,
        Dependence[] dependences,
        HugginsBuilder? fitted = null
    )
    {
        this.data = data;
        int lists = data.ListNames.Length;
        var names = new HugginsNames(data, formulas);
        if (names.IsBehavioural)
            data.RequireListOrder();
        if (dependences.Length > 0)
            terms = DependenceTerms(dependences, names);

        // No formula asks which list a dependence's layer has.
        int[] recaptures = [.. Enumerable.Range(1, names.IsBehavioural ? lists - 1 : 0)];
        listLayers = lists + recaptures.Length;
        listOfLayer = [.. Enumerable.Range(0, lists), .. recaptures, .. new int[dependences.Length]];

        scope = new Scope(data, data.RowCount, listOfLayer.Length, data.Origin.Where)
        {
            Hints = HugginsNames.FromRMark,
            Fitted = fitted?.scope,
        };
        builder = new DesignBuilder(scope);
        scope.Add(HugginsNames.List, ListVariable);
        scope.Add(HugginsNames.Previous, PreviousVariable);
        scope.AddCovariates();
        foreach (ListCovariate covariate in data.ListCovariates)
            scope.Add(covariate.Name, () => ByList(covariate));
        foreach (string hidden in names.Hidden)
        {
            Warnings.Add(
                new AnalysisWarning(
                    "hidden-column",
                    $"The formula's {Show.Quote(hidden)} is the built-in name, not the column of that name.",
                    "Rename the column to use it."
                )
            );
        }
    }

    public List<AnalysisWarning> Warnings => scope.Warnings;

    /// <summary>Columns whose coefficients all lists share.</summary>
    public List<DesignBlock> Shared(Formula formula) => builder.Build(formula, Layers(layer => layer < listLayers));

    /// <summary>Columns that apply to one list alone.</summary>
    public List<DesignBlock> ForList(int list, Formula formula)
    {
        double[] layers = Layers(layer => layer < listLayers && listOfLayer[layer] == list);
        return builder.Build(formula, layers, prefix: data.ListNames[list] + ":");
    }

    /// <summary>The columns of the dependence at a position among the model's.</summary>
    public List<DesignBlock> ForDependence(int index, Formula formula)
    {
        ulong lists = terms[listLayers + index].Lists;
        string prefix = string.Concat(data.ListsIn(lists).Select(name => name + ":"));
        return builder.Build(formula, Layers(layer => layer == listLayers + index), prefix);
    }

    public LogitLikelihood Likelihood(IEnumerable<DesignBlock> blocks)
    {
        var design = new Design(data.RowCount, listOfLayer.Length, blocks);
        return terms.Length == 0 ? new HugginsLikelihood(data, design) : new DependentLikelihood(data, design, terms);
    }

    private double[] Layers(Func<int, bool> applies) =>
        Vectors.Generate(listOfLayer.Length, layer => applies(layer) ? 1.0 : 0);

    private HistoryTerm[] DependenceTerms(Dependence[] dependences, HugginsNames names)
    {
        foreach (Dependence dependence in dependences)
        {
            if (new HugginsNames(data, [dependence.Formula]).VaryingByList is [string name, ..])
            {
                throw new CaptureDataException(
                    $"The formula of the dependence {Show.Quote(dependence.Name)} uses {Show.Quote(name)}, which "
                        + "varies by list. It can use only the individuals' own covariates."
                );
            }
        }

        if (names.IsBehavioural)
        {
            throw new NotSupportedException(
                $"'{HugginsNames.Previous}' cannot go with {OptionNames.Of(Dependence.Option)}: "
                    + "each is a way for the lists to depend on each other. Use one of them."
            );
        }
        return Dependence.Terms(data, dependences);
    }

    private Variable ListVariable() =>
        Variable.OfLayers(new Covariate(HugginsNames.List, listOfLayer, data.ListNames)) with
        {
            IsIntercept = true,
        };

    private Variable PreviousVariable()
    {
        double[] isRecapture = Vectors.Generate(listOfLayer.Length, layer => layer < data.ListNames.Length ? 0.0 : 1);
        return Variable.OfLayers(new Covariate(HugginsNames.Previous, isRecapture));
    }

    private Variable ByList(ListCovariate covariate)
    {
        if (covariate.Values is { } values)
            return Variable.OfLayers(values.Pick(listOfLayer));
        double[] Numbers(int list) => data.Origin.RequireNumbers(data.Complete(covariate.Columns[list]));
        return new Variable(ByRow: true, ByLayer: true, Array.ConvertAll(listOfLayer, Numbers));
    }
}
