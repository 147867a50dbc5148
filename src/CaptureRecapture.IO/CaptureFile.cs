namespace CaptureRecapture.IO;

/// <summary>
/// Reads delimited text, Excel workbooks, Parquet and MARK files, gzipped or not. The format, encoding, delimiter,
/// decimal separator and header are detected, whatever the machine's culture; where a file is ambiguous, the error says
/// why.
/// </summary>
public static class CaptureFile
{
    // The overloads differ in their first parameter or need a token, so no later option can make a call ambiguous.
#pragma warning disable RS0026, RS0027
    /// <summary>Reads capture data from a file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="layout">
    /// Which columns hold the captures. A MARK file, or one with a column named <c>ch</c>, needs none.
    /// </param>
    /// <param name="options">Overrides for what is detected.</param>
    /// <exception cref="CaptureDataException">
    /// The content is malformed or ambiguous, or does not fit the layout.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static CaptureData Read(string path, CaptureLayout? layout = null, ReadOptions? options = null) =>
        Read(path, layout, options, CancellationToken.None);

    /// <inheritdoc cref="Read(string, CaptureLayout, ReadOptions)"/>
    /// <param name="path">The file.</param>
    /// <param name="layout">Which columns hold the captures, or null.</param>
    /// <param name="options">Overrides for what is detected, or null.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static CaptureData Read(
        string path,
        CaptureLayout? layout,
        ReadOptions? options,
        CancellationToken cancellationToken
    )
    {
        using InputFile file = InputFile.Open(path, cancellationToken);
        return Read(file, layout ?? new CaptureLayout(), options ?? new ReadOptions());
    }

    /// <summary>Reads capture data from the rest of a stream, which stays open.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="layout">
    /// Which columns hold the captures. A MARK file, or one with a column named <c>ch</c>, needs none.
    /// </param>
    /// <param name="options">Overrides for what is detected.</param>
    /// <exception cref="CaptureDataException">
    /// The content is malformed or ambiguous, or does not fit the layout.
    /// </exception>
    public static CaptureData Read(Stream stream, CaptureLayout? layout = null, ReadOptions? options = null) =>
        Read(stream, layout, options, CancellationToken.None);

    /// <inheritdoc cref="Read(Stream, CaptureLayout, ReadOptions)"/>
    /// <param name="stream">The bytes.</param>
    /// <param name="layout">Which columns hold the captures, or null.</param>
    /// <param name="options">Overrides for what is detected, or null.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static CaptureData Read(
        Stream stream,
        CaptureLayout? layout,
        ReadOptions? options,
        CancellationToken cancellationToken
    )
    {
        using InputFile file = InputFile.Wrap(stream, cancellationToken);
        return Read(file, layout ?? new CaptureLayout(), options ?? new ReadOptions());
    }

    /// <summary>Reads a list of records for linkage, named after its file. No error quotes a record's values.</summary>
    /// <param name="path">Delimited text, a workbook or Parquet.</param>
    /// <param name="options">Overrides for what is detected.</param>
    /// <exception cref="CaptureDataException">The content is malformed or ambiguous.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static RecordTable ReadRecords(string path, ReadOptions? options = null) =>
        ReadRecords(path, options, CancellationToken.None);

    /// <inheritdoc cref="ReadRecords(string, ReadOptions)"/>
    /// <param name="path">The file.</param>
    /// <param name="options">Overrides for what is detected, or null.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static RecordTable ReadRecords(string path, ReadOptions? options, CancellationToken cancellationToken)
    {
        using InputFile file = InputFile.Open(path, cancellationToken);
        return ReadTable(
            file,
            ReadRequest.ForRecords(Path.GetFileNameWithoutExtension(file.UnpackedName), options, cancellationToken)
        );
    }

    /// <summary>
    /// Reads a list of records for linkage from the rest of a stream, which stays open. No error quotes a record's
    /// values.
    /// </summary>
    /// <param name="stream">Delimited text, a workbook or Parquet.</param>
    /// <param name="name">The list's name.</param>
    /// <param name="options">Overrides for what is detected.</param>
    /// <exception cref="CaptureDataException">The content is malformed or ambiguous.</exception>
    public static RecordTable ReadRecords(Stream stream, string name, ReadOptions? options = null) =>
        ReadRecords(stream, name, options, CancellationToken.None);

    /// <inheritdoc cref="ReadRecords(Stream, string, ReadOptions)"/>
    /// <param name="stream">The bytes.</param>
    /// <param name="name">The list's name.</param>
    /// <param name="options">Overrides for what is detected, or null.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static RecordTable ReadRecords(
        Stream stream,
        string name,
        ReadOptions? options,
        CancellationToken cancellationToken
    )
    {
        using InputFile file = InputFile.Wrap(stream, cancellationToken);
        return ReadTable(file, ReadRequest.ForRecords(name, options, cancellationToken));
    }
#pragma warning restore RS0026, RS0027

    private static CaptureData Read(InputFile file, CaptureLayout layout, ReadOptions options)
    {
        var request = new ReadRequest(
            file.Origin.Source,
            options,
            layout,
            [.. layout.ColumnNames, .. options.ExpectedColumns],
            file.CancellationToken
        );
        if (Detect(file, request) == FileFormat.Mark)
            return MarkFile.Read(file, request);
        return CaptureData.FromRecords(ReadTable(file, request), layout);
    }

    private static RecordTable ReadTable(InputFile file, ReadRequest request) =>
        Detect(file, request) switch
        {
            FileFormat.Excel => Workbook.Read(file, request),
            FileFormat.Parquet => ParquetFile.Read(file, request),
            FileFormat.Delimited => DelimitedText.Read(file, request),
            _ => throw new CaptureDataException(
                $"{file.Origin.Source} is a MARK file, which holds capture histories and not a list of records."
            ),
        };

    private static FileFormat Detect(InputFile file, ReadRequest request)
    {
        FileFormat format = request.Options.Format ?? Recognise(file, request);
        request.Options.Check(format, file.Origin.Source);
        return format;
    }

    private static FileFormat Recognise(InputFile file, ReadRequest request)
    {
        ForeignFormats.Refuse(file);

        // A header could start with these letters, but not with the control character that follows them in Parquet.
        if (file.Head.AsSpan().StartsWith("PAR1\u0015"u8))
            return FileFormat.Parquet;
        if (Workbook.Recognises(file))
            return FileFormat.Excel;
        return MarkFile.Recognises(file, request) ? FileFormat.Mark : FileFormat.Delimited;
    }
}
