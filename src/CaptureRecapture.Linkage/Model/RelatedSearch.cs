namespace CaptureRecapture.Linkage;

/// <summary>
/// Looks for pairs that agree on some fields and not on the rest, in greater numbers than the weights explain. They are
/// either two related individuals, or one whose other fields have changed. They are taken as related if their like is
/// as common within the lists, where no pair is one individual; or if they differ on both a name and a date or number,
/// which do not change together.
/// </summary>
internal sealed class RelatedSearch
{
    private const int MostClasses = 12;

    // A grade short of the same counts as agreement if no more than this share of all pairs reach it.
    private const double RareShare = 0.02;

    // The pairs must pass their expected number by this log-likelihood ratio, and by a factor: a larger one where the
    // lists themselves have none like them.
    private const double LeastExcess = 6;
    private const double LeastRatio = 1.5;
    private const double LeastRatioAlone = 5;

    // "As common" is at least this share of their rate between the lists.
    private const double LeastRateWithin = 0.25;

    private readonly Patterns patterns;
    private readonly ChanceAgreement chance;
    private readonly uint[] keys;

    // Which grades of each field count as agreement.
    private readonly bool[][] agrees;

    private readonly uint weak;

    // The pairs in each cell; and those of them that have the very same value wherever they agree.
    private readonly Tally all;
    private readonly Tally exact;

    // The pairs between the lists for each pair within them.
    private readonly double scale;

    /// <param name="patterns">The fields and the lists.</param>
    /// <param name="chance">How all pairs agree.</param>
    /// <param name="keys">The keys that joined the pairs, as sets of fields.</param>
    /// <param name="linkable">The patterns of the pairs that may be linked.</param>
    /// <param name="withinLists">Those of the pairs within the lists that have no repeats.</param>
    public RelatedSearch(
        Patterns patterns,
        ChanceAgreement chance,
        uint[] keys,
        PatternCount[] linkable,
        PatternCount[] withinLists
    )
    {
        this.patterns = patterns;
        this.chance = chance;
        this.keys = keys;
        agrees = [.. patterns.Fields.Select((field, f) => Agreeing(field.Grades, chance.Shares[f]))];
        weak = patterns.Where(0, (f, _) => patterns.Fields[f].IsWeak);
        scale = chance.AllPairs / Math.Max(1, patterns.Lists.PairsWithinLists(new int[patterns.Lists.Count]));
        all = new Tally(Cells(linkable, 1), Cells(withinLists, scale), Everything);
        exact = new Tally(Cells(linkable.Where(IsExact), 1), Cells(withinLists.Where(IsExact), scale), Everything);
    }

    /// <summary>The class that would explain the most, or null if none is called for.</summary>
    public RelatedPairs? Next(MatchWeights weights)
    {
        if (weights.Related.Length == MostClasses)
            return null;

        // A field that most pairs agree on by chance, such as sex, would only split the evidence; but it can be one of
        // the class's own, as a nationality is. So both are tried.
        Cell[] cells = [.. all.Between.Keys.Where(cell => (cell.Agreeing | cell.Missing) != Everything)];
        IEnumerable<IGrouping<uint, Cell>> sets = cells
            .GroupBy(cell => cell.Agreeing & ~weak)
            .Concat(cells.GroupBy(cell => cell.Agreeing));

        (RelatedPairs? Class, double Excess) best = (null, 0);
        foreach (IGrouping<uint, Cell> set in sets.Where(set => uint.PopCount(set.Key) > 1))
        {
            if (
                weights.Related.Any(related => related.Fields == set.Key)
                || Excess(weights, [.. set]) is not (double seen, double expected)
            )
            {
                continue;
            }

            double excess = Excesses.LogRatio(seen, expected);
            double share = (seen - expected) / set.Select(cell => cell.Missing).Distinct().Sum(chance.PairsMissing);
            if (excess > best.Excess)
                best = (new RelatedPairs(set.Key, chance.Prior, Array.ConvertAll(patterns.Kinds, _ => share)), excess);
        }
        return best.Class;
    }

    private uint Everything => (1u << patterns.Fields.Length) - 1;

    private static bool IsExcess(double seen, double expected) => Excesses.LogRatio(seen, expected) > LeastExcess;

    private static bool[] Agreeing(Grade[] grades, double[] shares)
    {
        bool Agrees(Grade grade, int position)
        {
            bool isBest = position == 0 || grade.IsPartial != grades[position - 1].IsPartial;
            return isBest
                || (grade.IsClose && !grade.IsPartial && Vectors.Sum(shares.AsSpan(0, position + 1)) <= RareShare);
        }

        return [.. grades.Select(Agrees)];
    }

    // The pairs in some cells and their expected number, if they are too many and may be taken as related; or null.
    private (double Seen, double Expected)? Excess(MatchWeights weights, Cell[] cells)
    {
        // Strangers who are only close can abound within the lists, and say nothing of pairs that are the very same.
        if (all.AreAsCommonWithin(cells) && exact.AreAsCommonWithin(cells))
        {
            // The true pairs may have drifted to these, so they are set against the other classes alone.
            double ofOthers = cells.Sum(cell => ExpectedOfOthers(weights, cell));
            double seen = Math.Min(all.LikeThemWithin(cells), all.Observed(cells) + 1);

            // Scaling the pairs up adds no evidence.
            double each = Math.Max(1, scale);
            if (seen >= LeastRatio * ofOthers && IsExcess(seen / each, ofOthers / each))
                return (seen, ofOthers);
        }

        Cell[] unchanging = Array.FindAll(cells, cell => CannotAllChange(Everything & ~(cell.Agreeing | cell.Missing)));
        double alone = all.Observed(unchanging);
        double expected = unchanging.Sum(cell =>
            ExpectedOfOthers(weights, cell) + Expected(cell, weights.TruePairs, f => weights.Match[f])
        );
        return alone > LeastRatioAlone * expected && IsExcess(alone, expected) ? (alone, expected) : null;
    }

    private uint AgreeingIn(long pattern) =>
        patterns.Where(pattern, (f, grade) => grade != Field.Missing && agrees[f][grade]);

    private bool IsExact(PatternCount entry) =>
        AgreeingIn(entry.Pattern) == patterns.Where(entry.Pattern, (_, grade) => grade == ValueGrader.Same);

    private Dictionary<Cell, double> Cells(IEnumerable<PatternCount> counts, double scale)
    {
        Dictionary<Cell, double> cells = [];
        foreach ((long pattern, double count) in counts)
        {
            var cell = new Cell(AgreeingIn(pattern), patterns.Missing(pattern));
            cells[cell] = cells.GetValueOrDefault(cell) + (scale * count);
        }
        return cells;
    }

    private bool CannotAllChange(uint fields)
    {
        FieldKind[] kinds = [.. patterns.Fields.Where((_, f) => Subsets.Has(fields, f)).Select(field => field.Kind)];
        return kinds.Contains(FieldKind.Name) && (kinds.Contains(FieldKind.Date) || kinds.Contains(FieldKind.Number));
    }

    // How many pairs of two individuals the weights put in a cell.
    private double ExpectedOfOthers(MatchWeights weights, Cell cell) =>
        Expected(cell, chance.AllPairs, f => weights.NonMatch[f])
        + weights.Related.Sum(related =>
            Expected(cell, related.Count(patterns), f => related.GradesOf(f, weights.NonMatch))
        );

    private double Expected(Cell cell, double pairsOfClass, Func<int, double[]> grades) =>
        pairsOfClass * chance.PairsMissing(cell.Missing) / chance.AllPairs * ChanceOf(cell, grades, 0, 0);

    // The chance that the fields from one on are as a cell has them, and that with the earlier ones that are the same,
    // a key joins the pair.
    private double ChanceOf(Cell cell, Func<int, double[]> grades, int f, uint same)
    {
        if (f == agrees.Length)
            return IsJoined(same) ? 1 : 0;
        if (Subsets.Has(cell.Missing, f))
            return ChanceOf(cell, grades, f + 1, same);

        bool mustAgree = Subsets.Has(cell.Agreeing, f);
        double share = grades(f).Where((_, grade) => agrees[f][grade] == mustAgree).Sum();
        if (!mustAgree || IsJoined(same))
            return share * ChanceOf(cell, grades, f + 1, same);

        double exactly = grades(f)[ValueGrader.Same];
        double ifClose = share > exactly ? (share - exactly) * ChanceOf(cell, grades, f + 1, same) : 0;
        return ifClose + (exactly * ChanceOf(cell, grades, f + 1, same | (1u << f)));
    }

    private bool IsJoined(uint same) => Array.Exists(keys, key => (key & same) == key);

    /// <summary>The pairs that agree on some fields, have no value for some, and do not agree on the rest.</summary>
    private readonly record struct Cell(uint Agreeing, uint Missing);

    /// <summary>The pairs between the lists; and those within them, scaled to as many pairs in all.</summary>
    private sealed record Tally(Dictionary<Cell, double> Between, Dictionary<Cell, double> Within, uint Everything)
    {
        public double Observed(Cell[] cells) => cells.Sum(cell => Between.GetValueOrDefault(cell));

        public double LikeThemWithin(Cell[] cells) => cells.Sum(LikeThemWithin);

        public bool AreAsCommonWithin(Cell[] cells) => LikeThemWithin(cells) >= LeastRateWithin * Observed(cells);

        // Less those that the lists' own duplicates would give, if they erred as the pairs between the lists do.
        private double LikeThemWithin(Cell cell)
        {
            Cell alike = cell with { Agreeing = Everything & ~cell.Missing };
            double forEachAlike = Between.GetValueOrDefault(cell) / Math.Max(1, Between.GetValueOrDefault(alike));
            return Within.GetValueOrDefault(cell) - (Math.Min(1, forEachAlike) * Within.GetValueOrDefault(alike));
        }
    }
}
