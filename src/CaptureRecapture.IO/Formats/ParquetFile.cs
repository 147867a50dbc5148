using System.Globalization;
using System.Reflection;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace CaptureRecapture.IO;

/// <summary>Reads the plain columns of a Parquet file.</summary>
internal static class ParquetFile
{
    // Every row group is held in memory, and a damaged file can claim any size.
    private const double MostCells = 5e8;

    // A footer that is whole can still mislead the reader into its endless loop. A sound one takes milliseconds.
    private static readonly TimeSpan LongestOpening = TimeSpan.FromSeconds(20);

    private static readonly MethodInfo ReadOfAnyType = typeof(ParquetFile).GetMethod(
        nameof(ReadValues),
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    public static RecordTable Read(InputFile file, ReadRequest request)
    {
        try
        {
            // The library is asynchronous only. On the thread pool it cannot wait on the caller's own context.
            return Task.Run(() => ReadAsync(file, request)).WaitAsync(file.CancellationToken).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (CaptureDataException or OperationCanceledException))
        {
            // A damaged file can make the reader throw almost anything.
            throw new CaptureDataException(
                $"{file.Origin.Source} cannot be read as a Parquet file ({error.GetType().Name}). "
                    + "It may be cut short, damaged or encrypted.",
                error
            );
        }
    }

    private static async Task<RecordTable> ReadAsync(InputFile file, ReadRequest request)
    {
        var options = new ParquetOptions
        {
            UseDateOnlyTypeForDates = true,
            UseBigDecimal = true,
            TreatByteArrayAsString = true,
        };
        ParquetFooter.Check(file.Rewind());
        Task<ParquetReader> opening = Task.Run(() =>
            ParquetReader.CreateAsync(file.Rewind(), options, leaveStreamOpen: true, file.CancellationToken)
        );
        await using ParquetReader reader = await opening.WaitAsync(LongestOpening);
        RowOrigin origin = file.Origin with { Unit = "row" };
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        double cells = reader.RowGroups.Sum(group => (double)group.RowCount) * fields.Length;
        if (cells > MostCells)
        {
            throw new CaptureDataException(
                $"{origin.Source} has {Show.Count(cells)} cells, over the limit of {Show.Count(MostCells)}."
            );
        }

        int rows = (int)reader.RowGroups.Sum(group => group.RowCount);
        string[] names = HeaderNames.Distinct(Array.ConvertAll(fields, field => field.Name.Trim()));
        var columns = new Covariate[fields.Length];
        for (int j = 0; j < fields.Length; j++)
        {
            ColumnBuilder builder = request.Builder(names[j], rows);
            try
            {
                List<object?> values = [];
                foreach (ParquetRowGroupReader group in reader.RowGroups)
                    values.AddRange(await ReadColumn(group, fields[j], file.CancellationToken));
                columns[j] = TypedColumns.Read(
                    builder,
                    values,
                    request.Options.DecimalSeparator,
                    origin,
                    request.IsCount(names[j])
                );
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                // The library lacks some encodings, such as dates as differences. That matters only if the column is
                // used.
                string problem =
                    $"Column {Show.Quote(names[j])} of {origin.Source} is damaged, or has an encoding that cannot be "
                    + "read. Save the table as CSV, or as Parquet of version 1.";
                columns[j] = new Covariate(names[j], Vectors.Generate(rows, _ => double.NaN)).With(
                    new ColumnFlaws { Problem = problem }
                );
            }
        }

        string[] nested = [.. reader.Schema.Fields.Except(fields).Select(field => field.Name)];
        string leftOut = nested.Length == 0 ? "" : $"; left out the nested columns {Show.List(nested)}";
        return new RecordTable(request.Name, columns, origin, [], [$"Read as: Parquet{leftOut}"]);
    }

    private static async Task<IEnumerable<object?>> ReadColumn(
        ParquetRowGroupReader group,
        DataField field,
        CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (group.RowCount == 0)
            return [];
        MethodInfo read = ReadOfAnyType.MakeGenericMethod(field.ClrType);
        return await (Task<object?[]>)read.Invoke(null, [group, field, cancellationToken])!;
    }

    // The values come without the nulls, and the definition levels say which rows have one.
    private static async Task<object?[]> ReadValues<T>(
        ParquetRowGroupReader group,
        DataField field,
        CancellationToken cancellationToken
    )
        where T : struct
    {
        var known = new T[group.RowCount];
        int[] levels = new int[group.RowCount];
        await group.ReadRawAsync<T>(
            field,
            known,
            field.IsNullable ? levels : default(Memory<int>?),
            null,
            cancellationToken
        );

        var values = new object?[known.Length];
        int next = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (!field.IsNullable || levels[row] > 0)
                values[row] = Plain(known[next++]);
        }
        return values;
    }

    private static object Plain(object value) =>
        value switch
        {
            ReadOnlyMemory<char> text => text.ToString(),
            ReadOnlyMemory<byte> bytes => bytes.ToArray(),
            BigDecimal number => Exact(number),
            _ => value,
        };

    // A decimal has 28 digits, and Parquet's may have 38.
    private static object Exact(BigDecimal number)
    {
        if (number.Scale == 0)
            return number.UnscaledValue;
        string text = FormattableString.Invariant($"{number.UnscaledValue}e{-number.Scale}");
        bool fits = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact);
        return fits ? (object)exact : double.Parse(text, CultureInfo.InvariantCulture);
    }
}
