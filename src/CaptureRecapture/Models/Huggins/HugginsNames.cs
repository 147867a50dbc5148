namespace CaptureRecapture;

/// <summary>What the names in a Huggins model's formulas stand for in some data.</summary>
internal sealed class HugginsNames
{
    /// <summary>The built-in factor for the list or occasion.</summary>
    public const string List = "list";

    /// <summary>The built-in variable that is 1 once an individual has been caught.</summary>
    public const string Previous = "previous";

    /// <summary>What to write for the names that RMark builds in.</summary>
    public static readonly Dictionary<string, string> FromRMark = new()
    {
        ["c"] = $"For RMark's c, a behavioural response, write {Previous}.",
        ["time"] = $"For RMark's time, an effect of each occasion, write {List}.",
        ["Time"] = $"For RMark's Time, a trend over the occasions, write as.numeric({List}).",
    };

    public HugginsNames(CaptureData data, IEnumerable<Formula> formulas)
    {
        // In the order in which the scope offers them, so that a built-in name hides a column.
        string[] builtIn = [List, Previous];
        string[] covariates = [.. data.ColumnNames, .. data.ListCovariates.Select(covariate => covariate.Name)];
        HashSet<int> used = [.. formulas.SelectMany(formula => formula.Resolve([.. builtIn, .. covariates]))];

        string[] builtInUsed = [.. builtIn.Where((_, i) => used.Contains(i))];
        IsBehavioural = builtInUsed.Contains(Previous);
        Hidden = [.. builtInUsed.Intersect(covariates)];

        int firstByList = builtIn.Length + data.Columns.Length;
        IEnumerable<Covariate> direct = data.Columns.Where((_, i) => used.Contains(builtIn.Length + i));
        IEnumerable<ListCovariate> byList = data.ListCovariates.Where((_, i) => used.Contains(firstByList + i));
        VaryingByList = [.. builtInUsed, .. byList.Select(covariate => covariate.Name)];
        Columns = [.. direct, .. data.FindCovariates(byList.SelectMany(covariate => covariate.Columns))];
    }

    /// <summary>Whether a formula lets one capture affect later ones.</summary>
    public bool IsBehavioural { get; }

    /// <summary>The built-in names that are used, and that a column has too.</summary>
    public string[] Hidden { get; }

    /// <summary>The names that are used, and that have a value for each list.</summary>
    public string[] VaryingByList { get; }

    /// <summary>The covariates that are read, directly or through a covariate that varies by list.</summary>
    public Covariate[] Columns { get; }
}
