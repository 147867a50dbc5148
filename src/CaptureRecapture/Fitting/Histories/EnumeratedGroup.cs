using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>A term that a history has: its position in the group, and its value.</summary>
internal readonly record struct TermValue(int Term, double Value);

/// <summary>A group of so few lists that it can go through all their histories, whatever its terms are.</summary>
internal sealed class EnumeratedGroup : ListGroup
{
    /// <summary>The work doubles with each list.</summary>
    public const int MostLists = 12;

    /// <param name="lists">Its lists.</param>
    /// <param name="terms">All the model's terms.</param>
    public EnumeratedGroup(ulong lists, HistoryTerm[] terms)
        : base(Vectors.Positions(terms.Length, a => (terms[a].Lists & lists) != 0))
    {
        TermValue[] TermsOf(ulong history) =>
            [
                .. Predictors
                    .Select((predictor, term) => new TermValue(term, terms[predictor].Of(history)))
                    .Where(term => term.Value != 0),
            ];

        Histories = new ulong[1 << BitOperations.PopCount(lists)];
        for (int h = 1; h < Histories.Length; h++)
        {
            // The next subset of the lists, in ascending order.
            Histories[h] = (Histories[h - 1] - lists) & lists;
        }
        Terms = Array.ConvertAll(Histories, TermsOf);
    }

    /// <summary>Its histories, of which the first is the empty one.</summary>
    public ulong[] Histories { get; }

    /// <summary>The terms that each history has.</summary>
    public TermValue[][] Terms { get; }

    public override int WorkSize => Histories.Length;

    /// <summary>The sets of lists that some terms join, directly or through others.</summary>
    public static ulong[] Joined(HistoryTerm[] terms)
    {
        List<ulong> sets = [];
        foreach (HistoryTerm term in terms)
        {
            ulong joined = sets.Where(set => (set & term.Lists) != 0).Aggregate(term.Lists, (all, set) => all | set);
            sets.RemoveAll(set => (set & joined) != 0);
            sets.Add(joined);
        }
        return [.. sets.Order()];
    }

    /// <summary>A model's lists, in groups that are independent of each other.</summary>
    public static EnumeratedGroup[] Of(HistoryTerm[] terms) =>
        Array.ConvertAll(Joined(terms), lists => new EnumeratedGroup(lists, terms));

    /// <summary>A history's log odds, from all the model's predictors.</summary>
    public double LogOdds(int history, ReadOnlySpan<double> predictors)
    {
        double sum = 0;
        foreach ((int term, double value) in Terms[history])
            sum += value * predictors[Predictors[term]];
        return sum;
    }

    /// <summary>Each history's chance for one row: the plain counterpart of <see cref="Moments"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Chances(ReadOnlySpan<double> predictors, Span<double> chances)
    {
        double largest = 0;
        for (int h = 0; h < chances.Length; h++)
        {
            chances[h] = LogOdds(h, predictors);
            largest = Math.Max(largest, chances[h]);
        }

        foreach (ref double chance in chances)
            chance = Math.Exp(Math.Max(chance - largest, -LogOddsLimit));
        double sum = Vectors.Sum(chances);
        foreach (ref double chance in chances)
            chance /= sum;
    }

    /// <summary>Adds a multiple of a history's terms to a vector over all the model's predictors.</summary>
    public void AddTerms(int history, double factor, Span<double> sums)
    {
        foreach ((int term, double value) in Terms[history])
            sums[Predictors[term]] += factor * value;
    }

    [MethodImpl(Jit.Hot)]
    public override GroupChances<T> Moments<T>(ReadOnlySpan<T> values, Span<T> means, Span<T> products, Span<T> work)
    {
        // The odds are taken against the likeliest history's, so that none overflows.
        Span<T> odds = work[..Histories.Length];
        T largest = default;
        for (int h = 0; h < odds.Length; h++)
        {
            T logOdds = default;
            foreach (TermValue term in Terms[h])
                logOdds = T.MultiplyAdd(T.Of(term.Value), values[term.Term], logOdds);
            odds[h] = logOdds;
            largest = LaneMath.Max(largest, logOdds);
        }

        T seen = default;
        for (int h = 0; h < odds.Length; h++)
        {
            odds[h] = LaneMath.Exp(LaneMath.Max(odds[h] - largest, T.Of(-LogOddsLimit)));
            if (h > 0)
                seen += odds[h];
        }

        T sum = seen + odds[0];
        T inverse = T.Of(1) / sum;
        means.Clear();
        products.Clear();
        for (int h = 1; h < odds.Length; h++)
            AddMoments(Terms[h], odds[h] * inverse, means, products);
        return new GroupChances<T>(seen * inverse, odds[0] * inverse, largest + LaneMath.Log(sum));
    }

    [MethodImpl(Jit.Inline)]
    private static void AddMoments<T>(TermValue[] terms, T chance, Span<T> means, Span<T> products)
        where T : struct, ILanes<T>
    {
        for (int a = 0; a < terms.Length; a++)
        {
            T share = chance * T.Of(terms[a].Value);
            means[terms[a].Term] += share;
            if (products.IsEmpty)
                continue;

            Span<T> row = products[(terms[a].Term * means.Length)..];
            for (int b = a; b < terms.Length; b++)
                row[terms[b].Term] = T.MultiplyAdd(share, T.Of(terms[b].Value), row[terms[b].Term]);
        }
    }
}
