using System.Data.SqlTypes;
using System.Globalization;

namespace CaptureRecapture;

/// <summary>Makes columns of values that have types, as a database's do, by the same rules as a file's cells.</summary>
internal static class TypedColumns
{
    /// <summary>Numbers, truth values and dates make a numeric column, and any string makes it text.</summary>
    public static Covariate FromObjects(string name, IReadOnlyList<object?> values)
    {
        if (values.Any(value => value is string or char))
            return Covariate.FromText(name, values.Select(Covariate.TextOf));
        return Read(new ColumnBuilder(name, MissingValues.Usual, values.Count), values, null, RowOrigin.Memory);
    }

    /// <summary>Strings are read as cells are, so that numbers and dates in them count as such.</summary>
    /// <param name="builder">An empty builder.</param>
    /// <param name="values">One for each row.</param>
    /// <param name="separator">The decimal separator that the user gave for numbers in strings, or null.</param>
    /// <param name="origin">For messages.</param>
    /// <param name="isCount">Whether the numbers must be whole.</param>
    public static Covariate Read(
        ColumnBuilder builder,
        IReadOnlyList<object?> values,
        char? separator,
        RowOrigin origin,
        bool isCount = false
    )
    {
        if (builder.TakesNumbersAsTheyAre && values.All(IsPlainNumber))
            return Covariate.FromNumbers(builder.Name, values.Select(ToNumber));

        Fill(builder, values);
        if (builder.NeedsRereading)
        {
            builder = builder.Afresh();
            Fill(builder, values);
        }
        return builder.Build(separator, usual: '.', isCount, origin);
    }

    // Those that a double holds exactly, and spells in the same way.
    private static bool IsPlainNumber(object? value) =>
        value switch
        {
            long whole => Math.Abs((double)whole) < 1e15,
            _ => value is null or DBNull or bool or byte or sbyte or short or ushort or int or uint or double,
        };

    private static double ToNumber(object? value) =>
        value is null or DBNull ? double.NaN : Convert.ToDouble(value, CultureInfo.InvariantCulture);

    private static void Fill(ColumnBuilder builder, IReadOnlyList<object?> values)
    {
        for (int row = 0; row < values.Count; row++)
        {
            object? value = Unwrap(values[row]);
            string text = Covariate.TextOf(value)?.Trim() ?? "";
            double? number = value is not string && Covariate.IsNumber(text) ? ToNumber(text) : null;
            builder.Add(new Cell(text, value is string ? CellKind.Literal : CellKind.Plain, number), row + 1);
        }
    }

    // The other SQL types print themselves alike in every culture.
    private static object? Unwrap(object? value) =>
        value switch
        {
            INullable { IsNull: true } => null,
            SqlBoolean flag => flag.ByteValue,
            bool flag => flag ? 1 : 0,
            SqlDateTime time => time.Value,
            SqlDouble number => number.Value,
            SqlSingle number => number.Value,
            SqlMoney money => money.Value,
            SqlInt64 whole => whole.Value,
            SqlInt32 whole => whole.Value,
            SqlInt16 whole => whole.Value,
            SqlString text => text.Value,
            SqlChars text => new string(text.Value),
            SqlBinary bytes => bytes.Value,
            _ => value,
        };
}
