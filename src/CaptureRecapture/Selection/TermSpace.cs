using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The hierarchical models that a search chooses among, laid over one table. The variables are the lists and then the
/// covariates. Every model has their main effects; a model is a flag for each interaction. None has a term with all the
/// lists.
/// </summary>
internal sealed class TermSpace
{
    // A term is the bits of one word.
    private const int MostVariables = 64;

    // As a formula spells them.
    private readonly string[] variables;
    private readonly StructuralZero[] zeros;
    private readonly Heterogeneity? heterogeneity;

    // The positions of the interactions of two lists.
    private readonly int[] pairsOfLists;

    // The table of the largest model, and the interaction that each column belongs to, or −1.
    private readonly Lazy<(CellTable Table, int[] TermOfColumn)> layout;

    public TermSpace(CaptureData data, ModelSearch search, int maxOrder, bool listsOnly)
    {
        Data = data;
        zeros = [.. search.StructuralZeros];

        // With two lists, it would stand for their interaction.
        heterogeneity = data.ListNames.Length > 2 ? search.Heterogeneity : null;
        IEnumerable<Covariate> columns = search
            .Covariates.Concat(StructuralZero.CovariatesOf(zeros))
            .Select(name => data.CompleteLabels(data.GetCovariate(name)))
            .Distinct();
        variables =
        [
            .. data.ListNames.Select(Formula.Quote),
            .. columns.Select(column => column.IsNumeric ? Formula.AsFactor(column) : Formula.Quote(column.Name)),
        ];

        int lists = data.ListNames.Length;
        int searched = Math.Min(MostVariables, listsOnly ? lists : variables.Length);
        IEnumerable<int> orders = Enumerable.Range(2, Math.Min(maxOrder, searched) - 1);
        bool LacksSomeList(ulong term) => BitOperations.TrailingZeroCount(~term) < lists;
        Terms =
        [
            .. orders
                .SelectMany(order => Subsets.Of(searched, order))
                .Where(LacksSomeList)
                .Take(DesignBuilder.MostColumns),
            .. heterogeneity is null ? [] : (ulong[])[0],
        ];
        if (Terms.Length + variables.Length >= DesignBuilder.MostColumns)
        {
            bool pairsWouldDo =
                maxOrder > 2 && (searched * (searched - 1) / 2) + variables.Length < DesignBuilder.MostColumns;
            string remedy = pairsWouldDo
                ? $"Lower {OptionNames.Of("ForwardSearch.MaxOrder")}."
                : "Use a Huggins model, or merge lists.";
            throw new NotSupportedException(
                $"The search would have over {Show.Count(DesignBuilder.MostColumns)} terms to choose from. {remedy}"
            );
        }

        Parts = Array.ConvertAll(Terms, term => Vectors.Positions(Terms.Length, i => IsOneShortOf(Terms[i], term)));
        pairsOfLists = Vectors.Positions(Terms.Length, i =>
            BitOperations.PopCount(Terms[i]) == 2 && BitOperations.Log2(Terms[i]) < lists
        );
        layout = new Lazy<(CellTable, int[])>(Lay);
    }

    public CaptureData Data { get; }

    /// <summary>
    /// The interactions, lowest order first, as masks of the variables; and then 0 for any heterogeneity.
    /// </summary>
    public ulong[] Terms { get; }

    /// <summary>The position of the term for heterogeneity, or null.</summary>
    public int? HeterogeneityTerm => heterogeneity is null ? null : Terms.Length - 1;

    /// <summary>For each interaction, those of the next order down that a model must have first.</summary>
    public int[][] Parts { get; }

    public CellMap Map => layout.Value.Table.Map;

    /// <summary>A term as results show it, without the backticks that a formula needs.</summary>
    public static string Plain(string term) => term.Replace("`", "", StringComparison.Ordinal);

    /// <summary>A model's interactions, as a formula spells them.</summary>
    public IEnumerable<string> Interactions(bool[] model) =>
        Enumerable.Range(0, model.Length).Where(term => model[term]).Select(Name);

    public LogLinearModel Model(bool[] model)
    {
        if (HeterogeneityTerm is not { } term || !model[term])
        {
            return new LogLinearModel(string.Join(" + ", variables.Concat(Interactions(model)))).WithStructuralZeros(
                zeros
            );
        }

        // Mth has the lists' main effects already.
        string others = string.Join(
            " + ",
            variables.Skip(Data.ListNames.Length).Concat(Interactions(model).SkipLast(1))
        );
        return OnSameTable(LogLinearModel.Mth(heterogeneity!.Value), others);
    }

    /// <summary>A model's terms that have a covariate, as a formula; empty if there are none.</summary>
    public string CovariateTerms(bool[] model)
    {
        int lists = Data.ListNames.Length;
        int[] withCovariate = Vectors.Positions(model.Length, term => model[term] && Terms[term] >> lists != 0);
        return string.Join(" + ", variables.Skip(lists).Concat(withCovariate.Select(Name)));
    }

    /// <summary>
    /// Another model of the lists, with some <see cref="CovariateTerms"/>, so that it has this table.
    /// </summary>
    public LogLinearModel OnSameTable(LogLinearModel ofLists, string covariateTerms) =>
        (covariateTerms.Length == 0 ? ofLists : ofLists.WithTerms(covariateTerms)).WithStructuralZeros(zeros);

    /// <summary>
    /// Whether a term can join a model: it has the term's parts, and would not be another model in disguise.
    /// </summary>
    public bool Allows(bool[] model, int term)
    {
        foreach (int part in Parts[term])
        {
            if (!model[part])
                return false;
        }

        return heterogeneity != Heterogeneity.Darroch || !RepeatsThePairs(model, term);
    }

    public TermFitter CreateFitter(int? threads, CancellationToken cancellationToken)
    {
        int lists = Data.ListNames.Length;
        bool isOfListsAlone = variables.Length == lists && zeros.Length == 0 && heterogeneity is null;
        GroupedFitter? grouped =
            isOfListsAlone && lists >= GroupedFitter.LeastLists
                ? new GroupedFitter(Data, 1 + lists + Terms.Length, cancellationToken)
                : null;
        var whole = new TableFitter(layout.Value.Table, threads, cancellationToken);
        return new TermFitter(whole, grouped, layout.Value.TermOfColumn, Terms, HeterogeneityTerm);
    }

    private static bool IsOneShortOf(ulong part, ulong term) =>
        (part & ~term) == 0 && BitOperations.IsPow2(part ^ term);

    // Darroch's term is the sum of all the pairs of lists. Beside all but one of them, it is just that last pair.
    private bool RepeatsThePairs(bool[] model, int term)
    {
        int absent = 0;
        foreach (int pair in pairsOfLists)
            absent += model[pair] || pair == term ? 0 : 1;
        return absent <= 1 && (term == HeterogeneityTerm || model[^1]);
    }

    private string Name(int term) =>
        term == HeterogeneityTerm
            ? TableTerms.HeterogeneityName
            : string.Join(':', variables.Take(MostVariables).Where((_, v) => Subsets.Has(Terms[term], v)));

    private (CellTable, int[]) Lay()
    {
        CellTable table = Model([.. Terms.Select(_ => true)]).CreateTable(Data);
        Dictionary<string, int> positions = Enumerable.Range(0, Terms.Length).ToDictionary(term => Plain(Name(term)));
        int[] termOfColumn = Vectors.Generate(table.Design.Size, column =>
            positions.GetValueOrDefault(table.Design.Term(column), -1)
        );
        return (table, termOfColumn);
    }
}
