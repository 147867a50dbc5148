using System.Globalization;
using System.Text.Json;

namespace CaptureRecapture.Tests;

/// <summary>
/// One case of ../shared/reference, whose values come from VGAM, Rcapture, SparseMSE, CARE1, R's glm and closed forms.
/// </summary>
internal sealed class ReferenceCase(JsonElement json)
{
    private readonly string[] args = [.. json.GetProperty("args").EnumerateArray().Select(arg => arg.GetString())];

    public string Command => args[0];

    public string File => Paths.Shared(args[1]);

    public IEnumerable<JsonProperty> Expected => json.GetProperty("expect").EnumerateObject();

    public static TheoryData<string, int, string> All(params string[] suites)
    {
        var cases = new TheoryData<string, int, string>();
        foreach (string suite in suites)
        {
            foreach (
                (int index, string name) in (
                    Paths.HasShared ? Read(suite).Select(entry => entry.GetProperty("name").GetString()) : ["all"]
                ).Index()
            )
            {
                cases.Add(suite, index, name);
            }
        }

        return cases;
    }

    public static ReferenceCase Load(string suite, int index) => new(Read(suite)[index]);

    public string[] Values(string option) =>
        [.. args.Zip(args.Skip(1)).Where(pair => pair.First == option).Select(pair => pair.Second)];

    public string Value(string option) => Values(option).SingleOrDefault();

    public double? Number(string option) =>
        Value(option) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    private static JsonElement[] Read(string suite) =>
        JsonSerializer.Deserialize<JsonElement[]>(System.IO.File.ReadAllText(Paths.Shared($"reference/{suite}.json")));
}
