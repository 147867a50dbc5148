using System.Collections.ObjectModel;

namespace CaptureRecapture;

/// <summary>One run of an <see cref="Analysis"/> on some data: the whole of it, or a shard's share.</summary>
internal sealed class AnalysisRun
{
    // Rough guesses at how long each stage takes, for reporting progress.
    private const double FitWork = 1;
    private const double OwnBootstrapWork = 20;
    private const double CheckWork = 5;
    private const double AlternativesWork = 1;

    private readonly Analysis analysis;
    private readonly CaptureData data;
    private readonly CancellationToken cancellationToken;
    private readonly IBootstrap? bootstrap;
    private readonly Requests requests;
    private readonly IPopulationModel model;
    private readonly MultipleImputation? imputation;

    /// <summary>Checks the requests, so that a mistake in them fails now and not after a long fit.</summary>
    public AnalysisRun(Analysis analysis, CaptureData data, CancellationToken cancellationToken)
    {
        this.analysis = analysis;
        this.data = data;
        this.cancellationToken = cancellationToken;
        (bootstrap, requests) = Plan();
        Targets targets = Targets.Of(data, requests.By, requests.Sums);
        (bootstrap as Bootstrap)?.Settings.RequireRoom(targets);
        model = analysis.ModelFor(targets);
        imputation = ImputationToCheck();
    }

    private double BootstrapWork => bootstrap is Bootstrap builtIn ? builtIn.Replicates * FitWork : OwnBootstrapWork;

    /// <summary>
    /// Opens a state. The level and the form of the output are free, since nothing kept depends on them.
    /// </summary>
    public StateFolder OpenState(string directory)
    {
        string resampling = bootstrap is Bootstrap builtIn
            ? $"{builtIn.SchemeFor(ModelTraits.Of(model, data)).Describe(builtIn.Settings)}, "
                + $"{builtIn.Settings.DescribeAims()}"
            : "none";
        return new StateFolder(
            directory,
            (
                "data",
                $"{Show.Count(data.RowCount, "row")}, fingerprint {Fingerprint.Of(data)}{Fingerprint.OfSpellings(data)}"
            ),
            ("set of new columns", string.Join("; ", data.Definitions.Select(one => $"{one.Name} = {one.Text}"))),
            ("model", $"{model}"),
            ("bootstrap", resampling)
        );
    }

    public AnalysisResult Whole(IProgress<double>? progress)
    {
        double resampling = bootstrap is null ? 0 : BootstrapWork;
        double comparing = analysis.Alternatives ? AlternativesWork : 0;
        double all = FitWork + resampling + (imputation is null ? 0 : CheckWork) + comparing;
        double fitted = FitWork / all;
        double resampled = (FitWork + resampling) / all;
        double validated = 1 - (comparing / all);

        IPopulationFit fit = Fit(Workers.Stage(progress, 0, fitted));
        FitParts parts = FitParts.Of(fit);
        bool hasEstimate = fit.Status == FitStatus.Estimated;
        if (hasEstimate)
            RefuseIdleRequests(parts);
        IReadOnlyList<CapturePrediction> predictions =
            hasEstimate && analysis.PredictFor is { } rows ? parts.Predictions(data, rows, analysis.Level) : [];
        int seed = (bootstrap as Bootstrap)?.Seed ?? 1;
        GoodnessOfFit? check = hasEstimate
            ? parts.Check?.Invoke(analysis.FitReplicates, seed, cancellationToken)
            : null;

        (BootstrapResult? replicates, var strata) = bootstrap is null
            ? default
            : StrataRun.Resample(
                fit,
                bootstrap,
                requests,
                Workers.Stage(progress, fitted, resampled),
                cancellationToken
            );
        IReadOnlyList<ImputationCheck>? checks = imputation?.CrossValidate(
            fit,
            folds: null,
            Workers.Stage(progress, resampled, validated),
            cancellationToken
        );

        IReadOnlyDictionary<string, AnalysisResult> others =
            analysis.Alternatives && hasEstimate
                ? OtherModels.Run(fit, analysis.Level, Workers.Stage(progress, validated, 1), cancellationToken)
                : ReadOnlyDictionary<string, AnalysisResult>.Empty;

        var result = new AnalysisResult(fit, replicates, requests, strata, checks)
        {
            Alternatives = others,
            GoodnessOfFit = check,
            Predictions = predictions,
        };
        result = result.WithSensitivity(other => OfTotal(other).Whole(null));
        progress?.Report(1);
        return result;
    }

    /// <summary>
    /// Does the current job's share of the work that is kept. What it gives has gaps, and is dropped.
    /// </summary>
    public void Share(IProgress<double>? progress)
    {
        ModelTraits traits = ModelTraits.Of(model, data);
        AnalysisRun[] runs = [this, .. traits.XiCases.Skip(1).Select(one => OfTotal(traits.Around(one.Model)))];
        foreach ((AnalysisRun run, IProgress<double>? own) in runs.Zip(Workers.Parts(progress, runs.Length)))
            run.ShareOneModel(own);
        progress?.Report(1);
    }

    private void ShareOneModel(IProgress<double>? progress)
    {
        if (bootstrap is not Bootstrap)
        {
            Fit(progress);
            return;
        }

        double fitted = FitWork / (FitWork + BootstrapWork);
        IPopulationFit fit = LongJob.Whole(() => Fit(Workers.Stage(progress, 0, fitted)));
        if (fit.Status == FitStatus.Estimated)
            RefuseIdleRequests(FitParts.Of(fit));
        StrataRun.Resample(fit, bootstrap, requests, Workers.Stage(progress, fitted, 1), cancellationToken);
    }

    private IPopulationFit Fit(IProgress<double>? progress) =>
        DelegatedFit.Of(model, data, progress, cancellationToken);

    // Another model's total, with the same kind of interval.
    private AnalysisRun OfTotal(IPopulationModel other)
    {
        var ofOther = new Analysis(other)
        {
            Level = analysis.Level,
            Interval = analysis.Interval,
            Bootstrap = bootstrap,
        };
        return new AnalysisRun(ofOther, data, cancellationToken);
    }

    private void RefuseIdleRequests(FitParts parts)
    {
        if ((analysis.OddsRatios || analysis.Covariance) && parts.Coefficients is null)
        {
            throw new NotSupportedException(
                $"{OptionNames.Of(analysis.OddsRatios ? "Analysis.OddsRatios" : "Analysis.Covariance")} needs one "
                    + "set of coefficients, which a closed form, a posterior, an average, strata and an imputed "
                    + "search do not have."
            );
        }
        if (analysis.FitReplicates is not null && parts.Check is null)
        {
            throw new NotSupportedException(
                $"{OptionNames.Of("Analysis.FitReplicates")} applies only to one Huggins fit of three lists or more, "
                    + "with no losses."
            );
        }
    }

    // Settles what the analysis and its bootstrap ask for between them.
    private (IBootstrap? Bootstrap, Requests Requests) Plan()
    {
        IBootstrap? chosen = analysis.Bootstrap;
        if (chosen is null && Bootstrap.Gives(analysis.Interval))
            chosen = new AutomaticBootstrap();
        if (chosen is not null && analysis.Interval is { } method)
            Bootstrap.CheckMethod(method);

        var wanted = new Requests(analysis.Level, analysis.Interval, analysis.By, analysis.Sums)
        {
            Allowance = analysis.Allowance,
            OddsRatios = analysis.OddsRatios,
            Covariance = analysis.Covariance,
            Resamples = chosen is not null,
            Threads = PopulationModel.ThreadsOf(analysis.Model),
        };
        if (chosen is Bootstrap builtIn)
        {
            BootstrapSettings merged = Merge(builtIn.Settings);
            chosen = builtIn.With(merged);
            wanted = wanted with { By = merged.By, Sums = merged.Sums };
        }
        else if (chosen is not null && analysis.Interval is not (null or IntervalMethod.Percentile))
        {
            throw new NotSupportedException("A bootstrap of your own gives only the percentile interval.");
        }

        return (chosen, wanted);
    }

    private BootstrapSettings Merge(BootstrapSettings own)
    {
        if (
            analysis.By is not null
            && own.By is not null
            && !Subgroups.ColumnsOf(data, analysis.By).SequenceEqual(Subgroups.ColumnsOf(data, own.By))
        )
        {
            throw Contradiction("Analysis.By", analysis.By, "Bootstrap.By", own.By);
        }

        // Every bootstrap gives the percentile interval, so that one contradicts nothing.
        IntervalMethod method = own.Method;
        if (analysis.Interval is { } wanted && wanted != IntervalMethod.Percentile)
        {
            if (method != IntervalMethod.Percentile && method != wanted)
                throw Contradiction("Analysis.Interval", wanted, "Bootstrap.Method", method);
            method = wanted;
        }

        return own with
        {
            Method = method,
            By = analysis.By ?? own.By,
            Sums = [.. analysis.Sums.Union(own.Sums)],
        };
    }

    private static ArgumentException Contradiction(string option, object value, string other, object otherValue) =>
        new(
            $"{OptionNames.Setting(option, value)} contradicts {OptionNames.Setting(other, otherValue)}. "
                + "Set only one of them."
        );

    private MultipleImputation? ImputationToCheck()
    {
        if (!analysis.CheckImputation)
            return null;
        return model as MultipleImputation
            ?? throw new ArgumentException(
                $"{OptionNames.Of("Analysis.CheckImputation")} needs {OptionNames.Of("MultipleImputation")} around "
                    + "the model."
            );
    }
}
