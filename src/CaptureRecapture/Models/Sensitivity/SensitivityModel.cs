namespace CaptureRecapture;

/// <summary>
/// The total under a stated value of what no data can test: ξ, the highest-order interaction among the lists
/// (Aleshin-Guendel, Sadinle and Wakefield). ξ = 1 is the usual assumption, and any other divides the number missed by
/// ξ. A fit is at the first value; an <see cref="Analysis"/> gives the result at each.
/// </summary>
public sealed class SensitivityModel : PopulationModel
{
    private const double MostXi = 1e6;
    private const int MostValues = 30;

    /// <summary>
    /// The values of ξ; by default 1, 0.25, 0.5, 0.8, 1.25, 2 and 4. For two lists ξ is one over their odds ratio, so
    /// below 1, those on one list are likelier to be on the other.
    /// </summary>
    public IReadOnlyList<double> Xi
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            const string Option = "SensitivityModel.Xi";
            Require.That(
                value.Count is > 0 and <= MostValues,
                $"{value.Count} values",
                Option,
                $"1 to {MostValues} values"
            );
            foreach (double xi in value)
                Require.That(xi is >= 1 / MostXi and <= MostXi, xi, Option, "above 0, from 0.000001 to 1,000,000");
            field = [.. value.Distinct()];
        }
    } = [1, 0.25, 0.5, 0.8, 1.25, 2, 4];

    /// <summary>
    /// Two or more lists to make the assumption about, leaving the others free; by default, all. Those who are only on
    /// other lists then set a floor under the total.
    /// </summary>
    public IReadOnlyList<string> Margin
    {
        get;
        init => field = Require.Names(value, "SensitivityModel.Margin");
    } = [];

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new SensitivityModel WithThreads(int? threads) => (SensitivityModel)base.WithThreads(threads);

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The margin does not name two or more different lists.</exception>
    public override PopulationFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        CaptureData.RequirePlain(data);
        cancellationToken.ThrowIfCancellationRequested();
        PopulationFit fit = SensitivityFit.Of(this, data);
        progress?.Report(1);
        return fit;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string among = Margin.Count == 0 ? "all the lists" : string.Join(", ", Margin);
        return $"Highest-order interaction of {among} fixed at xi = {Show.Exact(Xi[0])}";
    }

    /// <summary>The lists of the margin, as bits.</summary>
    internal ulong ListsOf(CaptureData data)
    {
        ulong lists = data.Mask(Margin.Count == 0 ? data.ListNames : Margin);
        bool areEnough = Margin.Count != 1 && (Margin.Count == 0 || (int)ulong.PopCount(lists) == Margin.Count);
        Require.That(areEnough, string.Join(',', Margin), "SensitivityModel.Margin", "two or more different lists");
        return lists;
    }

    internal override ModelTraits Describe(CaptureData data)
    {
        var words = new XiWords(data, ListsOf(data));
        XiCase CaseOf(double xi) =>
            new(
                xi,
                words.Meaning(xi),
                new SensitivityModel
                {
                    Xi = [xi],
                    Margin = Margin,
                    Threads = Threads,
                }
            );

        return new ModelTraits(data, [])
        {
            HowToModel = ModelTraits.EstimateWithin,
            Assumptions = [words.Assumption(Xi[0])],
            Untestable = words.Explanation(),
            XiCases = [.. Xi.Select(CaseOf)],
        };
    }
}
