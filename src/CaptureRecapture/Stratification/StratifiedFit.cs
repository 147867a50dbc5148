namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="StratifiedModel"/>. The strata are independent, so their totals and variances add up, and the
/// interval is log-normal. Posteriors are added through their draws.
/// </summary>
public sealed class StratifiedFit : PopulationFit
{
    private const int MostNamed = 5;

    private readonly StratifiedModel model;
    private readonly string by;
    private readonly Stratum[] strata;
    private readonly IPopulationFit[] fits;

    internal StratifiedFit(StratifiedModel model, CaptureData data, string by, Stratum[] strata, IPopulationFit[] fits)
        : base(model, data, Judge(strata, fits), StrataWarnings.Of(data, by, strata, fits))
    {
        this.model = model;
        this.by = by;
        this.strata = strata;
        this.fits = fits;
        Strata = Named.Dictionary(strata.Select(stratum => stratum.Name), fits);
    }

    /// <summary>
    /// Each stratum's own fit, by a name such as "East" or "East, f". They are there even if the whole has no estimate.
    /// </summary>
    public IReadOnlyDictionary<string, IPopulationFit> Strata { get; }

    internal override FitParts Describe()
    {
        FitParts[] each = Array.ConvertAll(fits, FitParts.Of);
        IEnumerable<string> inEvery = each[0].Modelled.Where(name => each.All(parts => parts.Modelled.Contains(name)));
        return new FitParts(Verdict, model.Describe(Data))
        {
            Modelled = [.. Subgroups.ColumnsOf(Data, by).Select(column => column.Name).Union(inEvery)],
            Strata = new StrataFits(by, Strata, AreSeparate: true),
            Chains = ChainRun.WorstOf(each.Select(parts => parts.Chains)),
            HasNoisyReplicates = each.Any(parts => parts.HasNoisyReplicates),
            Evaluate = Evaluate,
            CreateRefitter = (targets, token) => new StratifiedRefitter(strata, each, targets.Complete(), token),
        };
    }

    private static Verdict Judge(Stratum[] strata, IPopulationFit[] fits)
    {
        int[] failed = Vectors.Positions(fits.Length, h => fits[h].Status != FitStatus.Estimated);
        if (failed.Length == 0)
            return Verdict.Of(Sum([.. fits.Select(fit => fit.Estimate)], TotalKind.Count));

        // One unbounded stratum makes the whole so. One whose unobserved vanish says nothing of the others'.
        int worst = failed.OrderByDescending(h => fits[h].IsUnbounded).First();
        string names = Show.List(failed.Select(h => strata[h].Name), MostNamed);

        // Larger strata help neither chains that are slow, nor an assumption that the data contradict.
        FitParts parts = FitParts.Of(fits[worst]);
        bool needsMore = parts.Chains is null && !(parts.Verdict.Vanishes && parts.Traits.XiCases.Length > 0);
        string remedy = needsMore ? " Merge such strata with similar ones, or use a simpler model." : "";
        string reason =
            $"There is no grand total, because {Show.Count(failed.Length)} of the {Show.Count(fits.Length)} strata "
            + $"{(failed.Length == 1 ? "has" : "have")} no estimate: {names}. In {Show.Quote(strata[worst].Name)}: "
            + $"{fits[worst].Reason}{remedy}";
        return new Verdict(fits[worst].Status, null, reason, fits[worst].IsUnbounded);
    }

    private static PopulationEstimate Sum(List<PopulationEstimate> parts, TotalKind kind)
    {
        if (parts is [PopulationEstimate only])
            return only;

        if (PopulationEstimate.Posteriors(parts) is { } posteriors)
            return SumOfPosteriors(parts, posteriors, kind);

        // Satterthwaite's degrees of freedom, for strata that were each pooled from a few imputations.
        double variance = parts.Sum(part => Math.Pow(part.StandardError, 2));
        double uncertainty = parts.Sum(part => Math.Pow(part.StandardError, 4) / part.DegreesOfFreedom);
        return new PopulationEstimate(
            parts.Sum(part => part.Observed),
            parts.Sum(part => part.Total),
            Math.Sqrt(variance)
        )
        {
            Kind = parts.Select(part => part.Kind).Append(kind).Max(),
            DegreesOfFreedom = uncertainty > 0 ? variance * variance / uncertainty : double.PositiveInfinity,
        };
    }

    private static PopulationEstimate SumOfPosteriors(
        List<PopulationEstimate> parts,
        PosteriorDraws[] posteriors,
        TotalKind kind
    )
    {
        double least = parts.Sum(part => part.Origin ?? part.Observed);
        var sum = PopulationEstimate.Of(parts.Sum(part => part.Observed), PosteriorDraws.Sum(posteriors), kind, least);

        // A list may be empty in some strata. Those left with two have another allowance, and so are added up apart.
        List<PopulationEstimate>[] alike =
        [
            .. parts.GroupBy(part => part.TwoListShare).Select(group => group.ToList()),
        ];
        SplitDraw[]? draws = alike.Length > 1 ? SplitDraw.OfSum([.. alike.Select(group => Sum(group, kind))]) : null;
        return sum.WithSplit(PopulationEstimate.TwoListShareOf(parts), draws);
    }

    private PopulationEstimate[] Evaluate(Targets targets)
    {
        List<PopulationEstimate>[] parts = Vectors.Generate(
            targets.Complete().Count,
            _ => new List<PopulationEstimate>()
        );
        foreach (IPopulationFit fit in fits)
        {
            (Targets own, int[] positions) = targets.Within(fit.Data);
            PopulationEstimate[] estimates = own.Read(fit);

            // A lone subgroup is the whole stratum, whose own interval may suit small counts better.
            if (own.FirstSum == 2)
                estimates[1] = estimates[1].WithInterval(level => fit.Interval(level));
            foreach ((int position, PopulationEstimate estimate) in positions.Zip(estimates))
                parts[position].Add(estimate);
        }
        return Vectors.Generate(targets.Count, target => Sum(parts[target], targets.Kind(target)));
    }
}
