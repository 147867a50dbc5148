namespace CaptureRecapture.Linkage;

/// <summary>
/// A linkage as text and as JSON. Neither has any record's values, and the JSON's field names are a promise to users'
/// programs.
/// </summary>
internal static class LinkageOutput
{
    public static string Text(LinkageResult result)
    {
        List<string> paragraphs = [Show.Lines([result.Description, .. result.Lists.Tables.Select(Describe)])];
        string links = $"Links: {Show.Count(result.Links.Count)}";
        if (result.Grades.Count > 0)
        {
            string[] header = ["Agreement:", "True pairs", "Other pairs", "Weight"];
            paragraphs.Add(Show.Table([header, .. result.Grades.Select(Row)]));
            if (Related(result).Any())
                paragraphs.Add(Show.Lines([.. Related(result).Select(Describe)]));
            links += $", at a probability of {Show.Exact(result.Threshold)} or more";
        }

        if (result.Scores is { Decisions.Count: > 0 } scores)
        {
            links +=
                $"\nDecided by review: {Show.Count(scores.Decisions.Same.Count)} of "
                + $"{Show.Count(scores.Decisions.Count, "pair")} are one individual";
        }
        paragraphs.Add($"{links}\n{result.Data}");
        return string.Join("\n\n", paragraphs);
    }

    public static string Json(LinkageResult result, LinkageQuality? quality) =>
        JsonWriter.Write(json =>
        {
            json.Objects("warnings", result.Warnings, CommonJson.Warning);
            json.Number("observed", result.Data.Observed);
            json.Number("links", result.Links.Count);
            json.Number("threshold", result.Threshold);
            json.Object("data", result.Data, CommonJson.Data);
            json.Objects("grades", result.Grades, Grade);
            json.Objects("related", Related(result), Related);
            if (quality is not null)
                json.Object("quality", quality, Quality);
        });

    private static IEnumerable<(string[] Columns, double Pairs)> Related(LinkageResult result)
    {
        if (result.Scores?.Weights is not { } weights)
            return [];
        return weights.Related.Select(related =>
            (weights.Patterns.Names(related.Fields), Math.Round(related.Count(weights.Patterns)))
        );
    }

    private static void Related(JsonWriter json, (string[] Columns, double Pairs) related)
    {
        json.Texts("columns", related.Columns);
        json.Number("pairs", related.Pairs);
    }

    private static string Describe((string[] Columns, double Pairs) related) =>
        $"Two individuals, though they agree on {Show.List(related.Columns)} together: "
        + $"about {Show.Count(related.Pairs, "pair")}";

    private static string Describe(RecordTable list) =>
        string.Join(". ", [$"{list.Name}: {Show.Count(list.RowCount, "record")}", .. list.Notes]);

    private static string[] Row(AgreementGrade grade) =>
        [
            $"{grade.Column}: {grade.Grade}",
            Show.Number(grade.MatchProbability, "G3"),
            Show.Number(grade.NonMatchProbability, "G3"),
            Show.Number(Math.Log2(grade.MatchProbability / grade.NonMatchProbability), "0.0"),
        ];

    private static void Grade(JsonWriter json, AgreementGrade grade)
    {
        json.Text("column", grade.Column);
        json.Text("grade", grade.Grade);
        json.Number("matchProbability", grade.MatchProbability);
        json.Number("nonMatchProbability", grade.NonMatchProbability);
    }

    private static void Quality(JsonWriter json, LinkageQuality quality)
    {
        json.Number("precision", quality.Precision);
        json.Number("recall", quality.Recall);
        json.Number("f1", quality.F1);
    }
}
