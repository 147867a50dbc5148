namespace CaptureRecapture;

/// <summary>
/// Offers a data set to formulas, with a layer for each list. With a behavioural response, the lists from the second on
/// have another layer each, after those, for individuals already caught.
/// </summary>
internal sealed class HugginsBuilder
{
    private readonly CaptureData data;
    private readonly Scope scope;
    private readonly DesignBuilder builder;
    private readonly int[] listOfLayer;

    /// <param name="data">The rows.</param>
    /// <param name="formulas">All the model's formulas.</param>
    /// <param name="fitted">For rows to predict for, the builder of the data that was fitted.</param>
    public HugginsBuilder(CaptureData data, IEnumerable<Formula> formulas, HugginsBuilder? fitted = null)
    {
        this.data = data;
        int lists = data.ListNames.Length;
        var names = new HugginsNames(data, formulas);
        if (names.IsBehavioural)
            data.RequireListOrder();
        listOfLayer = [.. Enumerable.Range(0, lists), .. Enumerable.Range(1, names.IsBehavioural ? lists - 1 : 0)];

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
    public List<DesignBlock> Shared(Formula formula) => builder.Build(formula);

    /// <summary>Columns that apply to one list alone.</summary>
    public List<DesignBlock> ForList(int list, Formula formula)
    {
        double[] layers = Array.ConvertAll(listOfLayer, k => k == list ? 1.0 : 0);
        return builder.Build(formula, layers, prefix: data.ListNames[list] + ":");
    }

    public HugginsLikelihood Likelihood(IEnumerable<DesignBlock> blocks) =>
        new(data, new Design(data.RowCount, listOfLayer.Length, blocks));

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
