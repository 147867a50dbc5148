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
}
