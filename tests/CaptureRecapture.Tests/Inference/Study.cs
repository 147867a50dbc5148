using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Tests;

/// <summary>Simulated individuals on three independent lists, and one of the many ways to write them down.</summary>
internal sealed record Study(Study.Row[] Rows)
{
    /// <summary>Every kind of model, in terms of a study's own names. Those of two lists take the first two.</summary>
    public static readonly Dictionary<string, (int Lists, Func<Study, IPopulationModel> Create)> Models = new()
    {
        ["huggins"] = (3, s => new HugginsModel($"0 + {s.X} + list + factor({s.G}) * {s.X}")),
        ["per list"] = (3, s => HugginsModel.PerList($"{s.X} + I({s.X}^2)")),
        ["prior"] = (2, s => HugginsModel.PerList($"{s.X} + factor({s.G})").WithPriorSd(1)),
        ["previous"] = (3, s => new HugginsModel($"previous * {s.X}")),
        ["all variables"] = (2, s => new AreaFrameModel(AreaFrameMethod.AllVariables, $"{s.X} * factor({s.G})")
        {
            Survey = s.Lists[0],
            Census = s.Lists[1],
        }),
        ["conditional"] = (2, s => new AreaFrameModel(AreaFrameMethod.Conditional, s.X)
        {
            Survey = s.Lists[0],
            Census = s.Lists[1],
        }),
        ["log-linear"] = (3, s => new LogLinearModel(
            $"({string.Join('+', s.Lists)}) * ({s.X} + factor({s.G})) + factor({s.X})"
        )),
        ["quasi-symmetry"] = (3, _ => LogLinearModel.QuasiSymmetry()),
        ["mth"] = (3, _ => LogLinearModel.Mth(Heterogeneity.Darroch)),
        ["stepwise"] = (3, s => new StepwiseSearch { Covariates = [s.G] }),
        ["forward"] = (3, s => new ForwardSearch { Covariates = [s.G] }),
        ["all models"] = (3, _ => new AllModelsSearch()),
        ["chapman"] = (2, s => new ClassicModel(ClassicEstimator.Chapman) { Stratum = s.G }),
        ["strata"] = (3, s => new StratifiedModel(new HugginsModel($"list + ns({s.X}, 2)"), s.G)),
        ["average"] = (3, s => new ModelAverage(
            LogLinearModel.M0(),
            LogLinearModel.Mt(),
            new HugginsModel($"poly({s.X}, 2)")
        )),
        ["coverage"] = (3, _ => new ClassicModel(ClassicEstimator.SampleCoverage)),
    };

    public string[] Lists { get; init; } = ["A", "B", "C"];

    public string X { get; init; } = "x";

    public string G { get; init; } = "g";

    public bool ListsReversed { get; init; }

    public bool ColumnsReversed { get; init; }

    /// <summary>Whether the groups are coded by numbers, in the opposite order to their names.</summary>
    public bool Coded { get; init; }

    public Func<double, double> Unit { get; init; } = x => x;

    public bool Counted { get; init; }

    /// <summary>Those seen of so many, sorted so that equal rows are neighbours.</summary>
    public static Study Simulate(int seed, int size, double missing = 0, double slope = 0.3)
    {
        var random = new Random(seed);
        Row One()
        {
            int x = random.Next(4);
            int g = random.Next(2);
            int history = Enumerable
                .Range(0, 3)
                .Sum(k => Bernoulli.Sample(random, LaneMath.Logistic((0.2 * k) - 0.7 + (slope * (x + g)))) << k);
            return new Row(
                history,
                random.NextDouble() < missing ? null : x,
                random.NextDouble() < 2 * missing ? null : g
            );
        }

        return new Study([.. Enumerable.Range(0, size).Select(_ => One()).OrderBy(row => (row.History, row.X, row.G))]);
    }

    public CaptureData Data(int lists)
    {
        Row[] seen = Array.FindAll(Rows, row => row.History % (1 << lists) != 0);
        Row[] rows = Counted ? [.. seen.Distinct()] : seen;
        int[] order = [.. Enumerable.Range(0, lists).OrderBy(k => ListsReversed ? -k : k)];
        Covariate[] columns =
        [
            Covariate.FromNumbers(X, rows.Select(row => row.X is { } x ? Unit(x) : double.NaN)),
            Coded
                ? Covariate.FromNumbers(G, rows.Select(row => 70.0 - (30 * row.G) ?? double.NaN))
                : Covariate.FromText(G, rows.Select(row => row.G is null ? null : $"g{row.G}")),
        ];
        return CaptureData.FromHistories(
            rows.Select(row => string.Concat(order.Select(k => (row.History >> k) & 1))),
            Counted ? seen.CountBy(row => row).Select(pair => pair.Value) : null,
            order.Select(k => Lists[k]),
            ColumnsReversed ? [columns[1], columns[0]] : columns
        );
    }

    internal readonly record struct Row(int History, int? X, int? G);

    /// <summary>A user's model that only hands on another's work.</summary>
    internal sealed class Own(IPopulationModel inner) : IPopulationModel
    {
        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        ) => inner.Fit(data, progress, cancellationToken);
    }
}
