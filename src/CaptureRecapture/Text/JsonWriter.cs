using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace CaptureRecapture;

/// <summary>Writes JSON without the serializer, whose start-up is slow. A number that is not finite is null.</summary>
internal sealed class JsonWriter(Utf8JsonWriter writer)
{
    /// <summary>One object, with the members that an action writes.</summary>
    public static string Write(Action<JsonWriter> members)
    {
        // The text is not for a web page, so letters beyond ASCII need no escaping.
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, options))
        {
            writer.WriteStartObject();
            members(new JsonWriter(writer));
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>Writes a member, unless its value is null.</summary>
    public void Text(string name, string? value)
    {
        if (value is not null)
            writer.WriteString(name, value);
    }

    public void Number(string name, double value)
    {
        writer.WritePropertyName(name);
        Value(value);
    }

    public void Truth(string name, bool value) => writer.WriteBoolean(name, value);

    public void Numbers(string name, IEnumerable<double> values)
    {
        writer.WritePropertyName(name);
        Array(values);
    }

    public void Matrix(string name, IEnumerable<IEnumerable<double>> rows)
    {
        writer.WriteStartArray(name);
        foreach (IEnumerable<double> row in rows)
            Array(row);
        writer.WriteEndArray();
    }

    public void Texts(string name, IEnumerable<string> items)
    {
        writer.WriteStartArray(name);
        foreach (string item in items)
            writer.WriteStringValue(item);
        writer.WriteEndArray();
    }

    /// <summary>Writes an object, with the members that an action writes of a value.</summary>
    public void Object<T>(string name, T value, Action<JsonWriter, T> members)
    {
        writer.WriteStartObject(name);
        members(this, value);
        writer.WriteEndObject();
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public void Objects<T>(string name, IEnumerable<T> items, Action<JsonWriter, T> members)
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            members(this, item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    private void Array(IEnumerable<double> values)
    {
        writer.WriteStartArray();
        foreach (double value in values)
            Value(value);
        writer.WriteEndArray();
    }

    private void Value(double value)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else
            writer.WriteNullValue();
    }
}
