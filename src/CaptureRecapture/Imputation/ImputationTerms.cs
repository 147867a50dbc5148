using System.Numerics;

namespace CaptureRecapture;

/// <summary>
/// Chooses the terms of one column's imputation model, so that it is compatible with the analysis model.
/// </summary>
/// <remarks>
/// By Bayes's rule, P(x | history, z) ∝ P(x | z) · P(history | x, z). In a logistic or log-linear model, x meets the
/// history only in terms such as B·x·z. So each such term of the analysis is a term here, in which B·z predicts x.
/// Those are the <i>named</i> terms, with the other covariates' main effects. Further interactions are added and shrunk
/// toward zero, unless some list does not record a column: the data cannot test them then, and the formula decides.
/// </remarks>
internal sealed class ImputationTerms
{
    // The information matrix is dense, so a fit's cost grows with the cube of the number of coefficients.
    private const int MostCoefficients = 1200;
    private const int MostOptionalCoefficients = 150;

    // With more histories than this, most are rare, and their lists' effects describe them.
    private const int MostHistories = 32;

    private readonly CodedData coded;
    private readonly int target;
    private readonly KnownValues known;
    private readonly bool formulaDecides;
    private readonly List<ImputationTerm> offered = [];
    private readonly Dictionary<(int Column, bool WithCurves), Regressor> regressors = [];

    // For each set of other columns that shares a term with the target, the lists of those terms.
    private readonly Dictionary<BigInteger, List<ulong[]?>> named = [];

    /// <param name="coded">The data and the analysis model.</param>
    /// <param name="target">The column to impute.</param>
    /// <param name="known">Where it is known.</param>
    /// <param name="unrecorded">The columns that some list does not record.</param>
    public ImputationTerms(CodedData coded, int target, KnownValues known, int[] unrecorded)
    {
        this.coded = coded;
        this.target = target;
        this.known = known;
        formulaDecides = unrecorded.Contains(target);

        // The data says nothing of how two columns go together if they are never both known.
        int[] others = [.. coded.Covariates.Where(j => j != target && known.KnownWith(j) > 0)];
        FindNamed(others);
        foreach (BigInteger set in named.Keys.OrderBy(BigInteger.PopCount).ThenBy(set => set))
            OfferNamed(set, named[set]);
        if (!formulaDecides)
            OfferOptional([.. others.Except(unrecorded)]);
        Terms = WithinBudget();
    }

    public ImputationTerm[] Terms { get; }

    /// <summary>Whether a named term was left out, because the model would have been too large.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>
    /// Whether the histories in which the column is known determine every effect of the captures that is named.
    /// </summary>
    public bool AreCapturesIdentified { get; private set; } = true;

    private static BigInteger Bit(int column) => BigInteger.One << column;

    private static bool Has(BigInteger set, int column) => !(set & Bit(column)).IsZero;

    private static IEnumerable<BigInteger> SubsetsOf(BigInteger set)
    {
        yield return set;
        for (BigInteger subset = set; !subset.IsZero; )
        {
            subset = (subset - 1) & set;
            yield return subset;
        }
    }

    private void FindNamed(int[] others)
    {
        BigInteger usable = others.Aggregate(BigInteger.Zero, (set, j) => set | Bit(j));
        named[BigInteger.Zero] = [];
        foreach ((BigInteger columns, ulong[]? lists) in coded.Terms.Where(term => Has(term.Columns, target)))
        {
            foreach (BigInteger subset in SubsetsOf(columns & usable))
            {
                named.TryAdd(subset, []);
                if (lists is not [])
                    named[subset].Add(lists);
            }
        }

        // A log-linear formula also says which covariates go together.
        bool formulaSays = formulaDecides && Has(coded.JointlyModelled, target);
        foreach (int j in others.Where(j => !(formulaSays && Has(coded.JointlyModelled, j))))
            named.TryAdd(Bit(j), []);
    }

    private void OfferNamed(BigInteger set, List<ulong[]?> lists)
    {
        int[] members = Formula.Members(set);
        Regressor[] factors = Array.ConvertAll(members, j => RegressorOf(j, withCurves: false));
        offered.Add(new ImputationTerm(members is [int only] ? [RegressorOf(only, withCurves: true)] : factors, true));

        foreach (Regressor ofCaptures in RegressorsOfCaptures(lists))
        {
            // An effect that the data cannot estimate is held near zero, where a wide prior would make it wild.
            bool isIdentified = IsIdentified(ofCaptures);
            AreCapturesIdentified &= isIdentified;
            offered.Add(new ImputationTerm([.. factors, ofCaptures], isIdentified));
        }

        if (!set.IsZero && !lists.Contains(null))
            return;
        Regressor details = coded.Captures.Details;
        offered.Add(new ImputationTerm([.. factors, details], IsIdentified(details)));
        foreach (int j in Enumerable.Range(0, coded.FirstCovariate))
            offered.Add(new ImputationTerm([.. factors, RegressorOf(j, withCurves: set.IsZero)], true));
    }

    // Where every list has an effect of its own, their common part comes too, so that they are shrunk toward it.
    private IEnumerable<Regressor> RegressorsOfCaptures(List<ulong[]?> lists)
    {
        CaptureClasses captures = coded.Captures;
        if (lists.Contains(null))
        {
            yield return captures.Times;
            yield return captures.Lists;
            if (!formulaDecides && HistoryAddsToLists())
                yield return captures.History;
            yield break;
        }

        bool HasOwnEffect(ulong list) => lists.Any(sets => sets is [ulong only] && only == list);
        if (captures.EachList.All(HasOwnEffect))
            yield return captures.Times;
        yield return captures.Statistics(lists.OfType<ulong[]>());
    }

    private void OfferOptional(int[] others)
    {
        CaptureClasses captures = coded.Captures;
        bool AllowsAnything(BigInteger set) => named.GetValueOrDefault(set)?.Contains(null) == true;
        void Offer(params Regressor[] factors) => offered.Add(new ImputationTerm(factors, IsNamed: false));

        if (!AllowsAnything(BigInteger.Zero))
        {
            Offer(captures.Times);
            Offer(captures.Lists);
            if (HistoryAddsToLists())
                Offer(captures.History);
        }

        foreach (int j in others.Where(j => !AllowsAnything(Bit(j))))
        {
            Offer(RegressorOf(j, withCurves: false), captures.Times);
            Offer(RegressorOf(j, withCurves: false), captures.Lists);
        }

        foreach (int j in others)
        {
            foreach (int k in others.Where(k => k > j && !named.ContainsKey(Bit(j) | Bit(k))))
                Offer(RegressorOf(j, withCurves: false), RegressorOf(k, withCurves: false));
        }
    }

    private bool HistoryAddsToLists()
    {
        int histories = coded.Captures.Histories.Distinct().Count();
        return histories > 1 + coded.Captures.EachList.Length && histories <= MostHistories;
    }

    private Regressor RegressorOf(int source, bool withCurves)
    {
        if (regressors.TryGetValue((source, withCurves), out Regressor? regressor))
            return regressor;

        ImputedColumn column = coded.Columns[source];
        if (column.IsCategorical)
        {
            // A category in which the target is never known has no effect of its own.
            int[] codes = Vectors.Generate(column.LevelCount, level => known.HasAny(source, level) ? level : -1);
            regressor = Regressor.Indicators(source, codes);
        }
        else
        {
            ColumnBasis basis = column.Basis;
            int width = withCurves ? basis.Size : basis.Main;
            double[][] numbers = Array.ConvertAll(basis.AtLevel, values => values[..width]);
            regressor = Regressor.Of(source, numbers) with { FirstCurve = basis.Main };
        }

        regressors[(source, withCurves)] = regressor;
        return regressor;
    }

    // Whether it has the same rank, with an intercept, in the histories where the target is known as in all.
    private bool IsIdentified(Regressor ofCaptures)
    {
        int size = ofCaptures.Width + 1;
        int Rank(Func<int, bool> counts)
        {
            double[] gram = new double[size * size];
            foreach (int index in Vectors.Positions(ofCaptures.AtLevel.Length, counts))
            {
                Entry[] row = [.. ofCaptures.AtLevel[index], new Entry(size - 1, 1)];
                foreach (Entry first in row)
                {
                    foreach (Entry second in row)
                        gram[(first.Column * size) + second.Column] += first.Value * second.Value;
                }
            }
            return new Cholesky(size).FindBasis(gram, [.. Enumerable.Range(0, size)], new int[size]);
        }

        return known.UnknownHistories.Length == 0 || Rank(index => known.IsKnownInHistory[index]) == Rank(_ => true);
    }

    // The named terms come first, and within each kind those of lower order.
    private ImputationTerm[] WithinBudget()
    {
        int functions = coded.Columns[target].Basis.Size;
        double room = MostCoefficients;
        double optionalRoom = MostOptionalCoefficients;
        List<ImputationTerm> kept = [];
        IEnumerable<ImputationTerm> ordered = offered
            .Where(term => term.Width > 0)
            .OrderByDescending(term => term.IsNamed)
            .ThenBy(term => term.Factors.Length);
        foreach (ImputationTerm term in ordered)
        {
            double size = functions * term.Width;
            if (size > (term.IsNamed ? room : optionalRoom))
            {
                IsCutShort |= term.IsNamed;
                continue;
            }

            kept.Add(term);
            room -= size;
            optionalRoom -= term.IsNamed ? 0 : size;
        }
        return [.. kept];
    }
}
