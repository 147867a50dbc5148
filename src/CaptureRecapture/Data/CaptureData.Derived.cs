namespace CaptureRecapture;

// Data made from other data: a selection, a replicate, an imputation, a stratum, or rows to predict for.
public sealed partial class CaptureData
{
    private Lazy<CaptureData>? basisSource;

    /// <summary>The rows that bases such as poly() are built from: these, or those that they were made from.</summary>
    internal CaptureData BasisSource => basisSource?.Value ?? this;

    /// <summary>The derived columns, in the order in which they were made.</summary>
    internal Definition[] Definitions { get; private set; } = [];

    /// <summary>
    /// The captures that the rows were gathered from, for as long as the lists are as they were read; or null.
    /// </summary>
    internal CaptureSource? Captures { get; private set; }

    /// <summary>What a model adds to its seed, so that each stratum has random numbers of its own.</summary>
    internal long Stream { get; private set; }

    /// <summary>The original columns that a column comes from: itself, unless it is derived.</summary>
    internal string[] RootsOf(string column) =>
        Array.Find(Definitions, definition => definition.Name == column)?.Roots ?? [column];

    internal CaptureData GatheredFrom(CaptureSource source) => Copy(copy => copy.Captures = source);

    internal CaptureData WithColumns(Covariate[] columns) => Copy(copy => copy.Columns = columns);

    /// <summary>The same rows on some of the lists, which between them must have everyone.</summary>
    internal CaptureData WithLists(int[] kept)
    {
        ulong Keep(ulong history)
        {
            ulong rest = 0;
            for (int k = 0; k < kept.Length; k++)
                rest |= ((history >> kept[k]) & 1) << k;
            return rest;
        }

        return Copy(copy =>
        {
            copy.ListNames = Vectors.Pick(ListNames, kept);
            copy.Histories = Array.ConvertAll(Histories, Keep);
            copy.ListCovariates = [];
        });
    }

    internal CaptureData WithBasesOf(CaptureData original) =>
        Copy(copy => copy.basisSource = original.basisSource ?? new(original));

    internal CaptureData Defining(Definition definition, Covariate column) =>
        Copy(copy =>
        {
            copy.Columns = [.. Columns, column];
            copy.Definitions = [.. Definitions, definition];
        });

    /// <summary>The data with some of its derived columns made again, in order.</summary>
    internal CaptureData Redefined(Func<Definition, bool> which)
    {
        CaptureData data = this;
        foreach (Definition definition in Definitions.Where(which))
        {
            Covariate made = definition.Compute(data);
            data = data.WithColumns(Array.ConvertAll(data.Columns, column => column.Name == made.Name ? made : column));
        }
        return data;
    }

    /// <summary>The data as a user has changed it. It is an original in its own right.</summary>
    internal CaptureData Changed(LeftOutRows leftOut, AnalysisWarning[] warnings, string note) =>
        Copy(copy =>
        {
            copy.LeftOut = leftOut;
            copy.Warnings = [.. Warnings, .. warnings];
            copy.Notes = [.. Notes, note];
            copy.Captures = Captures?.Noting(warnings, note);
            copy.basisSource = null;
        });

    /// <summary>Other rows with the same lists, for evaluating formulas. Their histories mean nothing.</summary>
    internal CaptureData WithRows(Covariate[] columns, RowOrigin origin, int rows) =>
        Copy(copy =>
        {
            copy.Columns = columns;
            copy.Origin = origin;
            copy.Histories = Vectors.Generate(rows, _ => 1UL);
            copy.Counts = null;
            copy.Details = RowDetails.None;
            copy.Observed = rows;
        });

    /// <summary>Some rows as a stratum, which repeats none of the whole's warnings.</summary>
    /// <param name="rows">Its rows.</param>
    /// <param name="stream">A number that is its own.</param>
    /// <param name="original">If these rows were made from others, finds the same stratum of those.</param>
    internal CaptureData Stratum(int[] rows, long stream, Func<CaptureData> original)
    {
        CaptureData stratum = Pick(rows);
        stratum.Warnings = [];
        stratum.LeftOut = new LeftOutRows();
        stratum.Stream = (31 * Stream) + stream;
        stratum.basisSource = basisSource is null ? null : new Lazy<CaptureData>(original);
        return stratum;
    }

    /// <summary>The same rows with other counts, less those whose count is zero.</summary>
    internal CaptureData WithCounts(double[] counts)
    {
        CaptureData copy = WithBasesOf(this);
        copy.Counts = counts;
        copy.Warnings = [];
        copy.LeftOut = new LeftOutRows();
        return copy.Pick(Vectors.Positions(RowCount, row => counts[row] > 0 || Details.AreCatches));
    }

    /// <summary>The same individuals, with some rows split into several.</summary>
    /// <param name="rows">The row that each new one is part of.</param>
    /// <param name="counts">The number of individuals in each, or null for one.</param>
    internal CaptureData Split(int[] rows, double[]? counts)
    {
        CaptureData copy = Pick(rows);
        copy.Counts = counts;
        copy.Observed = Observed;
        copy.Captures = null;
        return copy;
    }

    internal CaptureData Pick(int[] rows) =>
        Copy(copy =>
        {
            copy.Histories = Vectors.Pick(Histories, rows);
            copy.Counts = Counts is null ? null : Vectors.Pick(Counts, rows);
            copy.Columns = Array.ConvertAll(Columns, column => column.Pick(rows));
            copy.Details = Details.Pick(rows);
            copy.Origin = Origin.Pick(rows);
            copy.Observed = copy.Counts is null ? rows.Length : (long)Vectors.Sum(copy.Counts);
        });

    // The arrays are shared, which is safe because nothing writes to them.
    private CaptureData Copy(Action<CaptureData> change)
    {
        var copy = (CaptureData)MemberwiseClone();
        change(copy);
        return copy;
    }
}
