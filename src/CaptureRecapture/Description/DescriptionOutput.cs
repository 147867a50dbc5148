namespace CaptureRecapture;

/// <summary>A description as text and as JSON.</summary>
internal static class DescriptionOutput
{
    // A wider table of overlaps does not fit a terminal.
    private const int MostListsCrossed = 12;
    private const int MostLevelsShown = 5;
    private const int MostTimesShown = 10;

    public static string Text(DataDescription description)
    {
        CaptureData data = description.Data;
        List<string> paragraphs = data.Details.Times is null
            ? [$"{data}", Show.Table(Lists(description)), Show.Table(Frequencies(description))]
            : [$"{data}", Show.Table(Times(description))];
        if (data.Columns.Length > 0)
        {
            paragraphs.Add(
                string.Join(
                    '\n',
                    ["Covariates:", .. data.Columns.Select(column => $"  {Show.Plain(Summary(data, column))}")]
                )
            );
        }
        if (description.Closure is { } closure)
        {
            paragraphs.Add(
                "Tests of closure, if the lists are in order of time:\n"
                    + $"  {closure.ToString().Replace("\n", "\n  ", StringComparison.Ordinal)}"
            );
        }
        paragraphs.Add(string.Join("\n  ", ["What suits this data:", .. description.Suggestions]));
        return string.Join("\n\n", paragraphs);
    }

    public static void Json(JsonWriter json, DataDescription description)
    {
        CaptureData data = description.Data;
        IEnumerable<int> lists = Enumerable.Range(0, data.Lists.Count);
        json.Objects("warnings", description.Warnings, CommonJson.Warning);
        json.Object("data", data, CommonJson.Data);
        json.Number("observed", data.Observed);
        json.Matrix(
            "overlaps",
            lists.Select(first => lists.Select(second => (double)description.Overlap(first, second)))
        );
        json.Numbers("frequencies", description.Frequencies.Select(count => (double)count));
        json.Numbers("firstCaptures", description.FirstCaptures.Select(count => (double)count));
        json.Objects("covariates", data.Columns, (entry, column) => Column(entry, data, column));
        if (description.Closure is { } closure)
            json.Object("closure", closure, Closure);
        json.Texts("suggestions", description.Suggestions);
    }

    private static IEnumerable<string[]> Lists(DataDescription description)
    {
        string[] names = description.Data.ListNames;
        string[] crossed = names.Length <= MostListsCrossed ? names : [];
        yield return ["List:", "Size", "New", .. crossed.Select(name => $"& {name}")];
        foreach ((int k, string name) in names.Index())
        {
            IEnumerable<string> shared = crossed.Select(
                (_, other) => other == k ? "" : Show.Count(description.Overlap(k, other))
            );
            yield return
            [
                name,
                Show.Count(description.Overlap(k, k)),
                Show.Count(description.FirstCaptures[k]),
                .. shared,
            ];
        }
    }

    private static string[][] Frequencies(DataDescription description)
    {
        long[] counts = [.. description.Frequencies.Reverse().SkipWhile(count => count == 0).Reverse()];
        return
        [
            ["On so many lists:", .. counts.Select((_, k) => Show.Exact(k + 1))],
            ["Individuals", .. counts.Select(count => Show.Count(count))],
        ];
    }

    private static IEnumerable<string[]> Times(DataDescription description)
    {
        IReadOnlyList<long> counts = description.Frequencies;
        yield return ["Times seen:", "Individuals"];
        foreach ((int k, long count) in counts.Take(MostTimesShown).Index())
            yield return [Show.Exact(k + 1), Show.Count(count)];
        if (counts.Count > MostTimesShown)
            yield return [$"{MostTimesShown + 1} to {counts.Count}", Show.Count(counts.Skip(MostTimesShown).Sum())];
    }

    private static string Kind(Covariate column)
    {
        if (column.IsDate)
            return "dates";
        return column.IsNumeric ? "numbers" : "text";
    }

    private static double Missing(CaptureData data, Covariate column) =>
        Enumerable.Range(0, data.RowCount).Where(column.IsMissing).Sum(data.CountAt);

    private static string Summary(CaptureData data, Covariate column)
    {
        string[] levels = column.AsFactor().LevelNames;
        if (column.Problem is { } problem)
            return $"{column.Name}: {problem}";
        if (levels.Length == 0)
            return $"{column.Name}: empty";

        string values = column.IsNumeric
            ? $" from {levels[0]} to {levels[^1]}"
            : $" ({Show.List(levels, MostLevelsShown)})";
        double missing = Missing(data, column);
        string lacking =
            missing == 0
                ? ""
                : $"; missing for {Show.Count(missing)} ({Show.Percent(Math.Round(missing / data.Observed, 3))})";
        return $"{column.Name}: {Kind(column)}, {Show.Count(levels.Length, "value")}{values}{lacking}";
    }

    private static void Column(JsonWriter json, CaptureData data, Covariate column)
    {
        json.Text("name", column.Name);
        json.Text("kind", Kind(column));
        json.Number("values", column.AsFactor().LevelNames.Length);
        json.Number("missing", Missing(data, column));
        json.Text("problem", column.Problem);
    }

    private static void Closure(JsonWriter json, ClosureTests tests)
    {
        json.Object("otis", tests, (entry, _) =>
        {
            entry.Number("z", tests.OtisZ);
            entry.Number("pValue", tests.OtisPValue);
        });
        json.Object("stanleyBurnham", tests, (entry, _) =>
        {
            entry.Number("chiSquare", tests.StanleyBurnhamChiSquare);
            entry.Number("degreesOfFreedom", tests.StanleyBurnhamDegreesOfFreedom);
            entry.Number("pValue", tests.StanleyBurnhamPValue);
        });
    }
}
