namespace CaptureRecapture;

/// <summary>The recommended model's likelihood for some data. Nothing in it changes once it is made.</summary>
internal sealed class StudyLikelihood
{
    // A large study starts from the fit to about this many of its rows.
    private const int StartingRows = 16_384;

    // The whole data need only be expanded near its peak: within this gain, which is a few standard errors.
    private const double NearPeak = 10;

    private const int RowsAtATime = 4096;

    private StudyLikelihood(
        CovariateClasses classes,
        ModelTerms terms,
        Expansion whole,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        Classes = classes;
        Terms = terms;
        Whole = whole;
        if (classes.ClassOfRow is null)
            MissedAtCentre = Missed(threads, cancellationToken);
        else
            Exact = new WorkingLikelihood(terms, classes.Rows, whole, isExact: true);
    }

    public CovariateClasses Classes { get; }

    public ModelTerms Terms { get; }

    /// <summary>The log-likelihood of all the rows, near its peak.</summary>
    public Expansion Whole { get; }

    /// <summary>The same anywhere, unless the study is large.</summary>
    public WorkingLikelihood? Exact { get; }

    /// <summary>In a large study: the mean number missed for each one seen in each row, at that point.</summary>
    public double[] MissedAtCentre { get; } = [];

    /// <summary>Finds the likelihood's peak under one prior. Null if the solver fails.</summary>
    public static StudyLikelihood? Of(
        CovariateClasses classes,
        ModelTerms terms,
        NormalPrior prior,
        int? threads,
        CancellationToken cancellationToken
    )
    {
        CaptureData data = classes.Data;
        Response[] responses =
        [
            new Response(classes.Rows.Counts),
            .. terms.All.Select(term => classes.Collapse(term.Response(data.Histories, data.Counts))),
        ];
        var objective = new RowObjective(terms.Design(classes.Rows), terms.Kernel, responses)
        {
            Pass = { Threads = threads, CancellationToken = cancellationToken },
        };

        var solver = new NewtonSolver(terms.Size)
        {
            Penalty = new double[terms.Size * terms.Size],
            CancellationToken = cancellationToken,
        };
        prior.Precision(solver.Penalty);

        // Independent lists, in a population of twice the number seen.
        for (int list = 0; list < terms.Lists; list++)
        {
            double size = data.ListSize(list) + 0.5;
            solver.Coefficients[list] = Math.Log(size / ((2 * data.Observed) + 1 - size));
        }

        objective.Pass.Thinning = Math.Max(1, classes.Rows.Length / StartingRows);
        NewtonOutcome outcome = solver.Maximise(objective, PeakFinder.Tolerance);
        if (objective.Pass.Thinning > 1)
        {
            objective.Pass.Thinning = 1;
            outcome = solver.Maximise(objective, NearPeak);
        }

        if (outcome != NewtonOutcome.Converged)
            return null;
        return new StudyLikelihood(
            classes,
            terms,
            Expansion.Of(objective, solver.Coefficients),
            threads,
            cancellationToken
        );
    }

    private double[] Missed(int? threads, CancellationToken cancellationToken)
    {
        double[] centre = [.. Whole.Centre.SelectMany(value => Enumerable.Repeat(value, DrawKernel.Draws))];
        double[] missed = new double[Classes.Rows.Length];
        Action<int> Start(int worker)
        {
            DrawKernel kernel = DrawKernel.For(Terms);
            double[] block = new double[RowsAtATime * DrawKernel.Draws];
            return chunk =>
            {
                int start = chunk * RowsAtATime;
                int end = Math.Min(missed.Length, start + RowsAtATime);
                kernel.Evaluate(centre, Classes.Rows, start..end, new double[DrawKernel.Draws], block);
                for (int row = start; row < end; row++)
                    missed[row] = block[(row - start) * DrawKernel.Draws];
            };
        }

        Workers.For((missed.Length + RowsAtATime - 1) / RowsAtATime, threads, Start, null, cancellationToken);
        return missed;
    }
}
