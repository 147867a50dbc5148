namespace CaptureRecapture;

/// <summary>
/// A fitted <see cref="CensusModel"/>. The number observed is the number that the census counted, and the total can be
/// below it. Standard errors are the jackknife's, the coefficients' too, and intervals use Student's t. A record that
/// was not counted has weight 0. The log-likelihood is weighted, so its criteria are only a rough guide.
/// </summary>
public sealed class CensusFit : RecordFit
{
    private readonly ModelTraits traits;
    private readonly CensusRecords records;
    private readonly CensusJackknife jackknife;
    private readonly int counted;

    internal CensusFit(
        CensusModel model,
        ModelTraits traits,
        CensusRecords records,
        CensusJackknife jackknife,
        CancellationToken cancellationToken
    )
        : base(model, records.Cases.Data, Jackknifed(model, records, jackknife, cancellationToken))
    {
        this.traits = traits;
        this.records = records;
        this.jackknife = jackknife;
        counted = Data.ListIndex(model.Counted);
    }

    private static string SimplerStages =>
        "A stage that few fail needs a short formula of its own, as with "
        + $"{OptionNames.Setting("CensusModel.OvercountFormula", "1")} or "
        + $"{OptionNames.Setting("CensusModel.UndercountFormula", "1")}.";

    private CensusLikelihood Likelihood => (CensusLikelihood)jackknife.Solution.Likelihood;

    /// <inheritdoc/>
    public override double CaptureProbabilityAt(int row, int list)
    {
        if (list is not (0 or 1))
            throw new ArgumentOutOfRangeException(nameof(list));
        return At(row, (position, logits) => list == counted ? Likelihood.Counted(position, logits) : double.NaN)
            ?? double.NaN;
    }

    /// <inheritdoc/>
    public override double InclusionProbabilityAt(int row) =>
        At(row, Likelihood.Counted) ?? (records.IsCounted(row) ? 1 : double.NaN);

    /// <inheritdoc/>
    public override double WeightAt(int row) => At(row, Likelihood.Weight) ?? (records.IsCounted(row) ? 1 : 0);

    internal override FitParts Describe() =>
        new(Verdict, traits)
        {
            Likelihood = this,
            Notes = () => [Notes()],
            RecordColumns = [.. Likelihood.Stages.Select(ChanceOfStage)],
            Evaluate = targets => Estimates(records, jackknife, targets, CancellationToken.None, out _),
            CreateRefitter = (targets, token) =>
                records.Cases.CreateRefitter(targets, others => jackknife.CreateWorkspace(others, token)),
        };

    private static PopulationEstimate[] Estimates(
        CensusRecords records,
        CensusJackknife jackknife,
        Targets targets,
        CancellationToken cancellationToken,
        out double[][] changes
    )
    {
        CensusJackknife.Workspace? workspace = null;
        Refitter refitter = records.Cases.CreateRefitter(targets, others =>
            workspace = jackknife.CreateWorkspace(others, cancellationToken)
        );
        var result = new Replicate(targets.Count, wantsVariance: true);
        refitter.Refit(Vectors.Generate(targets.Data.RowCount, row => (double)targets.Data.CountAt(row)), result);
        changes = workspace!.Changes;

        PopulationEstimate Weighted(PopulationEstimate plain, int target) =>
            new(plain.Observed, plain.Total, plain.StandardError)
            {
                Kind = plain.Kind == TotalKind.SignedSum ? plain.Kind : TotalKind.Weighted,
                DegreesOfFreedom = workspace.DegreesOfFreedom[target],
            };
        return [.. result.Estimates(targets).Select(Weighted)];
    }

    private static LikelihoodResult Jackknifed(
        CensusModel model,
        CensusRecords records,
        CensusJackknife jackknife,
        CancellationToken cancellationToken
    )
    {
        LogitSolution solution = jackknife.Solution;
        string stages = $"{model.Eligible} {model.Listed} {model.Responded}";
        LikelihoodResult result = solution.Result with
        {
            Basis = $"census {model.Counted} {stages} {model.SurveyWeight} {model.TractRatio} {model.Must}",
        };
        if (result.Verdict.Estimate is null)
        {
            return result with
            {
                Verdict = result.Verdict with { Reason = $"{result.Verdict.Reason} {SimplerStages}" },
            };
        }
        if (result.Verdict.Estimate.Observed == 0)
            return result with { Verdict = AreaFrameFit.NothingToWeight(model.Counted) };

        Targets total = Targets.Total(records.Cases.Data);
        PopulationEstimate estimate = Estimates(records, jackknife, total, cancellationToken, out double[][] changes)[
            0
        ];

        // Each coefficient's change as each group is left out.
        double[][] moves =
        [
            .. solution
                .Columns.Select(solution.Likelihood.Design.Recipes.UserCoefficient)
                .Select(combination => Array.ConvertAll(changes, change => Vectors.Dot(combination, change))),
        ];
        double Covariance(int i, int j) => jackknife.Scale * Vectors.Dot(moves[i], moves[j]);
        Coefficient WithError(Coefficient row, int i) =>
            double.IsFinite(row.Estimate)
                ? new Coefficient(row.Name, row.Estimate, Math.Sqrt(Covariance(i, i)))
                {
                    DegreesOfFreedom = estimate.DegreesOfFreedom,
                }
                : row;

        Coefficient[] coefficients = [.. result.Coefficients.Select(WithError)];
        return result with
        {
            Verdict = Verdict.Of(estimate),
            Coefficients = coefficients,
            Covariance = () => CoefficientTable.Matrix(coefficients, Covariance),
            Warnings = estimate.HasStandardError ? result.Warnings : [.. result.Warnings, NoError(jackknife.Groups)],
        };
    }

    private static AnalysisWarning NoError(int groups) =>
        new(
            "jackknife-failed",
            groups < 2
                ? "There is no standard error or interval, because the jackknife needs two groups or more."
                : "There is no standard error or interval: the total has no value once some group is left out.",
            groups < 2
                ? ""
                : "Some kind of unit rests on that group's records alone. "
                    + $"Use fewer terms, or merge levels. {SimplerStages}"
        );

    // Null for a record that was set aside. It throws where there is no estimate, for such a record too.
    private double? At(int row, Func<int, double[][], double> value)
    {
        if (Status != FitStatus.Estimated)
            throw new InvalidOperationException(Reason);
        int position = records.Cases.Position(row);
        return position < 0 ? null : value(position, jackknife.Solution.Logits);
    }

    private (string Name, Func<int, double> Value) ChanceOfStage(CensusStage stage, int k) =>
        ($"p_{stage.Name}", row => At(row, (position, logits) => LaneMath.Logistic(logits[k][position])) ?? double.NaN);

    private string Notes() =>
        Show.Lines(
            $"Jackknife: {Show.Count(jackknife.Groups, "group")}",
            traits.CertainRows is null ? null : $"Must cases: {Show.Count(records.MustCount)}, each counted once"
        );
}
