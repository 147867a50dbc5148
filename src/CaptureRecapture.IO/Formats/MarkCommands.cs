using System.Globalization;
using System.Text.RegularExpressions;

namespace CaptureRecapture.IO;

/// <summary>
/// The commands around the histories in a file that MARK runs. Those before the histories describe them, and those
/// from the next <c>proc</c> on describe models, which are passed over.
/// </summary>
internal sealed partial class MarkCommands(string source)
{
    private readonly Dictionary<int, string> groupLabels = [];
    private bool hasStarted;
    private bool hasHistories;
    private bool hasEnded;
    private int? occasions;
    private int? histories;

    /// <summary>The number of groups, if the file gives it.</summary>
    public int? Groups { get; private set; }

    /// <summary>The covariates' names, if the file gives them.</summary>
    public string[] CovariateNames { get; private set; } = [];

    /// <summary>Takes a record if it is a command, and not a history.</summary>
    public bool Take(int line, List<string> words)
    {
        string text = string.Join(' ', words);
        if (words[0].Equals("proc", StringComparison.OrdinalIgnoreCase))
        {
            if (Matrix().IsMatch(text))
                ReadMatrix(line, text);
            hasStarted = true;
            hasEnded = hasHistories;
            return true;
        }
        if (hasEnded && char.IsAsciiDigit(text[0]) && words.Count > 1 && IsHistory(words[0]))
        {
            throw new CaptureDataException(
                $"Line {line} of {source} has a history after the models. Move it up among the others."
            );
        }
        if (hasEnded)
            return true;

        // A history is digits, or letters alone where it is of states, which is refused later.
        bool isCommand = hasStarted && Setting().IsMatch(text);
        hasHistories |= !isCommand;
        if (isCommand && Label().Match(text) is { Success: true } label)
            groupLabels[Whole(label.Groups[1])] = label.Groups[2].Value;
        if (isCommand && Covariates().Match(text) is { Success: true } names)
            CovariateNames = names.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return isCommand;
    }

    /// <summary>The groups' labels; or their numbers, unless each has a label of its own.</summary>
    public string[] GroupNames(int groups)
    {
        string?[] labels = Vectors.Generate(groups, group => groupLabels.GetValueOrDefault(group + 1));
        string[] distinct = [.. labels.OfType<string>().Distinct()];
        return distinct.Length == groups ? distinct : Vectors.Generate(groups, group => Show.Exact(group + 1));
    }

    /// <summary>Compares the histories with what the commands say of them.</summary>
    public AnalysisWarning? Check(int count, int length)
    {
        if (occasions is { } stated && stated != length)
        {
            throw new CaptureDataException(
                $"{source} declares {Show.Count(stated, "occasion")}, but its histories have "
                    + $"{Show.Count(length, "digit")}. "
                    + "Only live captures, with one digit for each occasion, can be read."
            );
        }
        if (histories is null || histories == count)
            return null;
        return new AnalysisWarning(
            "mark-histories",
            $"{source} declares hist={histories}, but has {Show.Count(count, "record")}.",
            "Check that none was lost."
        );
    }

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private bool IsHistory(string word) => word.Length == occasions && !word.AsSpan().ContainsAnyExcept('0', '1');

    private void ReadMatrix(int line, string text)
    {
        if (hasHistories)
        {
            throw new CaptureDataException(
                $"Line {line} of {source} starts a second set of histories. Put each in a file of its own."
            );
        }

        int? Value(string name) =>
            Assignment()
                .Matches(text)
                .Where(match => Names.Match(match.Groups[1].Value, name))
                .Select(match => (int?)Whole(match.Groups[2]))
                .FirstOrDefault();
        occasions = Value("occasions");
        histories = Value("hist");
        Groups = Value("groups") is > 0 and int groups ? groups : null;
    }

    [GeneratedRegex(@"^proc chmatrix\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Matrix();

    [GeneratedRegex(@"\b([A-Za-z]{1,20}) ?= ?([0-9]{1,9})\b")]
    private static partial Regex Assignment();

    [GeneratedRegex(
        @"^(time interval\b|icovariates\b|[A-Za-z][^=]*=)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Setting();

    [GeneratedRegex(@"^glabel ?\( ?([0-9]{1,9}) ?\) ?= ?(.+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    [GeneratedRegex(@"^icovariates\b ?=?(.*)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Covariates();
}
