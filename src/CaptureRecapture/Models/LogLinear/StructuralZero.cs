namespace CaptureRecapture;

/// <summary>
/// Cells that cannot occur, and are left out of the likelihood: those on all of some lists, perhaps only at some
/// covariate values. A shelter for women is <c>new StructuralZero("shelter").Where("sex", "male")</c>.
/// </summary>
public sealed class StructuralZero
{
    /// <summary>Declares that nobody can be on all of these lists.</summary>
    /// <param name="lists">One list or more.</param>
    /// <exception cref="ArgumentException">No list is named.</exception>
    public StructuralZero(params IEnumerable<string> lists)
        : this([.. lists], []) { }

    private StructuralZero(string[] lists, (string, string)[] conditions)
    {
        if (lists.Length == 0)
            throw new ArgumentException("A structural zero must name at least one list.");
        Lists = lists;
        Conditions = conditions;
    }

    internal string[] Lists { get; }

    internal (string Covariate, string Value)[] Conditions { get; }

    /// <summary>
    /// A copy that applies only where a covariate has a value. The covariate's main effect joins the model if it is not
    /// there.
    /// </summary>
    /// <param name="covariate">The covariate's name.</param>
    /// <param name="value">One of its values.</param>
    public StructuralZero Where(string covariate, string value) => new(Lists, [.. Conditions, (covariate, value)]);

    /// <summary>The lists and conditions.</summary>
    public override string ToString() =>
        string.Join(',', Lists.Concat(Conditions.Select(condition => $"{condition.Covariate}={condition.Value}")));

    /// <summary>The covariates that some zeros depend on, which the table must be classified by.</summary>
    internal static IEnumerable<string> CovariatesOf(IEnumerable<StructuralZero> zeros) =>
        zeros.SelectMany(zero => zero.Conditions).Select(condition => condition.Covariate);

    internal static string Describe(IReadOnlyList<StructuralZero> zeros) =>
        zeros.Count == 0 ? "" : $", with structural zeros at {string.Join("; ", zeros)}";

    /// <summary>
    /// A test of whether a cell cannot occur, or an error if the data has somebody in one that cannot.
    /// </summary>
    internal static Func<int, bool> OfCells(CellMap map, StructuralZero[] zeros)
    {
        Func<int, bool>[] tests = Array.ConvertAll(zeros, zero => zero.OfCells(map));
        int Broken(int cell) => Array.FindIndex(tests, covers => covers(cell));

        int row = Array.FindIndex(map.CellOfRow, cell => Broken(cell) >= 0);
        if (row >= 0)
        {
            StructuralZero zero = zeros[Broken(map.CellOfRow[row])];
            throw new CaptureDataException(
                $"The structural zero {Show.Quote(zero.ToString())} says that nobody can be like "
                    + $"{map.Data.Origin.Where(row)}. Correct one or the other."
            );
        }

        return cell => Broken(cell) >= 0;
    }

    internal DeclaredZero In(CaptureData data) =>
        new(data.Mask(Lists), Array.ConvertAll(Conditions, one => (data.GetCovariate(one.Covariate), one.Value)));

    private Func<int, bool> OfCells(CellMap map)
    {
        List<(int Classifier, int Level)> levels = [];
        foreach ((string covariate, string value) in Conditions)
        {
            int classifier = Array.IndexOf(map.Classifiers, map.Data.GetCovariate(covariate));
            levels.Add((classifier, Labels.Require(map.Factors[classifier], value, "value")));
        }

        int lists = (int)map.Data.Mask(Lists);
        bool[] applies = Vectors.Generate(map.Classes, index =>
            levels.TrueForAll(needed => map.Level(index, needed.Classifier) == needed.Level)
        );

        // A cell's low bits are its history.
        return cell => (cell & lists) == lists && applies[map.ClassOf(cell)];
    }
}
