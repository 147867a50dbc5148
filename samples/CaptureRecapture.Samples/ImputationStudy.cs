using CaptureRecapture.IO;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>
/// Zwane's population of 1,000, with about 30% of x missing at random, depending on the capture history. A complete
/// covariate z has correlation 0.6 with x.
/// </summary>
internal sealed class ImputationStudy : IPopulationGenerator
{
    private static readonly MultipleImputation Imputation = new(HugginsModel.PerList("x"))
    {
        Imputations = 20,
        Auxiliary = ["z"],
    };

    public static void Run(int runs) => Console.WriteLine(Study(runs).Run());

    public static SimulationStudy Study(int runs) =>
        new(
            new ImputationStudy(),
            [
                new("imputed", Imputation),
                new("complete cases", new CompleteCases()),
                new("x ignored", HugginsModel.PerList("1")),
            ]
        )
        {
            Runs = runs,
        };

    /// <summary>Writes data sets, and our pooled totals for them, for samples/mice.R to compare with.</summary>
    public static void Export(int runs)
    {
        string folder = Directory.CreateDirectory(Path.Combine("artifacts", "mice")).FullName;
        File.WriteAllLines(
            Path.Combine(folder, "totals.txt"),
            Enumerable
                .Range(1, runs)
                .Select(run =>
                {
                    CaptureData data = new ImputationStudy().Generate(new Random(run)).Data!;
                    ResultFile.WriteData(Path.Combine(folder, $"{run}.csv"), data);
                    PopulationEstimate pooled = new MultipleImputation(Imputation.Model)
                    {
                        Seed = run,
                        Auxiliary = Imputation.Auxiliary,
                    }
                        .Fit(data)
                        .Estimate;
                    return $"{pooled.Total} {pooled.StandardError}";
                })
        );
    }

    public SimulatedPopulation Generate(Random random)
    {
        SimulatedPopulation whole = new LogisticGenerator(1000, 0).Generate(random);
        CaptureData data = whole.Data!;
        double MissingShare(int row) =>
            (data.IsOnList(row, 0), data.IsOnList(row, 1)) switch
            {
                (true, true) => 0.15,
                (false, true) => 0.38,
                _ => 0.5,
            };
        double[] x =
        [
            .. Enumerable
                .Range(0, data.RowCount)
                .Select(row => random.NextDouble() < MissingShare(row) ? double.NaN : data.Covariates[0].NumberAt(row)),
        ];
        double[] z =
        [
            .. Enumerable
                .Range(0, data.RowCount)
                .Select(row => Normal.Sample(random, 0.6 * data.Covariates[0].NumberAt(row), 0.8)),
        ];
        return new SimulatedPopulation(
            Rebuild(data, _ => true, Covariate.FromNumbers("x", x), Covariate.FromNumbers("z", z)),
            whole.Size
        );
    }

    private static CaptureData Rebuild(CaptureData data, Func<int, bool> keep, params Covariate[] columns) =>
        CaptureData.FromObjects(
            Enumerable.Range(0, data.RowCount).Where(keep),
            [("first", row => data.IsOnList(row, 0)), ("second", row => data.IsOnList(row, 1))],
            columns.Select(column => (column.Name, (Func<int, object?>)(row => column.NumberAt(row))))
        );

    /// <summary>What dropping the incomplete rows would do; also an example of a model of one's own.</summary>
    private sealed class CompleteCases : IPopulationModel
    {
        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double>? progress = null,
            CancellationToken cancellationToken = default
        ) =>
            Imputation.Model.Fit(
                Rebuild(data, row => !double.IsNaN(data.Covariates[0].NumberAt(row)), data.Covariates[0]),
                progress,
                cancellationToken
            );
    }
}
