using System.Runtime.CompilerServices;
using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;

namespace CaptureRecapture.Benchmarks;

/// <summary>
/// The work that is timed. Each entry makes its data, and returns the timed step, which returns its answer.
/// </summary>
internal static class Workloads
{
    public const int Million = 1_000_000;
    public const int PeakIterations = 20_000_000;

    public static OrderedDictionary<string, Func<Func<double>>> All { get; } =
        new()
        {
            ["two-lists"] = () => Fit(Alho(9), Synthetic.Records(Million, 2, 9)),
            ["two-lists-one-thread"] = () => Fit(Alho(9).WithThreads(1), Synthetic.Records(Million, 2, 9)),
            ["two-lists-tenfold"] = () => Fit(Alho(9), Synthetic.Records(10 * Million, 2, 9)),
            ["five-lists"] = () => Fit(Alho(9), Synthetic.Records(Million, 5, 9)),
            ["occasions"] = () => Fit(SharedSlopes, Synthetic.Records(Million / 10, 19, 9)),
            ["logistic"] = () => Fit(Logistic, Synthetic.Records(Million, 2, 9, allInFirstList: true)),
            ["bootstrap"] = () => Bootstrap(null),
            ["bootstrap-one-thread"] = () => Bootstrap(1),
            ["all-models"] = () => Fit(new AllModelsSearch(), Synthetic.FiveLists()),
            ["stepwise-bca"] = StepwiseBca,
            ["dependent-lists"] = () => Fit(Alho(9).WithDependence(["y1", "y2"]), Synthetic.Records(Million, 5, 9)),
            ["recommended-table"] = () => Fit(new RecommendedModel(), Synthetic.FiveLists()),
            ["recommended-records"] = () => Fit(Recommended(5), Synthetic.Records(1000, 3, 5)),
            ["recommended-records-five-lists"] = () => Fit(Recommended(5), Synthetic.Records(1000, 5, 5)),
            ["recommended-occasions"] = () => Fit(new RecommendedModel(), Synthetic.Occasions()),
            ["recommended-two-lists"] = () => Fit(Recommended(9), Synthetic.Records(Million, 2, 9)),
            ["recommended-five-lists"] = () => Fit(Recommended(9), Synthetic.Records(Million, 5, 9)),
            ["graphs"] = () => Fit(new GraphAverageModel(), Synthetic.FiveLists()),
            ["graphs-six-lists"] = () => Fit(new GraphAverageModel(), Synthetic.Records(3000, 6, 1)),
            ["one-list"] = () => Fit(OneList(OneListEstimator.Poisson), Synthetic.Repeats(Million, 9)),
            ["one-list-negative-binomial"] = () =>
                Fit(OneList(OneListEstimator.NegativeBinomial), Synthetic.Repeats(Million, 9)),
            ["mixture-bootstrap"] = MixtureBootstrap,
            ["information-pass"] = () => InformationPass(29, levels: 0),
            ["fma-peak"] = () => Peak,
            ["census"] = () => Fit(Alho(30, " + region"), Synthetic.Records(2 * Million, 2, 30, levels: 50)),
            ["pass-with-factor-10"] = () => InformationPass(9, levels: 10),
            ["pass-with-factor-100"] = () => InformationPass(9, levels: 100),
            ["twenty-lists-pairwise"] = () => Fit(LogLinearModel.Pairwise(), Synthetic.Records(20_000, 20, 1)),
            ["twenty-lists-mth"] = () => Fit(LogLinearModel.Mth(Heterogeneity.Chao), Synthetic.Records(20_000, 20, 1)),
            ["linkage"] = Link,
            ["csv"] = () => ReadCsv(Million),
            ["csv-tenfold"] = () => ReadCsv(10 * Million),
        };

    public static string Scratch { get; } =
        Directory.CreateDirectory(Path.Combine(Synthetic.Root, "artifacts", "benchmarks")).FullName;

    public static HugginsModel SharedSlopes => new("list + " + Synthetic.Formula(9));

    public static AreaFrameModel Logistic =>
        new(AreaFrameMethod.Conditional, Synthetic.Formula(9)) { Survey = "y1", Census = "y2" };

    public static HugginsModel Alho(int covariates, string more = "") =>
        HugginsModel.PerList(Synthetic.Formula(covariates) + more);

    public static OneListModel OneList(OneListEstimator estimator) => new(estimator, Synthetic.Formula(9));

    /// <summary>A file of 2 lists and some covariates with four decimals, made once.</summary>
    public static string CsvFile(int rows, int covariates = 10)
    {
        string path = Path.Combine(Scratch, $"rows-{rows}-{covariates}.csv");
        if (!File.Exists(path))
        {
            CaptureData data = Synthetic.Records(rows, 2, covariates);
            ResultFile.WriteData(
                path,
                data.WithColumns([
                    .. data.Columns.Select(column =>
                        Covariate.FromNumbers(column.Name, column.Numbers!.Select(value => Math.Round(value, 4)))
                    ),
                ])
            );
        }

        return path;
    }

    private static RecommendedModel Recommended(int covariates) => new(Synthetic.Formula(covariates));

    private static Func<double> Fit(PopulationModel model, CaptureData data) => () => model.Fit(data).Estimate.Total;

    private static Func<double> Bootstrap(int? threads)
    {
        CaptureData data = Synthetic.Records(750, 2, 5);
        return () =>
            new ParametricBootstrap
            {
                Replicates = 1000,
                Method = IntervalMethod.Percentile,
                Threads = threads,
            }
                .Run(Alho(5).Fit(data))
                .Interval()
                .Upper;
    }

    private static Func<double> MixtureBootstrap()
    {
        CaptureData data = Synthetic.Occasions();
        HugginsModel model = new HugginsModel("1").WithHeterogeneity(RandomEffect.Mixture);
        return () =>
            new ParametricBootstrap { Replicates = 1000 }
                .Run(model.Fit(data))
                .Interval()
                .Lower;
    }

    private static Func<double> StepwiseBca()
    {
        CaptureData data = Synthetic.Sample("new-orleans.csv", "A,B,C,D,E,F,G,H");
        return () =>
            new NonparametricBootstrap { Replicates = 1000, Method = IntervalMethod.Bca }
                .Run(new StepwiseSearch().Fit(data))
                .Interval()
                .Upper;
    }

    // Two lists of about 100,000 records. Returns F1.
    private static Func<double> Link()
    {
        RecordTable[] lists = People.Lists(new Random(1), 300_000, errorRate: 0.1, 1.0 / 3, 1.0 / 3);
        var linker = new ProbabilisticLinker([
            new("first", FieldKind.Name),
            new("last", FieldKind.Name),
            new("born", FieldKind.Date),
            new("sex", FieldKind.Exact),
        ]);
        return () => linker.Link(lists, new Progress<double>()).Evaluate("true_id").F1;
    }

    private static Func<double> ReadCsv(int rows)
    {
        string path = CsvFile(rows);
        return () => CaptureFile.Read(path, new CaptureLayout { Lists = ["y1", "y2"] }).Observed;
    }

    // Returns its floating-point operations: a multiplication and an addition for each entry of three symmetric blocks,
    // two predictors and two scores.
    private static Func<double> InformationPass(int covariates, int levels)
    {
        var formula = Formula.Parse(Synthetic.Formula(covariates) + (levels > 0 ? " + region" : ""));
        var builder = new HugginsBuilder(Synthetic.Records(Million, 2, covariates, levels), [formula], []);
        var likelihood = (HugginsLikelihood)
            builder.Likelihood([.. builder.ForList(0, formula), .. builder.ForList(1, formula)]);
        var objective = new RowObjective(likelihood.Design, likelihood.Kernel, likelihood.Responses(null));
        int size = likelihood.Design.Size;
        int columns = covariates + 1;
        double[] coefficients = [.. Enumerable.Repeat(0.05, size)];
        double[] score = new double[size];
        double[] information = new double[size * size];
        return () =>
        {
            objective.Evaluate(coefficients, false, score, information);
            return 2.0 * Million * ((3 * columns * (columns + 1) / 2) + (4 * columns));
        };
    }

    // Returns its floating-point operations, on every core.
    private static double Peak()
    {
        var lanes = new double[Environment.ProcessorCount];
        Parallel.For(0, lanes.Length, core => lanes[core] = LaneMath.NativeWidth switch
            {
                512 => Spin<Lanes512>(),
                256 => Spin<Lanes256>(),
                _ => Spin<Lanes128>(),
            });
        return 2.0 * PeakIterations * lanes.Sum();
    }

    // Twelve independent chains that each gain 1 in every lane, so the result is the number of lanes at work.
    [MethodImpl(Jit.Hot)]
    private static double Spin<T>()
        where T : struct, ILanes<T>
    {
        T x = T.Of(1.0 / PeakIterations);
        T y = T.Of(Environment.ProcessorCount > 0 ? 1 : 0);
        T a = T.Of(0);
        T b = T.Of(1);
        T c = T.Of(2);
        T d = T.Of(3);
        T e = T.Of(4);
        T f = T.Of(5);
        T g = T.Of(6);
        T h = T.Of(7);
        T i = T.Of(8);
        T j = T.Of(9);
        T k = T.Of(10);
        T l = T.Of(11);
        for (int step = 0; step < PeakIterations; step++)
        {
            a = T.MultiplyAdd(x, y, a);
            b = T.MultiplyAdd(x, y, b);
            c = T.MultiplyAdd(x, y, c);
            d = T.MultiplyAdd(x, y, d);
            e = T.MultiplyAdd(x, y, e);
            f = T.MultiplyAdd(x, y, f);
            g = T.MultiplyAdd(x, y, g);
            h = T.MultiplyAdd(x, y, h);
            i = T.MultiplyAdd(x, y, i);
            j = T.MultiplyAdd(x, y, j);
            k = T.MultiplyAdd(x, y, k);
            l = T.MultiplyAdd(x, y, l);
        }

        return Math.Round((a + b + c + d + e + f + g + h + i + j + k + l - T.Of(66)).Sum());
    }
}
