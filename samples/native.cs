// The core in a native program, with a model of each family. Compile it with: dotnet publish samples/native.cs
#:project ../src/CaptureRecapture/CaptureRecapture.csproj

using System.Text.Json;
using CaptureRecapture;

string[] histories = ["100", "010", "001", "110", "101", "011", "111"];
int[] women = [120, 90, 70, 45, 30, 25, 14];
int[] men = [150, 60, 95, 32, 41, 18, 9];
string?[] sex = [.. histories.Select(_ => "f"), .. histories.Select(_ => "m")];
var people = CaptureData.FromHistories(
    [.. histories, .. histories],
    [.. women, .. men],
    ["a", "b", "c"],
    [Covariate.FromText("sex", sex), Covariate.FromText("région", [null, .. sex[1..]])]
);
var arrests = CaptureData.FromTimes([1, 2, 3, 4], counts: [640, 180, 37, 9]);

(string Name, Analysis Analysis, CaptureData Data)[] jobs =
[
    ("recommended", new(new RecommendedModel("sex")) { Alternatives = true }, people),
    ("huggins", new(HugginsModel.PerList("sex")) { Bootstrap = new ParametricBootstrap(), By = "sex" }, people),
    ("dependence", new(new HugginsModel("list").WithDependence(["a", "b"])), people),
    ("log-linear", new(LogLinearModel.QuasiSymmetry()), people),
    ("search", new(new StepwiseSearch()) { Interval = IntervalMethod.Bca }, people),
    ("strata", new(new StratifiedModel(new ModelAverage(new AllModelsSearch()), "sex")), people),
    ("imputation", new(new MultipleImputation(new HugginsModel("list + région"))), people),
    ("latent-classes", new(new LatentClassModel()), people),
    ("graphs", new(new GraphAverageModel()), people),
    ("sensitivity", new(new SensitivityModel()), people),
    ("classic", new(ClassicModel.For(people)), people.Where("sex == \"f\"")),
    ("one-list", new(new OneListModel(OneListEstimator.Geometric)), arrests),
];
foreach ((string name, Analysis analysis, CaptureData data) in jobs)
{
    using var result = JsonDocument.Parse(analysis.Run(data).ToJson());
    JsonElement interval = result.RootElement.GetProperty("interval");
    Console.WriteLine($"{name} {result.RootElement.GetProperty("total")} {interval.GetProperty("lower")}");
}
