using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The hierarchical models that a search chooses among, laid over one table. The variables are the lists and then the
/// covariates. Every model has their main effects; a model is a flag for each interaction. None has a term with all the
/// lists.
/// </summary>
internal sealed class TermSpace
{
    private readonly string[] variables;
    private readonly StructuralZero[] zeros;
    private readonly Lazy<(CellTable Table, int[] TermOfColumn)> layout;

    public TermSpace(
        CaptureData data,
        IEnumerable<string> covariates,
        IEnumerable<StructuralZero> zeros,
        int maxOrder,
        bool listsOnly
    )
    {
        Data = data;
        this.zeros = [.. zeros];
        IEnumerable<Covariate> columns = covariates
            .Concat(StructuralZero.CovariatesOf(this.zeros))
            .Select(data.Complete)
            .Distinct();
        variables =
        [
            .. data.ListNames.Select(Formula.Quote),
            .. columns.Select(column =>
                column.IsNumeric ? $"factor({Formula.Quote(column.Name)})" : Formula.Quote(column.Name)
            ),
        ];
        int lists = data.ListNames.Length;
        int searched = Math.Min(64, listsOnly ? lists : variables.Length);
        Terms =
        [
            .. Enumerable
                .Range(2, Math.Min(maxOrder, searched) - 1)
                .SelectMany(order => Subsets.Of(searched, order))
                .Where(term => BitOperations.TrailingZeroCount(~term) < lists)
                .Take(DesignBuilder.MostColumns),
        ];
        if (Terms.Length + variables.Length >= DesignBuilder.MostColumns)
        {
            throw new NotSupportedException(
                $"The search would have over {Show.Count(DesignBuilder.MostColumns)} terms to choose from. "
                    + "Lower the highest order (--max-order), or use fewer lists."
            );
        }
        Parts = Array.ConvertAll(Terms, term =>
            Enumerable
                .Range(0, Terms.Length)
                .Where(i => (Terms[i] & ~term) == 0 && BitOperations.IsPow2(Terms[i] ^ term))
                .ToArray()
        );
        layout = new Lazy<(CellTable, int[])>(Lay);
    }

    public CaptureData Data { get; }

    /// <summary>The interactions, lowest order first, as masks of the variables.</summary>
    public ulong[] Terms { get; }

    /// <summary>For each interaction, those of the next order down that a model must have first.</summary>
    public int[][] Parts { get; }

    public string Name(int term) => string.Join(':', variables.Where((_, v) => v < 64 && (Terms[term] >> v & 1) == 1));

    public IEnumerable<string> Interactions(bool[] model) =>
        Enumerable.Range(0, model.Length).Where(term => model[term]).Select(Name);

    public LogLinearModel Model(bool[] model) =>
        new LogLinearModel(string.Join(" + ", variables.Concat(Interactions(model)))).WithStructuralZeros(zeros);

    /// <summary>Whether a model has the parts of a term.</summary>
    public bool Allows(bool[] model, int term)
    {
        foreach (int part in Parts[term])
        {
            if (!model[part])
                return false;
        }

        return true;
    }

    public TermFitter CreateFitter(int? threads, CancellationToken cancellationToken) =>
        new(new TableFitter(layout.Value.Table, threads, cancellationToken), layout.Value.TermOfColumn, Terms.Length);

    private (CellTable, int[]) Lay()
    {
        CellTable table = Model([.. Terms.Select(_ => true)]).CreateTable(Data);
        Dictionary<string, int> positions = Enumerable
            .Range(0, Terms.Length)
            .ToDictionary(term => Name(term).Replace("`", "", StringComparison.Ordinal));
        return (
            table,
            [
                .. Enumerable
                    .Range(0, table.Design.Size)
                    .Select(column => positions.GetValueOrDefault(table.Design.Term(column), -1)),
            ]
        );
    }
}
