namespace CaptureRecapture.Cli;

/// <summary>A heading in the help, and the flags under it.</summary>
internal sealed record Topic(string Heading, params string[] Flags)
{
    /// <summary>The groups of the options that commands share, with the commonest first.</summary>
    public static Topic[] Shared { get; } =
    [
        new("Rows and columns", "--where", "--define", "--merge"),
        new("More totals", "--by", "--stratify", "--sum"),
        new("The interval", ["--level", .. IntervalOptions.OfOtherIntervals]),
        new("Missing covariates", "--impute", "--impute-with", "--check-imputation"),
        new(
            "Output",
            "--report",
            "--title",
            "--json",
            "--groups-out",
            "--records-out",
            "--draws-out",
            "--odds-ratios",
            "--covariance"
        ),
        new("Other layouts", ["--count", "--no-count", "--id", .. DataOptions.OfHistories, "--times", "--occasions"]),
        new(
            "The file's format",
            "--format",
            "--delimiter",
            "--decimal",
            "--encoding",
            "--header-row",
            "--sheet",
            "--mark-groups",
            "--missing",
            "--not-missing"
        ),
        new("Running", "--seed", "--threads", "--state", "--shard"),
    ];
}
