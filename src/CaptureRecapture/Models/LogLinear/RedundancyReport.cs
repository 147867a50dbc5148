namespace CaptureRecapture;

/// <summary>
/// What the empty cells of a table do to a log-linear model: which parameters can still be estimated, and why.
/// </summary>
public sealed class RedundancyReport
{
    private const int LongestSum = 20;

    internal RedundancyReport(TableFitter fitter)
    {
        FacialSet face = fitter.Face;
        TableDesign design = fitter.Design;
        CellMap map = fitter.Table.Map;
        Deficiency = face.Deficiency;
        FacialSetSize = Enumerable.Range(0, map.Cells).Count(cell => face.Cells[cell] > 0);
        MaximumExists = face.Cells.AsSpan().SequenceEqual(fitter.Table.Possible);
        IsIdentifiable = face.IsFullRank;

        // Each direction ends in a column of its own, so the other columns head the rows of the reduced echelon form.
        List<double[]> directions = face.RedundantDirections(face.Columns);
        int[] redundant = [.. directions.Select(direction => Array.FindLastIndex(direction, value => value != 0))];
        (double Factor, string Name)[][] rows =
        [
            .. face
                .Columns.ToArray()
                .Except(redundant)
                .Select(column =>
                    redundant
                        .Select(
                            (other, i) =>
                                (
                                    -directions[i][column] * design.Scale(other) / design.Scale(column),
                                    design.Names[other]
                                )
                        )
                        .Where(term => Math.Abs(term.Item1) > 1e-9)
                        .Prepend((1, design.Names[column]))
                        .ToArray()
                ),
        ];
        EstimableParameters = [.. rows.Where(row => row.Length == 1).Select(row => row[0].Name)];
        EstimableCombinations = [.. rows.Where(row => row.Length > 1).Select(Sum)];

        string Cell(int cell) =>
            fitter.Table.PoolsHistories || fitter.Table is RemovalTable
                ? $"mu[cell {cell}]"
                : $"mu[{$"{map.Data.HistoryText((ulong)(cell % map.PerClass))} {map.Describe(cell / map.PerClass)}".TrimEnd()}]";
        double[] products = CellTable.NewArray(map.Cells);
        EsotericConstraints =
        [
            .. face.RedundantDirections(face.Basis)
                .Select(direction =>
                {
                    design.Multiply(direction, products);
                    int[] cells =
                    [
                        .. Enumerable
                            .Range(0, map.Cells)
                            .Where(cell =>
                                face.Cells[cell] > 0 && !face.IsPositive(cell) && Math.Abs(products[cell]) > 1e-9
                            )
                            .Take(LongestSum + 1),
                    ];
                    return Sum([.. cells.Select(cell => (products[cell] / products[cells[0]], Cell(cell)))]) + " = 0";
                }),
        ];
    }

    /// <summary>
    /// The number of columns less the rank of the rows of the cells with a positive count. Above zero, the model is
    /// parameter redundant.
    /// </summary>
    public int Deficiency { get; }

    /// <summary>The number of cells with a positive fitted count.</summary>
    public int FacialSetSize { get; }

    /// <summary>
    /// Whether the likelihood has its maximum at finite coefficients. If not, the fit is the extended one, with some
    /// cells at zero.
    /// </summary>
    public bool MaximumExists { get; }

    /// <summary>Whether every coefficient has one finite estimate. The total may be estimable without that.</summary>
    public bool IsIdentifiable { get; }

    /// <summary>The coefficients that the positive cells determine.</summary>
    public IReadOnlyList<string> EstimableParameters { get; }

    /// <summary>The other combinations that they determine, such as <c>A + A:B</c>.</summary>
    public IReadOnlyList<string> EstimableCombinations { get; }

    /// <summary>
    /// Equations among the means of empty cells, which pin down directions that the positive cells leave free:
    /// <c>mu[100] - mu[011] = 0</c>.
    /// </summary>
    public IReadOnlyList<string> EsotericConstraints { get; }

    /// <summary>The report as text.</summary>
    public override string ToString() =>
        Deficiency == 0
            ? "The model is not parameter redundant."
            : Show.Lines(
                $"Parameter redundant, with deficiency {Deficiency}; "
                    + $"{Show.Count(FacialSetSize, "cell")} in the facial set",
                $"Estimable parameters: {string.Join(", ", EstimableParameters.DefaultIfEmpty("none"))}",
                EstimableCombinations.Count == 0
                    ? null
                    : $"Estimable combinations: {string.Join("; ", EstimableCombinations)}",
                EsotericConstraints.Count == 0
                    ? null
                    : $"Esoteric constraints: {string.Join("; ", EsotericConstraints)}"
            );

    private static string Sum((double Factor, string Name)[] terms) =>
        string.Concat(
            terms
                .Take(LongestSum)
                .Select(
                    (term, i) =>
                        (
                            i == 0 ? ""
                            : term.Factor < 0 ? " - "
                            : " + "
                        )
                        + (
                            Math.Abs(Math.Abs(term.Factor) - 1) < 1e-9
                                ? ""
                                : Show.Number(Math.Abs(term.Factor), "G6") + "*"
                        )
                        + term.Name
                )
        ) + (terms.Length > LongestSum ? " ..." : "");
}
