namespace CaptureRecapture.Cli;

/// <summary>
/// Most of a short run is spent compiling. So a spare core fits a toy version of the command's model, which compiles
/// that code while the main thread is still parsing the options and reading the file.
/// </summary>
internal static class WarmUp
{
    private const int Rows = 40;

    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount < 2 || args is not ["huggins" or "area-frame" or "loglinear" or "estimate", ..])
            return;
        new Thread(() => Fit(args[0])) { IsBackground = true }.Start();
    }

    /// <summary>The toy analysis for a command.</summary>
    public static AnalysisResult Fit(string command)
    {
        string[] cycle = ["11", "10", "01", "10", "11"];
        string[] histories = [.. Enumerable.Range(0, Rows).Select(row => cycle[row % cycle.Length])];
        var x = Covariate.FromNumbers("x", Enumerable.Range(0, Rows).Select(row => row % 3 / 2.0));
        CaptureData data = CaptureData.FromHistories(histories, null, ["a", "b"], [x]);
        PopulationModel model = command switch
        {
            "loglinear" => LogLinearModel.Independence(),
            "estimate" => new RecommendedModel("x"),
            _ => HugginsModel.PerList("x"),
        };
        Bootstrap? bootstrap =
            model is RecommendedModel ? null : new ParametricBootstrap { Replicates = 2, Threads = 1 };
        AnalysisResult result = new Analysis(model.WithThreads(1)) { Bootstrap = bootstrap }.Run(data);
        _ = result.ToSummary();
        return result;
    }
}
