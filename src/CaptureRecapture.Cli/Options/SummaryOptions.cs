using System.CommandLine;
using System.Globalization;

namespace CaptureRecapture.Cli;

/// <summary>The options that give a study's totals: as numbers with no file, or as a file's columns.</summary>
internal sealed class SummaryOptions(OptionSet options)
{
    private readonly OptionValue<string?> frequencies = options.Text(
        "--frequencies",
        "F,F",
        "With no file: the numbers caught once, twice and so on."
    );

    public static Topic Topic { get; } =
        new("Totals in place of histories", "--catches", "--recaptures", "--releases", "--frequencies");

    public OptionValue<string?> Catches { get; } =
        options.Text("--catches", "N,N|COL", "The number caught on each occasion; or, with a file, their column.");

    public OptionValue<string?> Recaptures { get; } =
        options.Text("--recaptures", "M,M|COL", "How many of those were already marked.");

    public OptionValue<string?> Releases { get; } =
        options.Text("--releases", "R,R|COL", "How many were released with a mark; by default, all.");

    public bool HasFrequencies(ParseResult parsed) => frequencies(parsed) is not null;

    /// <summary>The data that the numbers make.</summary>
    public CaptureData Read(ParseResult parsed, int? occasions)
    {
        if (Numbers("--frequencies", frequencies(parsed)) is { } counts)
        {
            OptionSet.Refuse(parsed, "cannot go with --frequencies", "--catches", "--recaptures", "--releases");
            return CaptureData.FromTimes(Enumerable.Range(1, counts.Length), counts, occasions: occasions);
        }

        int[] catches = Numbers("--catches", Catches(parsed))
            ?? throw new ArgumentException("Give a file, or the numbers themselves with --catches or --frequencies.");
        OptionSet.Refuse(parsed, "cannot go with --catches", "--occasions");
        return CaptureData.FromCatches(
            catches,
            Numbers("--recaptures", Recaptures(parsed)),
            Numbers("--releases", Releases(parsed))
        );
    }

    private static int[]? Numbers(string option, string? text)
    {
        int Parse(string word) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw new ArgumentException(
                    $"With no file, {option} needs whole numbers such as 77,50,37, but got '{word}'."
                );

        return text is null ? null : Array.ConvertAll(Words.Split(text), Parse);
    }
}
