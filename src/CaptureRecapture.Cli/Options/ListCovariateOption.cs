using System.CommandLine;

namespace CaptureRecapture.Cli;

/// <summary>The option that adds covariates that vary by list, for Huggins formulas.</summary>
internal sealed class ListCovariateOption(OptionSet options)
{
    private readonly OptionValue<string[]> given = options.Repeated(
        "--list-covariate",
        "NAME=V1,V2",
        "A covariate that varies by list: a value, or a column's name, for each list."
    );

    public CaptureData AddTo(CaptureData captures, ParseResult parsed)
    {
        foreach (string text in given(parsed))
        {
            (string name, string values) = Words.Pair("--list-covariate", text);
            captures = AddListCovariate(captures, name, values);
        }
        return captures;
    }

    // The values are all numbers, or names of columns, or the levels of a factor.
    private static CaptureData AddListCovariate(CaptureData captures, string name, string text)
    {
        string[] values = Words.Split(text);
        double[] numbers = [.. values.Select(Words.Number).OfType<double>()];
        if (numbers.Length == values.Length)
            return captures.WithListCovariate(Covariate.FromNumbers(name, numbers));

        IEnumerable<string> columns = captures.Covariates.Select(column => column.Name);
        if (values.Intersect(columns, StringComparer.OrdinalIgnoreCase).Any())
            return captures.WithListCovariate(name, values);

        if (numbers.Length > 0 || values.Contains(""))
            throw new ArgumentException($"--list-covariate '{name}' mixes numbers with text or blanks: '{text}'.");
        return captures.WithListCovariate(Covariate.FromText(name, values));
    }
}
