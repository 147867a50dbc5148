namespace CaptureRecapture.Linkage;

/// <summary>
/// Decides which records of several lists are the same individual. Linkers are immutable, give the same links on any
/// number of threads, and never put a record's values in an error or a warning.
/// </summary>
public abstract class Linker
{
    private protected Linker() { }

    /// <summary>The lists on which one individual may have several records. On any other, it has at most one.</summary>
    public IReadOnlyList<string> Deduplicate
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// New names for columns, by their old ones, in whichever lists have them. Everything else uses the new names.
    /// </summary>
    public IReadOnlyDictionary<string, string> Renames
    {
        get;
        init => field = value.ToDictionary().AsReadOnly();
    } = new Dictionary<string, string>().AsReadOnly();

    /// <summary>Links the lists.</summary>
    /// <param name="lists">From 2 to 64 lists, each with a name of its own.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="CaptureDataException">A list is empty, or lacks a column.</exception>
    /// <exception cref="NotSupportedException">
    /// There would be too many pairs to compare; the message gives their number.
    /// </exception>
    public LinkageResult Link(
        IEnumerable<RecordTable> lists,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        LinkageResult result = Link(new StackedLists(Renamed([.. lists]), Deduplicate), progress, cancellationToken);
        progress?.Report(1);
        return result;
    }

    private protected abstract LinkageResult Link(
        StackedLists lists,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    );

    private RecordTable[] Renamed(RecordTable[] lists)
    {
        if (Renames.Keys.FirstOrDefault(old => lists.All(list => list.Find(old) is null)) is { } stray)
            throw new CaptureDataException($"No list has a column {Show.Quote(stray)} to rename.");

        RecordTable Rename(RecordTable list)
        {
            string NameOf(Covariate column) =>
                Renames.FirstOrDefault(pair => list.Find(pair.Key) == column).Value ?? column.Name;
            Covariate[] columns = [.. list.Columns.Select(column => column.Named(NameOf(column)))];
            return new RecordTable(list.Name, columns, list.Origin, [.. list.Warnings], list.Notes);
        }

        return Renames.Count == 0 ? lists : Array.ConvertAll(lists, Rename);
    }
}
