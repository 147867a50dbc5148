using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Rows sorted into the cells of a table. There is a class for every combination of some covariates' values, the first
/// varying fastest. Each class has the same number of cells, of which the first is for the unobserved.
/// </summary>
internal sealed class CellMap
{
    public const int MostCells = 1 << 21;

    /// <param name="data">The rows.</param>
    /// <param name="classifiers">The covariates that make the classes.</param>
    /// <param name="perClass">The cells in a class.</param>
    /// <param name="cellInClass">Where a history, or any other outcome, goes.</param>
    /// <param name="measured">The classifiers that are read only as numbers, so that 1 and 1.0 are one class.</param>
    public CellMap(
        CaptureData data,
        IEnumerable<Covariate> classifiers,
        double perClass,
        Func<ulong, int> cellInClass,
        Covariate[]? measured = null
    )
    {
        Data = data;
        CellInClass = cellInClass;
        Classifiers = [.. classifiers.Select(data.CompleteLabels).Distinct()];
        Factors = Array.ConvertAll(Classifiers, column =>
            measured?.Contains(column) == true ? column.SpelledAlike().AsFactor() : column.AsFactor()
        );
        double classes = Factors.Aggregate(1.0, (product, factor) => product * factor.LevelNames.Length);
        if (classes * perClass > MostCells)
        {
            throw new NotSupportedException(
                $"This model needs a table of {Show.Count(classes * perClass)} cells ({data.ListNames.Length} lists, "
                    + $"{Show.Count(classes)} covariate classes), over the limit of {Show.Count(MostCells)}. "
                    + "Use a Huggins model, or M0, Mh, Mb or Mbh, which need no table; or merge lists or levels."
            );
        }

        Levels = Vectors.Generate(Classifiers.Length, AtEachLevel);
        Classes = (int)classes;
        PerClass = (int)perClass;
        CellOfRow = new int[data.RowCount];
        for (int row = 0; row < CellOfRow.Length; row++)
        {
            int index = 0;
            for (int f = Factors.Length - 1; f >= 0; f--)
                index = (index * Factors[f].LevelNames.Length) + Factors[f].Codes![row];
            CellOfRow[row] = UnobservedCell(index) + cellInClass(data.OutcomeAt(row));
        }
    }

    public CaptureData Data { get; }

    public Covariate[] Classifiers { get; }

    /// <summary>The classifiers as factors.</summary>
    public Covariate[] Factors { get; }

    /// <summary>The classifiers with a row for each of their levels.</summary>
    public Covariate[] Levels { get; }

    public int Classes { get; }

    public int PerClass { get; }

    public int Cells => Classes * PerClass;

    public int[] CellOfRow { get; }

    public Func<ulong, int> CellInClass { get; }

    /// <summary>A class's first cell, which is for those on no list.</summary>
    public int UnobservedCell(int index) => index * PerClass;

    /// <summary>The class that a cell is in.</summary>
    public int ClassOf(int cell) => cell / PerClass;

    /// <summary>The first class whose unobserved cell passes a test, or −1.</summary>
    public int FirstClass(double[] cells, Predicate<double> test) =>
        Vectors.FirstPosition(Classes, index => test(cells[UnobservedCell(index)]));

    /// <summary>A class's level of one classifier.</summary>
    public int Level(int index, int classifier)
    {
        for (int f = 0; f < classifier; f++)
            index /= Factors[f].LevelNames.Length;
        return index % Factors[classifier].LevelNames.Length;
    }

    /// <summary>A class's values, such as "sex = male, age = old".</summary>
    public string Describe(int index) =>
        string.Join(", ", Factors.Select((factor, f) => $"{factor.Name} = {factor.LevelNames[Level(index, f)]}"));

    /// <summary>For a table with a cell for each history: the cell's history and class.</summary>
    public string DescribeCell(int cell) =>
        $"{Data.HistoryText((ulong)(cell % PerClass))} {Describe(ClassOf(cell))}".TrimEnd();

    /// <summary>Adds up the rows' counts (null for ones) by cell.</summary>
    [MethodImpl(Jit.Hot)]
    public void Tabulate(double[]? counts, double[] cells)
    {
        Array.Clear(cells);
        for (int row = 0; row < CellOfRow.Length; row++)
            cells[CellOfRow[row]] += counts?[row] ?? 1;
    }

    private Covariate AtEachLevel(int classifier)
    {
        int[] rows = new int[Factors[classifier].LevelNames.Length];
        for (int row = Data.RowCount - 1; row >= 0; row--)
            rows[Factors[classifier].Codes![row]] = row;
        return Classifiers[classifier].Take(rows);
    }
}
