// A whole analysis in one file. Run it with: dotnet run samples/estimate.cs
// Outside this repository, write `#:package CaptureRecapture.Reports@1.1.0` in place of the project line.
#:project ../src/CaptureRecapture.Reports/CaptureRecapture.Reports.csproj
#:property PublishAot=false

using CaptureRecapture;
using CaptureRecapture.IO;
using CaptureRecapture.Reports;

var farms = CaptureFile.Read("samples/data/farms.csv", new CaptureLayout { Lists = ["jas", "census"] });
var analysis = new Analysis(HugginsModel.PerList("log(acres) + x2 + x3"))
{
    Bootstrap = new ParametricBootstrap { Seed = 1 },
    By = "stratum",
    Sums = ["acres"],
};
AnalysisResult result = analysis.Run(farms);
Console.WriteLine(result);

string report = Path.Combine(Directory.CreateDirectory("artifacts").FullName, "farms.html");
new HtmlReport(result) { Title = "Farms in the parish" }.Save(report);
Console.WriteLine($"Report: {report}");
