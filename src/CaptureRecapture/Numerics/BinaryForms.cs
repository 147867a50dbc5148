namespace CaptureRecapture;

/// <summary>Writes arrays and missing values, and reads them back with the same bits.</summary>
internal static class BinaryForms
{
    public static void WriteAll<T>(this BinaryWriter writer, T[] items, Action<BinaryWriter, T> write)
    {
        writer.Write(items.Length);
        foreach (T item in items)
            write(writer, item);
    }

    public static T[] ReadAll<T>(this BinaryReader reader, Func<BinaryReader, T> read) =>
        Vectors.Generate(reader.ReadInt32(), _ => read(reader));

    public static void WriteNumbers(this BinaryWriter writer, double[] numbers) =>
        writer.WriteAll(numbers, (_, number) => writer.Write(number));

    public static double[] ReadNumbers(this BinaryReader reader) => reader.ReadAll(_ => reader.ReadDouble());

    public static void WriteIfAny<T>(this BinaryWriter writer, T? value, Action<BinaryWriter, T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
            write(writer, value);
    }

    public static T? ReadIfAny<T>(this BinaryReader reader, Func<BinaryReader, T> read)
        where T : class => reader.ReadBoolean() ? read(reader) : null;

    public static void WriteNamed<T>(
        this BinaryWriter writer,
        IReadOnlyDictionary<string, T> items,
        Action<BinaryWriter, T> write
    ) => writer.WriteAll([.. items], (_, item) =>
        {
            writer.Write(item.Key);
            write(writer, item.Value);
        });

    /// <summary>Reads items in their order. Each one's reader is given its name.</summary>
    public static OrderedDictionary<string, T> ReadNamed<T>(
        this BinaryReader reader,
        Func<BinaryReader, string, T> read
    )
    {
        KeyValuePair<string, T> ReadOne(BinaryReader from)
        {
            string name = from.ReadString();
            return KeyValuePair.Create(name, read(from, name));
        }

        return new OrderedDictionary<string, T>(reader.ReadAll(ReadOne));
    }

    public static void WriteIfAny(this BinaryWriter writer, double? number)
    {
        writer.Write(number is not null);
        writer.Write(number ?? 0);
    }

    public static double? ReadNumberIfAny(this BinaryReader reader)
    {
        bool exists = reader.ReadBoolean();
        double number = reader.ReadDouble();
        return exists ? number : null;
    }
}
