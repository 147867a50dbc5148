namespace CaptureRecapture;

/// <summary>
/// Offers a data set to formulas, with a layer for each list. With a behavioural response or losses, the lists from the
/// second on have another layer each, after those, for individuals already caught. Last comes a layer for each
/// dependence among the lists, or for each parameter of heterogeneity.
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
    private readonly bool responds;
    private readonly string[] ofMixing;

    /// <param name="data">The rows.</param>
    /// <param name="formulas">All the model's formulas.</param>
    /// <param name="dependences">Its sets of lists that depend on each other.</param>
    /// <param name="effect">Its heterogeneity, or null.</param>
    /// <param name="fitted">For rows to predict for, the builder of the data that was fitted.</param>
    public HugginsBuilder(
        CaptureData data,
        IEnumerable<Formula> formulas,
        Dependence[] dependences,
        RandomEffect? effect = null,
        HugginsBuilder? fitted = null
    )
    {
        this.data = data;
        int lists = data.ListNames.Length;
        var names = new HugginsNames(data, formulas);
        responds = names.IsBehavioural;
        bool hasRecaptureLayers = responds || (fitted?.data ?? data).Details.Lost is not null;
        if (hasRecaptureLayers)
            data.RequireListOrder();
        if (dependences.Length > 0)
            terms = DependenceTerms(dependences, names, effect);
        ofMixing = effect is null ? [] : HeterogeneityFit.MixingOf(effect.Value).CoefficientNames;

        // No formula asks which list the last layers have.
        int[] recaptures = [.. Enumerable.Range(1, hasRecaptureLayers ? lists - 1 : 0)];
        listLayers = lists + recaptures.Length;
        listOfLayer = [.. Enumerable.Range(0, lists), .. recaptures, .. new int[dependences.Length + ofMixing.Length]];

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

    /// <summary>The columns of any heterogeneity, which come last.</summary>
    public IEnumerable<DesignBlock> ForHeterogeneity() =>
        ofMixing.Select(
            (name, index) =>
                new DesignBlock([name], [new DesignPart(Layers(layer => layer == listLayers + index), null)])
                {
                    IsIntercept = true,
                }
        );

    /// <param name="blocks">The columns.</param>
    /// <param name="mixing">The classes of the model's heterogeneity, or null.</param>
    public LogitLikelihood Likelihood(IEnumerable<DesignBlock> blocks, Mixing? mixing = null)
    {
        Absences? absences = data.Details.HasGapsOrLosses
            ? new Absences(data, listOfLayer[..listLayers], listOfLayer.Length)
            : null;
        var design = new Design(
            data.RowCount,
            listOfLayer.Length,
            absences is null ? blocks : [.. blocks, absences.Offset()]
        );
        if (mixing is not null)
            return new MixedLikelihood(data, design, mixing) { InPlay = absences?.InPlay };
        if (terms.Length > 0)
            return new DependentLikelihood(data, design, terms) { InPlay = absences?.InPlay };
        return new HugginsLikelihood(data, design) { InPlay = absences?.InPlay, Responds = responds };
    }

    private double[] Layers(Func<int, bool> applies) =>
        Vectors.Generate(listOfLayer.Length, layer => applies(layer) ? 1.0 : 0);

    private HistoryTerm[] DependenceTerms(Dependence[] dependences, HugginsNames names, RandomEffect? effect)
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

        if (names.IsBehavioural || effect is not null)
        {
            string other = names.IsBehavioural ? $"'{HugginsNames.Previous}'" : OptionNames.Of(HeterogeneityFit.Option);
            throw new NotSupportedException(
                $"{other} cannot go with {OptionNames.Of(Dependence.Option)}: "
                    + "each is a way for the lists to depend on each other. Use one of them."
            );
        }
        if (data.Details.Lost is not null)
        {
            throw new NotSupportedException(
                $"Losses on capture cannot go with {OptionNames.Of(Dependence.Option)}, whose lists have no order. "
                    + $"Let one capture affect later ones with '{HugginsNames.Previous}'."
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
