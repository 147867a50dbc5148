using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CaptureRecapture.Cli;

/// <summary>Writes JSON without the serializer, whose start-up is slow. A number that is not finite is null.</summary>
internal sealed class JsonWriter(Utf8JsonWriter writer)
{
    public static string Write(Action<JsonWriter> members)
    {
        using var buffer = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
            new JsonWriter(writer).Object(null, members);
        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    public JsonWriter Text(string name, string? value)
    {
        if (value is not null)
            writer.WriteString(name, value);
        return this;
    }

    public JsonWriter Number(string name, double value)
    {
        if (double.IsFinite(value))
            writer.WriteNumber(name, value);
        else
            writer.WriteNull(name);
        return this;
    }

    public JsonWriter Object(string? name, Action<JsonWriter> members)
    {
        if (name is not null)
            writer.WritePropertyName(name);
        writer.WriteStartObject();
        members(this);
        writer.WriteEndObject();
        return this;
    }

    public JsonWriter Objects<T>(string name, IEnumerable<T> items, Action<T> members) =>
        Array(name, items, item => Object(null, _ => members(item)));

    public JsonWriter Texts(string name, IEnumerable<string> items) => Array(name, items, writer.WriteStringValue);

    public JsonWriter Warnings(IEnumerable<AnalysisWarning> warnings) =>
        Objects("warnings", warnings, warning =>
            Text("code", warning.Code).Text("message", warning.Message).Text("advice", warning.Advice)
        );

    public JsonWriter Data(CaptureData data) =>
        Object("data", _ =>
            Number("rows", data.RowCount)
                .Objects("lists", data.Lists.Index(), list =>
                    Text("name", list.Item).Number("size", data.ListSize(list.Index))
                )
                .Texts("notes", data.Notes)
        );

    private JsonWriter Array<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
            write(item);
        writer.WriteEndArray();
        return this;
    }
}
