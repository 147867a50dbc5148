namespace CaptureRecapture;

/// <summary>Any columns, through the shared tile loops.</summary>
internal sealed class GeneralTableDesign : TableDesign
{
    private readonly Design design;
    private readonly RowObjective products;
    private readonly bool[] nonNegative;
    private readonly double[] zeros;
    private readonly List<Response[]> inputs = [];

    public GeneralTableDesign(Design design)
        : this(
            design,
            new RowObjective(design, new GramKernel(2), [new Response(null), new Response(null)]),
            new bool[design.Size]
        )
    {
        foreach (Slot slot in design.Slots.Where(slot => !slot.IsOffset))
        {
            bool positive =
                design.Channels[slot.Channel][0] > 0 && !Array.Exists(slot.Feature.Values ?? [], value => value < 0);
            foreach (int column in slot.Coefficients.Where(column => column >= 0))
                nonNegative[column] = positive;
        }
    }

    private GeneralTableDesign(Design design, RowObjective products, bool[] nonNegative)
    {
        this.design = design;
        this.products = products;
        this.nonNegative = nonNegative;
        zeros = new double[design.Size];
    }

    public override IReadOnlyList<string> Names => design.Names;

    public override string Term(int column) => design.BlockOfColumn[column].Term;

    public override ColumnRecipes Recipes => design.Recipes;

    public override bool IsNonNegative(int column) => nonNegative[column];

    public override void Multiply(double[] coefficients, double[] result) =>
        design.Predict(coefficients, 0, result, withOffsets: false);

    public override void Accumulate(
        double[] weights,
        double[] residuals,
        ReadOnlySpan<int> columns,
        double[] gram,
        double[] score
    )
    {
        products.Responses = ResponsesOf(weights, residuals);
        products.Evaluate(zeros, false, score, gram);
    }

    public override void AddRow(int cell, double factor, Span<double> sum) => design.AddRow(cell, 0, factor, sum);

    public override TableDesign CreateWorkspace(int? threads, CancellationToken cancellationToken) =>
        new GeneralTableDesign(
            design,
            new RowObjective(products) { Pass = { Threads = threads, CancellationToken = cancellationToken } },
            nonNegative
        );

    // Callers reuse a few buffers, so their descriptions are kept and not allocated again.
    private Response[] ResponsesOf(double[] weights, double[] residuals)
    {
        foreach (Response[] known in inputs)
        {
            if (known[0].Values == weights && known[1].Values == residuals)
                return known;
        }

        inputs.Add([new Response(weights), new Response(residuals)]);
        return inputs[^1];
    }
}
