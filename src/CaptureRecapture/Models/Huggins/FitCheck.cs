namespace CaptureRecapture;

/// <summary>
/// Works out a Huggins fit's <see cref="GoodnessOfFit"/>. Each replicate redraws every record's history, given that it
/// was seen, and is fitted again.
/// </summary>
internal sealed class FitCheck
{
    /// <summary>Two lists leave no degrees of freedom.</summary>
    public const int LeastLists = 3;

    // With 199, a p-value can be exactly 0.05 or 0.01.
    private const int UsualReplicates = 199;

    // Unasked, the refits may take about this many multiplications each: a few tenths of a second in all.
    private const double MostWork = 2e6;

    // Statistics closer than this are equal but for the solver's error, as where a model fits a table exactly.
    private const double Tie = 1e-4;

    private readonly LogitSolution solution;
    private readonly Design design;
    private readonly int lists;

    // A row for each kind of individual, and how many there are of it.
    private readonly int[] rows;
    private readonly double[] counts;

    public FitCheck(LogitSolution solution, Covariate[] columns)
    {
        this.solution = solution;
        design = solution.Likelihood.Design;
        CaptureData data = solution.Likelihood.Data;
        lists = data.ListNames.Length;
        (rows, counts) = RowClasses.Of(data, columns, _ => true, TestedRows.Most);
        if (rows.Length > TestedRows.Most)
        {
            rows = [.. Enumerable.Range(0, data.RowCount)];
            counts = Array.ConvertAll(rows, row => (double)data.CountAt(row));
        }
    }

    /// <summary>A loss is known only through a capture, so no history can be expected given it.</summary>
    public static bool Applies(CaptureData data) => data.ListNames.Length >= LeastLists && data.Details.Lost is null;

    /// <summary>
    /// How many features of the numbers of captures a fit matches: their mean, and one for each parameter of
    /// heterogeneity.
    /// </summary>
    public static int MatchedMoments(LogitSolution solution) =>
        solution is { Likelihood: MixedLikelihood mixed, Absent: [] } ? 1 + mixed.Mixing.Parameters : 1;

    public GoodnessOfFit Run(int? wanted, int seed, int? threads, CancellationToken cancellationToken)
    {
        var data = new Tables(lists);
        foreach ((int row, double count) in rows.Zip(counts))
            data.Observe(solution.Likelihood.Data.Histories[row], count);
        Expect(data, solution.Coefficients, RowHistories.For(solution.Likelihood));
        Pearson[] observed = data.Statistics();

        double work = ((double)design.Rows * (design.Size + lists) * lists) + (3.0 * rows.Length * lists * lists);
        bool refitsUnasked = work <= MostWork && solution.Likelihood is not MixedLikelihood;
        int replicates = wanted ?? (refitsUnasked ? UsualReplicates : 0);
        var drawn = new Pearson[]?[replicates];
        Workers.For(
            replicates,
            threads,
            _ => new Worker(this, seed, drawn, cancellationToken).Run,
            null,
            cancellationToken
        );
        Pearson[][] usable = [.. drawn.OfType<Pearson[]>()];

        double PValue(int test, int matched)
        {
            (double statistic, int cells) = observed[test];
            if (cells < 2)
                return double.NaN;
            if (replicates > 0)
            {
                return (1.0 + usable.Count(replicate => replicate[test].Statistic >= statistic - Tie))
                    / (1 + usable.Length);
            }

            // The fit may match more, so this errs on the large side.
            return observed[test].PValue(matched);
        }

        return new GoodnessOfFit
        {
            Frequencies = CellTests.Counts(data.Frequencies.Observed, data.Frequencies.Expected),
            FrequencyChiSquare = observed[0].Statistic,
            FrequencyPValue = PValue(0, MatchedMoments(solution)),
            FirstCaptures = CellTests.Counts(data.FirstCaptures.Observed, data.FirstCaptures.Expected),
            FirstCaptureChiSquare = observed[1].Statistic,
            FirstCapturePValue = PValue(1, matched: 1),
            Replicates = usable.Length,
        };
    }

    private void Expect(Tables tables, double[] coefficients, RowHistories histories)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            histories.Set(coefficients, rows[i]);
            histories.Expect(tables.Frequencies, counts[i]);
            histories.Expect(tables.FirstCaptures, counts[i]);
        }
    }

    private sealed class Tables(int lists)
    {
        public CaptureCells Frequencies { get; } = new(lists, CaptureCells.Kind.Captures);

        public CaptureCells FirstCaptures { get; } = new(lists, CaptureCells.Kind.FirstCapture);

        public void Observe(ulong history, double count)
        {
            Frequencies.Observe(history, count);
            FirstCaptures.Observe(history, count);
        }

        public Pearson[] Statistics() =>
            [
                CellTests.WithTailPooled(Frequencies.Observed, Frequencies.Expected),
                CellTests.WithTailPooled(FirstCaptures.Observed, FirstCaptures.Expected),
            ];
    }

    /// <summary>One thread's workspace.</summary>
    private sealed class Worker
    {
        private readonly FitCheck check;
        private readonly int seed;
        private readonly Pearson[]?[] results;
        private readonly LogitFitter fitter;
        private readonly RowHistories histories;

        // The likelihood's responses, indexed [response][row]; and those of one row.
        private readonly double[][] responses;
        private readonly double[] ofRow;

        public Worker(FitCheck check, int seed, Pearson[]?[] results, CancellationToken cancellationToken)
        {
            this.check = check;
            this.seed = seed;
            this.results = results;
            histories = RowHistories.For(check.solution.Likelihood);
            fitter = check.solution.CreateFitter(Targets.Total(check.solution.Likelihood.Data), cancellationToken);
            ofRow = new double[fitter.Objective.Responses.Length];
            responses = Vectors.Generate(ofRow.Length, _ => new double[check.design.Rows]);
            fitter.Objective.Responses = [.. responses.Select(values => new Response(values))];
        }

        public void Run(int index)
        {
            var random = new RandomStream(seed + check.solution.Likelihood.Data.Stream, index);
            var tables = new Tables(check.lists);
            for (int i = 0; i < check.rows.Length; i++)
                Draw(check.rows[i], check.counts[i], random, tables);

            check.solution.Start.CopyTo(fitter.Solver.Coefficients, 0);
            if (fitter.Maximise(exactly: false) == NewtonOutcome.Failed)
                return;
            check.Expect(tables, fitter.Solver.Coefficients, histories);
            results[index] = tables.Statistics();
        }

        private void Draw(int row, double count, RandomStream random, Tables tables)
        {
            histories.Set(check.solution.Coefficients, row);
            histories.Draw(count, random, ofRow, tables.Frequencies, tables.FirstCaptures);
            for (int r = 0; r < ofRow.Length; r++)
                responses[r][row] = ofRow[r];
        }
    }
}
