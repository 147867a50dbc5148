using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// Multiple imputation by chained equations: each incomplete column in turn is drawn from its posterior, given the
/// captures and the current values of the others. It works on counts, so its cost follows the number of distinct rows.
/// </summary>
internal sealed class ChainedEquations
{
    // The prior variances have all but settled after this many updates.
    private const int PriorUpdates = 4;

    // A chain is never run for more than this many times the rounds that were asked for.
    private const double MostSlowing = 100;

    private readonly CodedData coded;
    private readonly ColumnModel[] models;
    private readonly AlikeRows alike;
    private readonly int rounds;
    private readonly long seed;
    private readonly Lock gate = new();

    // Where every imputation's chain starts.
    private State? burntIn;

    /// <param name="data">The rows.</param>
    /// <param name="given">The columns to impute, and to predict from. Some must be incomplete.</param>
    /// <param name="traits">How the model reads them.</param>
    /// <param name="iterations">The least number of rounds in a chain.</param>
    /// <param name="seed">The seed.</param>
    public ChainedEquations(CaptureData data, Covariate[] given, ModelTraits traits, int iterations, long seed)
    {
        this.seed = seed;
        coded = new CodedData(data, given, traits);
        alike = new AlikeRows(coded);
        int[] completeClasses = new Partition(data.RowCount, coded.CompleteSources.Select(coded.LevelsOf)).ClassOfRow;

        KnownValues[] known = Array.ConvertAll(coded.Incomplete, j => new KnownValues(coded, j));
        int[] unrecorded = [.. coded.Incomplete.Where((_, i) => known[i].IsUnrecordedInSomeHistory)];
        models = new ColumnModel[known.Length];
        foreach ((int i, int position) in coded.Incomplete.Index())
        {
            var terms = new ImputationTerms(coded, position, known[i], unrecorded);
            models[i] = new ColumnModel(coded, position, terms.Terms, known[i], completeClasses);
            Warnings.AddRange(ImputationWarnings.Of(coded, position, known[i], terms));
        }

        Warnings.AddRange(coded.LeftOut.Select(ImputationWarnings.TooManyLevels));
        FormulaDecides = unrecorded.Length > 0;
        rounds = (int)Math.Round(iterations * Slowing(known));
    }

    /// <summary>Where values can be imputed only by assumption.</summary>
    public List<AnalysisWarning> Warnings { get; } = [];

    /// <summary>The most rows that a completed data set can have.</summary>
    public double MostRows
    {
        get
        {
            double[] values = Array.ConvertAll(models, model =>
                (double)model.Column.Donors.Sum(donors => donors.Length)
            );
            double RowsFrom(int row)
            {
                double combinations = 1;
                for (int i = 0; i < models.Length; i++)
                    combinations *= models[i].Column.Levels[row] < 0 ? values[i] : 1;
                return Math.Min(combinations, coded.Data.CountAt(row));
            }

            return Enumerable.Range(0, coded.Data.RowCount).Sum(RowsFrom);
        }
    }

    /// <summary>
    /// Whether some list does not record a column, so that only the analysis model can say what it is.
    /// </summary>
    private bool FormulaDecides { get; }

    /// <summary>One completed data set. It depends on its number alone, and several threads may ask at once.</summary>
    public CaptureData Complete(int imputation, CancellationToken cancellationToken)
    {
        (int[] rows, double[] counts, int[]?[] donors) = Draw(imputation, cancellationToken);
        CaptureData data = coded.Data;
        Covariate Filled(int position) => coded.Columns[position].Given.Take(donors[position]!);

        return Completed(data, rows, counts, Array.ConvertAll(coded.Incomplete, Filled));
    }

    /// <summary>
    /// Some data with its rows split, its imputed columns put in, and what is derived from them made again.
    /// </summary>
    public static CaptureData Completed(CaptureData data, int[] rows, double[] counts, Covariate[] filled)
    {
        Covariate Filled(Covariate column) => Array.Find(filled, one => one.Name == column.Name) ?? column;
        bool FollowsOthers(Definition definition) =>
            data.GetCovariate(definition.Name).MissingCount > 0
            && !filled.Any(column => column.Name == definition.Name)
            && filled.Any(column => definition.Roots.Contains(column.Name));

        CaptureData split = data.WithBasesOf(data);
        if (data.Counts is not null)
            split = split.Split(rows, counts);
        return split.WithColumns(Array.ConvertAll(split.Columns, Filled)).Redefined(FollowsOthers);
    }

    /// <summary>The position of an incomplete column in a table's values.</summary>
    public int PositionOf(string column) => coded.Incomplete.Single(j => coded.Columns[j].Name == column);

    /// <summary>One imputation of all the rows, in order, in which each value is given by a donor's row.</summary>
    public ImputationTable Draw(int imputation, CancellationToken cancellationToken)
    {
        var random = RandomStream.ForImputation(seed, imputation);
        State state = BurntIn(cancellationToken);

        // With one incomplete column the predictors never change, so one draw is from the posterior.
        ImputationTable table =
            models.Length == 1
                ? state.Posteriors[0].Draw(random)
                : Advance(state, rounds, random, cancellationToken).Table;

        bool IsImputed(int row) => models.Any(model => model.Column.Levels[table.Origins[row]] < 0);
        ImputationTable imputed = table.Pick(Vectors.Positions(table.Length, IsImputed));
        foreach (int position in coded.Incomplete)
            imputed = DrawDonors(imputed, position, random);
        return alike.Deal(imputed, random);
    }

    private static State Advance(State state, int count, RandomStream random, CancellationToken cancellationToken)
    {
        ImputationTable table = state.Table;
        ColumnPosterior[] posteriors = [.. state.Posteriors];
        for (int round = 0; round < count; round++)
        {
            for (int i = 0; i < posteriors.Length; i++)
            {
                // Other chains share the state, so the first round makes posteriors that are this chain's own.
                if (round == 0)
                    posteriors[i] = posteriors[i].Given(table, cancellationToken);
                else
                    posteriors[i].MoveTo(table);
                table = posteriors[i].Draw(random);
            }
        }
        return new State(table, posteriors);
    }

    // A chain learns how two columns go together from those who have both, and the rest only echo its last round. So
    // it is slower by the inverse of their share.
    private double Slowing(KnownValues[] known)
    {
        double slowing = 1;
        for (int i = 0; i < known.Length; i++)
        {
            for (int other = 0; other < i; other++)
            {
                double both = known[i].KnownWith(coded.Incomplete[other]);
                if (both > 0)
                    slowing = Math.Max(slowing, Math.Min(known[i].Individuals, known[other].Individuals) / both);
            }
        }
        return Math.Min(slowing, MostSlowing);
    }

    private State BurntIn(CancellationToken cancellationToken)
    {
        lock (gate)
            return burntIn ??= BurnIn(cancellationToken);
    }

    // The priors are estimated once, here, and are the same in every imputation.
    private State BurnIn(CancellationToken cancellationToken)
    {
        var random = RandomStream.ForImputation(seed, -1);
        ImputationTable table = Start(random);
        ColumnPosterior[] posteriors = Array.ConvertAll(models, one =>
            ColumnPosterior.Of(one, table, cancellationToken)
        );
        var state = new State(table, posteriors);
        if (models.Length > 1)
            state = Advance(state, (rounds + 1) / 2, random, cancellationToken);

        ColumnPosterior Tuned(ColumnPosterior posterior)
        {
            if (models.Length > 1)
                posterior = posterior.Given(state.Table, cancellationToken);
            for (int update = 0; update < PriorUpdates; update++)
                posterior = posterior.WithUpdatedPriors(cancellationToken);
            return FormulaDecides ? posterior : posterior.WithClassesOwnValues();
        }

        return state with
        {
            Posteriors = Array.ConvertAll(state.Posteriors, Tuned),
        };
    }

    // Missing levels start as draws from the known ones.
    private ImputationTable Start(RandomStream random)
    {
        ImputationTable table = alike.Table;
        foreach (int position in coded.Incomplete)
        {
            var builder = new ImputationTable.Builder(table, position, random);
            builder.Aim(coded.Columns[position].Sizes);
            foreach ((int row, int level) in table.Drawn[position]!.Index())
            {
                if (level < 0)
                    builder.Draw(row, table.Counts[row]);
                else
                    builder.Add(row, table.Counts[row], level);
            }
            table = builder.Build();
        }
        return table;
    }

    // Within each level, the known values get Dirichlet weights (the Bayesian bootstrap).
    [MethodImpl(Jit.Hot)]
    private ImputationTable DrawDonors(ImputationTable table, int position, RandomStream random)
    {
        ImputedColumn column = coded.Columns[position];
        var builder = new ImputationTable.Builder(table, position, random);
        var levels = new Partition(table.Length, [table.Drawn[position]!]);
        for (int index = 0; index < levels.Count; index++)
        {
            Donor[] donors = column.Donors[table.Drawn[position]![levels[index][0]]];
            builder.Aim(
                Array.ConvertAll(donors, donor => random.Gamma(donor.Count)),
                Array.ConvertAll(donors, donor => donor.Row)
            );
            foreach (int row in levels[index])
            {
                if (column.Levels[table.Origins[row]] < 0)
                    builder.Draw(row, table.Counts[row]);
                else
                    builder.Add(row, table.Counts[row], -1);
            }
        }
        return builder.Build();
    }

    /// <summary>A completed table, and each column's last posterior.</summary>
    private sealed record State(ImputationTable Table, ColumnPosterior[] Posteriors);
}
