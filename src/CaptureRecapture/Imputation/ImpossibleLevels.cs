using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The structural zeros of one column: the levels that some kind of individual never has. A regression can only make
/// those rare, and one man imputed onto a list of women would decide the estimate of men.
/// </summary>
/// <remarks>
/// Some are declared by the model. Others are found: a level that nobody with some history, on some list, or at some
/// level of a complete column has, though many would by chance.
/// </remarks>
internal sealed class ImpossibleLevels
{
    private readonly CodedData coded;
    private readonly KnownValues known;
    private readonly ImputedColumn column;

    // Each variable that rules out any level, with those that each of its own levels rules out.
    private readonly (int Source, int[][] AtLevel)[] found;

    // For each declared zero, the levels that it rules out, and the levels of other variables at which it applies.
    private readonly (int[] Levels, (int Source, bool[] Applies)[] Conditions)[] declared;

    public ImpossibleLevels(CodedData coded, int position, KnownValues known)
    {
        this.coded = coded;
        this.known = known;
        column = coded.Columns[position];
        int[][] AtLevels(int source) =>
            source == CaptureClasses.Source
                ? FoundInCaptures()
                : Vectors.Generate(coded.LevelCountOf(source), level => known.NeverAt(source, [level]));

        found =
        [
            .. coded
                .CompleteSources.Select(source => (Source: source, AtLevel: AtLevels(source)))
                .Where(one => one.AtLevel.Any(levels => levels.Length > 0)),
        ];
        declared = [.. coded.DeclaredZeros.SelectMany(zero => Declared(zero, position))];
    }

    /// <summary>Sets to −∞ the logits of the levels that one of a table's rows cannot have.</summary>
    [MethodImpl(Jit.Hot)]
    public void RuleOut(ImputationTable table, int row, double[] logits)
    {
        foreach ((int source, int[][] atLevel) in found)
            RuleOut(atLevel[coded.LevelAt(table, source, row)], logits);

        // A kind of individual that is never known may have every level ruled out by one variable or another.
        if (found.Length > 0 && Array.TrueForAll(logits, double.IsNegativeInfinity))
            Array.Clear(logits);

        foreach ((int[] levels, (int Source, bool[] Applies)[] conditions) in declared)
        {
            bool applies = true;
            foreach ((int source, bool[] atLevel) in conditions)
                applies &= atLevel[coded.LevelAt(table, source, row)];
            if (applies)
                RuleOut(levels, logits);
        }

        // The model's own fit then says which of its zeros the data breaks.
        if (declared.Length > 0 && Array.TrueForAll(logits, double.IsNegativeInfinity))
            Array.Clear(logits);
    }

    private static void RuleOut(int[] levels, double[] logits)
    {
        foreach (int level in levels)
            logits[level] = double.NegativeInfinity;
    }

    // None, if the zero does not bear on this column.
    private IEnumerable<(int[], (int, bool[])[])> Declared(DeclaredZero zero, int position)
    {
        Dictionary<int, bool[]> conditions = new()
        {
            [CaptureClasses.Source] = Array.ConvertAll(coded.Captures.Histories, history =>
                (history & zero.Lists) == zero.Lists
            ),
        };
        foreach ((Covariate covariate, string value) in zero.Conditions)
        {
            if (coded.PositionOf(covariate) is not { } source)
                yield break;
            Covariate factor = covariate.AsFactor();
            int code = Labels.Require(factor, value, "value");
            bool[]? earlier = conditions.GetValueOrDefault(source);
            bool HasValue(Donor[] donors, int level) =>
                factor.Codes![donors[0].Row] == code && earlier?[level] != false;
            conditions[source] = [.. coded.Columns[source].Donors.Select(HasValue)];
        }

        if (conditions.Remove(position, out bool[]? own))
            yield return (
                Vectors.Positions(own.Length, level => own[level]),
                [.. conditions.Select(one => (one.Key, one.Value))]
            );
    }

    private int[][] FoundInCaptures()
    {
        // Where a list does not record a number, those whose number is known on it are on other lists too. Their range
        // is then no guide to the rest's.
        if (known.IsUnrecordedInSomeHistory && !column.IsCategorical)
            return [];

        ulong[] histories = coded.Captures.Histories;
        ILookup<ulong, int> classes = Enumerable.Range(0, histories.Length).ToLookup(index => histories[index]);
        int[] OnList(ulong list) => Vectors.Positions(histories.Length, index => (histories[index] & list) != 0);
        int[][] ofLists = Array.ConvertAll(coded.Captures.EachList, list =>
            known.NeverAt(CaptureClasses.Source, OnList(list))
        );

        int[] OfHistory(ulong history)
        {
            IEnumerable<int> ofItsLists = ofLists
                .Where((_, list) => Subsets.Has(history, list))
                .SelectMany(levels => levels);
            return [.. known.NeverAt(CaptureClasses.Source, classes[history]).Union(ofItsLists)];
        }

        return Array.ConvertAll(histories, OfHistory);
    }
}
