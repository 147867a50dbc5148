using System.Text.RegularExpressions;
using CaptureRecapture.Cli;

namespace CaptureRecapture.Tests;

public sealed partial class HelpTests
{
    private const string Two = "@farms.csv --lists jas,census";

    // For each command, arguments that between them allow every interval and bootstrap that it has.
    private static readonly Dictionary<string, string[]> Runs = new()
    {
        ["huggins"] = [Two],
        ["area-frame"] = ["@farms.csv --survey jas --census census --formula 1 --method all-variables"],
        ["census"] = ["@census.csv --survey jas --counted census_farm --eligible farm"],
        ["one-list"] = ["@one-inflated.csv --times y"],
        ["loglinear"] = [$"{Two} --model independence"],
        ["classic"] = [Two, "--catches 77,50,37", "--catches 32,54,37 --recaptures 0,9,14"],
        ["sensitivity"] = [$"{Two} --xi 1"],
        ["compare"] = [$"{Two} --average"],
    };

    public static TheoryData<string> Resampled => [.. Runs.Keys];

    public static TheoryData<string> Commands => [.. Runs.Keys, "estimate", "bayes", "describe", "link"];

    [Theory]
    [MemberData(nameof(Commands))]
    public void TheEssentialsComeFirstAndLinesFitATerminal(string command)
    {
        string[] lines = Caprec.Run($"{command} --help").Output.Split('\n');
        string[] headings = Array.FindAll(lines, line => line is [not ' ', .., ':'] && line.Length < 30);

        headings.Should().StartWith(["Usage:", "Example:", "Essentials:"]).And.OnlyHaveUniqueItems();
        lines.Should().OnlyContain(line => line.Length < 80);
        lines
            .SkipWhile(line => line != "Essentials:")
            .TakeWhile(line => line != "")
            .Count(IsOption)
            .Should()
            .BeInRange(3, 9);
    }

    [Fact]
    public void LinesBreakOnlyBetweenWords()
    {
        string help = Caprec.Run("classic --help").Output;

        help.Split([' ', '\n', ',', '.'])
            .Should()
            .Contain(Enum.GetValues<ClassicEstimator>().Select(name => Show.Kebab(name)));
        Caprec.Run("estimate --help").Output.Split('\n').First(IsOption).Should().StartWith("  --lists");
    }

    [Theory]
    [MemberData(nameof(Resampled))]
    public void AnIntervalOrABootstrapIsOfferedJustWhereItIsGiven(string command)
    {
        string help = Caprec.Run($"{command} --help").Output;
        bool IsGiven(string choice, string options) =>
            Runs[command]
                .Any(run =>
                    Caprec
                        .Run($"{command} {run} {options} --json")
                        .Output.Contains($": \"{choice}\"", StringComparison.Ordinal)
                );

        foreach (string method in (string[])["wald", "log-normal", "log-wald", "profile", "exact", "reciprocal"])
            Choices(help, "--interval").Contains(method).Should().Be(IsGiven(method, $"--interval {method}"), method);
        foreach (string kind in (string[])["parametric", "semiparametric", "nonparametric"])
        {
            Choices(help, "--bootstrap")
                .Contains(kind)
                .Should()
                .Be(IsGiven(kind, $"--bootstrap {kind} --replicates 20"), kind);
        }
    }

    [Theory]
    [InlineData("estimate", "--interval|--bootstrap|--records-out|--times|--losses|--not-surveyed")]
    [InlineData("loglinear", "--records-out|--times|--losses")]
    [InlineData("one-list", "--lists|--history|--merge")]
    public void OptionsThatNoModelOfACommandTakesAreNotOffered(string command, string options) =>
        Caprec.Run($"{command} --help").Output.Split(' ').Should().NotContain(options.Split('|'));

    [Fact]
    public void EveryFlagOfATopicExists()
    {
        string[] offered =
        [
            .. Runs.Keys.Append("bayes").SelectMany(name => Caprec.Run($"{name} -h").Output.Split(' ', '\n')),
        ];

        Topic.Shared.SelectMany(topic => topic.Flags).Except(offered).Should().BeEmpty();
    }

    private static bool IsOption(string line) => line.StartsWith("  --", StringComparison.Ordinal);

    // The words of one option's entry.
    private static string[] Choices(string help, string flag) =>
        Entries().Matches(help).Single(entry => entry.Groups[1].Value == flag).Value.Split(' ', '\n', ',', ';', '.');

    [GeneratedRegex(@"^  (--[a-z-]+).*(\n {4,}.*)*", RegexOptions.Multiline)]
    private static partial Regex Entries();
}
