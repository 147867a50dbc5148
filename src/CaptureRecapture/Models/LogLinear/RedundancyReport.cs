using System.Text;

namespace CaptureRecapture;

/// <summary>
/// What the empty cells of a table do to a log-linear model: which parameters can still be estimated, and why.
/// </summary>
public sealed class RedundancyReport
{
    private const int LongestSum = 20;

    // The factors are ratios of small whole numbers, so one this near 0 or 1 is that.
    private const double Rounding = 1e-9;

    internal RedundancyReport(TableFitter fitter)
    {
        FacialSet face = fitter.Face;
        Deficiency = face.Deficiency;
        FacialSetSize = face.Cells.Count(cell => cell > 0);
        MaximumExists = face.Cells.AsSpan().SequenceEqual(fitter.Table.Possible);
        IsIdentifiable = face.IsFullRank;

        Term[][] rows = EchelonRows(face, fitter.Design);
        EstimableParameters = [.. rows.Where(row => row.Length == 1).Select(row => row[0].Name)];
        EstimableCombinations = [.. rows.Where(row => row.Length > 1).Select(Sum)];
        EsotericConstraints =
        [
            .. face.RedundantDirections(face.Basis).Select(direction => Constraint(fitter, direction)),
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
    public override string ToString()
    {
        if (Deficiency == 0)
            return "The model is not parameter redundant.";
        return Show.Lines(
            $"Parameter redundant, with deficiency {Deficiency}; {Show.Count(FacialSetSize, "cell")} in the facial set",
            $"Estimable parameters: {string.Join(", ", EstimableParameters.DefaultIfEmpty("none"))}",
            EstimableCombinations.Count == 0
                ? null
                : $"Estimable combinations: {string.Join("; ", EstimableCombinations)}",
            EsotericConstraints.Count == 0 ? null : $"Esoteric constraints: {string.Join("; ", EsotericConstraints)}"
        );
    }

    // The positive cells' rows in reduced echelon form, on the user's scale. Each is a combination that they determine.
    private static Term[][] EchelonRows(FacialSet face, TableDesign design)
    {
        // Each direction ends in a column of its own, so the other columns head the rows of the reduced echelon form.
        List<double[]> directions = face.RedundantDirections(face.Columns).ConvertAll(design.Recipes.ToUser);
        int[] redundant = [.. directions.Select(direction => Array.FindLastIndex(direction, value => value != 0))];

        // Each is made 1 in its own column, and 0 in those of the others.
        for (int i = 0; i < directions.Count; i++)
        {
            double own = directions[i][redundant[i]];
            directions[i] = Array.ConvertAll(directions[i], value => value / own);
            for (int earlier = 0; earlier < i; earlier++)
                Vectors.AddScaled(directions[i], -directions[i][redundant[earlier]], directions[earlier]);
        }

        Term[] Row(int column)
        {
            List<Term> terms = [new Term(1, design.Names[column])];
            foreach ((int i, int other) in redundant.Index())
            {
                double factor = -directions[i][column];
                if (Math.Abs(factor) > Rounding)
                    terms.Add(new Term(factor, design.Names[other]));
            }

            return [.. terms];
        }

        return [.. face.Columns.ToArray().Except(redundant).Select(Row)];
    }

    // Along a direction that leaves the positive cells alone, the score is a sum of the empty cells' means, and is
    // zero.
    private static string Constraint(TableFitter fitter, double[] direction)
    {
        CellTable table = fitter.Table;
        double[] products = CellTable.NewArray(table.Map.Cells);
        fitter.Design.Multiply(direction, products);
        bool TakesPart(int cell) =>
            fitter.Face.Cells[cell] > 0 && !fitter.Face.IsPositive(cell) && Math.Abs(products[cell]) > Rounding;

        int[] cells = [.. Enumerable.Range(0, table.Map.Cells).Where(TakesPart).Take(LongestSum + 1)];
        Term[] terms = Array.ConvertAll(cells, cell => new Term(
            products[cell] / products[cells[0]],
            $"mu[{table.CellName(cell)}]"
        ));
        return $"{Sum(terms)} = 0";
    }

    private static string Sum(Term[] terms)
    {
        var text = new StringBuilder();
        foreach ((double factor, string name) in terms.Take(LongestSum))
        {
            if (text.Length > 0)
                text.Append(factor < 0 ? " - " : " + ");
            if (Math.Abs(Math.Abs(factor) - 1) >= Rounding)
                text.Append(Show.Number(Math.Abs(factor), "G6")).Append('*');
            text.Append(name);
        }

        return terms.Length > LongestSum ? $"{text} ..." : text.ToString();
    }

    private sealed record Term(double Factor, string Name);
}
