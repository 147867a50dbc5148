namespace CaptureRecapture;

/// <summary>
/// Offers a data set to formulas, with a layer for each list. With a behavioural response, the lists from the second on
/// have another layer each, after those, for individuals already caught.
/// </summary>
internal sealed class HugginsBuilder
{
    private const string List = "list";
    private const string Previous = "previous";

    private readonly CaptureData data;
    private readonly Scope frame;
    private readonly DesignBuilder builder;
    private readonly int[] listOfLayer;

    public HugginsBuilder(CaptureData data, IEnumerable<Formula> formulas)
    {
        this.data = data;
        int lists = data.ListNames.Length;
        string[] covariates =
        [
            .. data.Columns.Select(column => column.Name),
            .. data.ListCovariates.Select(covariate => covariate.Name),
        ];
        string[] offered = [List, Previous, .. covariates];
        HashSet<int> used =
        [
            .. formulas.SelectMany(formula => formula.Names).Select(name => Names.IndexOf(offered, name.Name)),
        ];
        bool behavioural = used.Contains(1);
        if (behavioural)
            data.RequireListOrder();
        listOfLayer = [.. Enumerable.Range(0, lists), .. Enumerable.Range(1, behavioural ? lists - 1 : 0)];

        frame = new Scope(data.RowCount, listOfLayer.Length, data.Origin.Where);
        builder = new DesignBuilder(frame);
        frame.Add(List, () =>
            Variable.OfLayers(new Covariate(List, listOfLayer, data.ListNames)) with
            {
                IsIntercept = true,
            }
        );
        frame.Add(Previous, () =>
            Variable.OfLayers(
                Covariate.FromNumbers(Previous, listOfLayer.Select((_, layer) => layer < lists ? 0.0 : 1))
            )
        );
        frame.AddCovariates(data);
        foreach (ListCovariate covariate in data.ListCovariates)
            frame.Add(covariate.Name, () => ByList(covariate));
        foreach (
            string hidden in offered.Take(2).Where((name, index) => used.Contains(index) && covariates.Contains(name))
        )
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

    public List<AnalysisWarning> Warnings => frame.Warnings;

    public List<DesignBlock> Shared(Formula formula) => builder.Build(formula);

    /// <summary>Columns that apply to one list alone.</summary>
    public List<DesignBlock> ForList(int list, Formula formula) =>
        builder.Build(formula, [.. listOfLayer.Select(k => k == list ? 1.0 : 0)], data.ListNames[list] + ":");

    public HugginsLikelihood Likelihood(IEnumerable<DesignBlock> blocks) =>
        new(data, new Design(data.RowCount, listOfLayer.Length, blocks));

    private Variable ByList(ListCovariate covariate) =>
        covariate.Values is { } values
            ? Variable.OfLayers(values.Pick(listOfLayer))
            : new Variable(
                true,
                true,
                [.. listOfLayer.Select(list => data.Origin.RequireNumbers(data.Complete(covariate.Columns[list])))]
            );
}
