namespace CaptureRecapture.Cli;

/// <summary>
/// What some model of a command can do, which decides what its help offers. The rest is still parsed, so that it can be
/// refused with a reason.
/// </summary>
internal sealed record Abilities
{
    public static Abilities Bayesian { get; } = new() { IsBayesian = true };

    /// <summary>Those of a regression that gives each record a weight.</summary>
    public static Abilities Regression { get; } = new() { HasCoefficients = true, WeighsRecords = true };

    public bool IsBayesian { get; private init; }

    public bool HasCoefficients { get; init; }

    public bool WeighsRecords { get; private init; }

    public bool HasParametricBootstrap { get; init; } = true;

    /// <summary>The intervals that need no bootstrap.</summary>
    public string Intervals { get; init; } = "wald, log-normal, poisson-log-normal or log-wald";

    public bool ReadsHistories { get; init; } = true;

    public bool ReadsGapsAndLosses { get; init; }

    public bool ReadsOneList { get; init; }

    /// <summary>The shared options that none of its models takes.</summary>
    public IEnumerable<string> IdleOptions()
    {
        (bool Lacks, string[] Options)[] all =
        [
            (IsBayesian, IntervalOptions.OfOtherIntervals),
            (!WeighsRecords, ["--records-out"]),
            (!ReadsHistories, [.. DataOptions.OfHistories, "--merge", "--mark-groups"]),
            (!ReadsGapsAndLosses, ["--not-surveyed", "--losses"]),
            (!ReadsOneList, ["--times"]),
        ];
        return all.Where(entry => entry.Lacks).SelectMany(entry => entry.Options);
    }
}
