namespace CaptureRecapture;

/// <summary>
/// Estimates a population from one list on which individuals can appear several times, such as arrests or episodes of
/// treatment. The logarithm of an individual's rate is linear in a formula, and the likelihood is conditional on being
/// seen. The data comes from <see cref="CaptureLayout.Times"/>, <see cref="CaptureLayout.Id"/> or
/// <see cref="CaptureData.FromTimes"/>.
/// </summary>
public sealed class OneListModel : PopulationModel
{
    private readonly Formula formula;
    private readonly Formula? inflationFormula;

    /// <summary>Creates a model.</summary>
    /// <param name="estimator">The distribution of the counts, or Chao's or Zelterman's regression.</param>
    /// <param name="formula">
    /// The rate's covariates, in R's notation. <c>offset(log(days))</c> gives an exposure.
    /// </param>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public OneListModel(OneListEstimator estimator, string formula = "1")
    {
        Estimator = Require.That(Enum.IsDefined(estimator), estimator, "OneListModel.Estimator", "an estimator");
        this.formula = Formula.Parse(formula);
    }

    /// <summary>The estimator.</summary>
    public OneListEstimator Estimator { get; }

    /// <summary>The kind of one-inflation, or null (the default) for none. Chao and Zelterman cannot have it.</summary>
    public OneInflation? OneInflation
    {
        get;
        init =>
            field = Require.That(
                value is null || Enum.IsDefined(value.Value),
                value,
                "OneListModel.OneInflation",
                "a kind"
            );
    }

    /// <summary>The covariates of the logit of the inflated share; by default it is a constant.</summary>
    /// <exception cref="FormulaException">The formula is malformed.</exception>
    public string? InflationFormula
    {
        get => inflationFormula?.Text;
        init => inflationFormula = value is null ? null : Formula.Parse(value);
    }

    private bool UsesOnesAndTwos => Estimator is OneListEstimator.Chao or OneListEstimator.Zelterman;

    /// <inheritdoc cref="PopulationModel.WithThreads"/>
    public new OneListModel WithThreads(int? threads) => (OneListModel)base.WithThreads(threads);

    /// <inheritdoc/>
    public override OneListFit Fit(
        CaptureData data,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        Check(data);
        var law = new RepeatLaw(Estimator, OneInflation);
        var scope = new Scope(data, data.RowCount, law.Predictors, data.Origin.Where);
        scope.AddCovariates();
        var design = new Design(data.RowCount, law.Predictors, Blocks(new DesignBuilder(scope), law, data));
        LogitLikelihood likelihood = UsesOnesAndTwos
            ? new OnesAndTwosLikelihood(data, design, Estimator)
            : new RepeatLikelihood(data, design, law);

        var solution = new LogitSolution(likelihood, null, scope.Warnings, Threads, cancellationToken);
        progress?.Report(1);
        return new OneListFit(this, Describe(data), solution);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string name = Estimator switch
        {
            OneListEstimator.Geometric => "geometric",
            OneListEstimator.NegativeBinomial => "negative binomial",
            _ => $"{Estimator}",
        };
        string inflation = OneInflation is { } kind
            ? $", one-inflated {Show.Kebab(kind).Replace('-', ' ')} ~ {inflationFormula?.RightSide ?? "1"}"
            : "";
        return $"One list, {name} ~ {formula.RightSide}{inflation}";
    }

    /// <summary>Every estimator, and each kind of inflation of the two that seldom lack an estimate.</summary>
    internal static IEnumerable<OneListModel> Usual(string formula) =>
        [
            .. Enum.GetValues<OneListEstimator>().Select(estimator => new OneListModel(estimator, formula)),
            .. Enum.GetValues<OneInflation>()
                .SelectMany(kind =>
                    new[] { OneListEstimator.Poisson, OneListEstimator.Geometric }.Select(estimator => new OneListModel(
                        estimator,
                        formula
                    )
                    {
                        OneInflation = kind,
                    })
                ),
        ];

    internal override ModelTraits Describe(CaptureData data)
    {
        Formula[] formulas =
        [
            .. new[] { formula, inflationFormula }.OfType<Formula>().Select(one => one.Over(data.ColumnNames)),
        ];
        IEnumerable<int> read = formulas.SelectMany(one => one.Resolve(data.ColumnNames));
        return new ModelTraits(data, read.Select(position => data.Columns[position]))
        {
            Categorical = [.. formulas.SelectMany(one => one.Categorical(data))],
            Terms = () => FormulaTerms.Of(data, formulas),
            WeighsRecords = true,
            WhyNoSimulation = UsesOnesAndTwos
                ? $"{Estimator}'s estimator has no model of the counts to generate them from"
                : null,
            Assumptions = [AssumedOfRates(), AssumedOfOnes()],
        };
    }

    private string AssumedOfRates() =>
        Estimator switch
        {
            OneListEstimator.Poisson => "Individuals with the same covariates are seen at the same steady rate.",
            OneListEstimator.Geometric => "Given the covariates, rates vary as an exponential distribution does.",
            OneListEstimator.NegativeBinomial => "Given the covariates, rates vary as a gamma distribution does.",
            _ => "Given the covariates, the unseen have the rate of those seen once or twice. "
                + "Where rates vary beyond the covariates, the total is likely to be too low.",
        };

    private string AssumedOfOnes() =>
        OneInflation switch
        {
            CaptureRecapture.OneInflation.AfterTruncation =>
                "Some of those who are seen once can then not be seen again.",
            CaptureRecapture.OneInflation.BeforeTruncation =>
                "Some of the population are certain to be seen exactly once.",
            _ => "Being seen does not change the chance of being seen again.",
        };

    private void Check(CaptureData data)
    {
        string inflation = OptionNames.Of("OneListModel.OneInflation");
        string ofInflation = OptionNames.Of("OneListModel.InflationFormula");
        if (OneInflation is not null && UsesOnesAndTwos)
        {
            throw new ArgumentException(
                $"{Estimator}'s estimator rests on the number seen once, and cannot have {inflation}. Use "
                    + $"{OptionNames.Setting("OneListModel.Estimator", OneListEstimator.Geometric)}."
            );
        }
        if (inflationFormula is not null && OneInflation is null)
            throw new ArgumentException($"{ofInflation} needs {inflation}.");
        if (inflationFormula?.HasIntercept == false)
            throw new ArgumentException($"{ofInflation} must have an intercept.");
        if (data.Details.Times is null)
        {
            throw new CaptureDataException(
                $"This model needs one list with repeats, but {data.Origin.Source} was not read as one. Name the "
                    + $"column of times seen with {OptionNames.Of("CaptureLayout.Times")}; or, for a row for each "
                    + $"event, give {OptionNames.Of("CaptureLayout.Id")} alone."
            );
        }
    }

    private List<DesignBlock> Blocks(DesignBuilder builder, RepeatLaw law, CaptureData data)
    {
        double[] Only(int predictor) => Vectors.Generate(law.Predictors, other => other == predictor ? 1.0 : 0);

        List<DesignBlock> blocks = builder.Build(formula.Over(data.ColumnNames), Only(RepeatLaw.Rate));
        if (law.Dispersion is { } dispersion)
            blocks.Add(new DesignBlock(["(Log dispersion)"], [new DesignPart(Only(dispersion), null)]));
        if (law.Inflation is { } share)
        {
            Formula ofShare = inflationFormula?.Over(data.ColumnNames) ?? Formula.Parse("1");
            blocks.AddRange(builder.Build(ofShare, Only(share), prefix: "inflation:"));
        }
        return blocks;
    }
}
