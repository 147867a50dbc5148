using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// A feature in a channel, and the coefficient of each of its levels (−1 for none). An offset has the coefficient 1.
/// </summary>
internal sealed record Slot(int Channel, Feature Feature, int[] Coefficients, bool IsOffset);

/// <summary>
/// A design with several linear predictors for each row, centred and scaled. Columns that enter the predictors in the
/// same proportions share a <i>channel</i>, so that a slope common to 19 lists costs one column and not 19.
/// </summary>
internal sealed class Design
{
    // Up to this many indicator columns are faster in the vector loops than as codes in the scalar ones.
    private const int MostIndicators = 4;

    private readonly List<double[]> channels = [];
    private readonly List<Slot> slots = [];
    private readonly List<string> names = [];
    private readonly List<double> scales = [];
    private readonly List<DesignBlock> blockOfColumn = [];

    // For each centred column: its intercept, and what centring moved into that intercept for each unit of slope.
    private readonly List<(int Intercept, int Slope, double Shift)> centrings = [];

    // Lists that have their own coefficients for one covariate share its location, and its indicator columns.
    private readonly Dictionary<(object? Numbers, bool IsCentred), Location> locations = [];
    private readonly Dictionary<(int[] Codes, int Level, double[]? Values), double[]> indicators = [];
    private readonly Dictionary<int, int> interceptOfChannel = [];

    public Design(int rows, int predictors, IEnumerable<DesignBlock> blocks, bool centre = true)
    {
        Rows = rows;
        Predictors = predictors;
        foreach (DesignBlock block in blocks)
        {
            if (block.Codes is null || block.Names.Length > MostIndicators)
                Add(block, centre);
            else
                AddIndicators(block, block.Codes, centre);
        }
    }

    public int Rows { get; }

    public int Predictors { get; }

    public int Size => names.Count;

    public IReadOnlyList<string> Names => names;

    /// <summary>What each column was divided by.</summary>
    public IReadOnlyList<double> Scales => scales;

    public IReadOnlyList<DesignBlock> BlockOfColumn => blockOfColumn;

    /// <summary>Each channel's loading on each predictor.</summary>
    public IReadOnlyList<double[]> Channels => channels;

    public IReadOnlyList<Slot> Slots => slots;

    /// <summary>The combination of internal coefficients that is one coefficient on the user's scale.</summary>
    public double[] UserCoefficient(int column)
    {
        var combination = new double[Size];
        combination[column] = 1 / scales[column];
        foreach ((int intercept, int slope, double shift) in centrings)
        {
            if (intercept == column)
                combination[slope] -= shift / scales[column];
        }

        return combination;
    }

    /// <summary>
    /// One linear predictor of every row: the plain counterpart of the vector loops, for results that are wanted row by
    /// row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(ReadOnlySpan<double> coefficients, int predictor, Span<double> result, bool withOffsets = true)
    {
        result.Clear();
        foreach (Slot slot in slots)
        {
            double loading = channels[slot.Channel][predictor];
            if (loading == 0 || (slot.IsOffset && !withOffsets))
                continue;
            if (slot.Feature.Codes is not null)
            {
                AddLevels(slot, loading, coefficients, result[..Rows]);
                continue;
            }

            double factor = slot.IsOffset ? loading : loading * coefficients[slot.Coefficients[0]];
            if (factor != 0)
                AddFeature(slot.Feature, factor, result[..Rows]);
        }
    }

    /// <summary>Every linear predictor of every row, indexed [predictor][row].</summary>
    public double[][] Predict(double[] coefficients)
    {
        var all = new double[Predictors][];
        for (int k = 0; k < all.Length; k++)
        {
            all[k] = new double[Rows];
            Predict(coefficients, k, all[k]);
        }

        return all;
    }

    /// <summary>Adds a multiple of one row of one predictor's design to a vector.</summary>
    public void AddRow(int row, int predictor, double factor, Span<double> sum)
    {
        foreach (Slot slot in slots)
        {
            int column = slot.Coefficients[slot.Feature.LevelAt(row)];
            if (column >= 0)
                sum[column] += factor * channels[slot.Channel][predictor] * slot.Feature.At(row);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddFeature(Feature feature, double factor, Span<double> result)
    {
        if (feature.Values is not null)
        {
            Vectors.AddScaled(result, factor / feature.Scale, feature.Values, feature.Centre);
            return;
        }

        for (int row = 0; row < result.Length; row++)
            result[row] += factor;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddLevels(Slot slot, double loading, ReadOnlySpan<double> coefficients, Span<double> result)
    {
        Feature feature = slot.Feature;
        for (int row = 0; row < result.Length; row++)
        {
            int column = slot.Coefficients[feature.Codes![row]];
            if (column >= 0)
                result[row] += loading * feature.At(row) * coefficients[column];
        }
    }

    // The largest loading goes into the column's scale, so that loadings in the same proportions make one channel.
    private static double LargestLoading(DesignBlock block)
    {
        double largest = block.Parts.Max(part => Vectors.Longest(part.Loading));
        return largest > 0 ? largest : 1;
    }

    private void AddIndicators(DesignBlock block, int[] codes, bool centre)
    {
        for (int column = 0; column < block.Names.Length; column++)
        {
            int level = Array.IndexOf(block.ColumnOfLevel!, column);
            DesignPart[] parts =
            [
                .. block.Parts.Select(part => part with { Values = Indicator(codes, level, part.Values) }),
            ];
            Add(
                block with
                {
                    Names = [block.Names[column]],
                    Parts = parts,
                    Codes = null,
                    ColumnOfLevel = null,
                },
                centre
            );
        }
    }

    private void Add(DesignBlock block, bool centre)
    {
        if (block.Names.Length == 0)
        {
            foreach (DesignPart part in block.Parts)
                slots.Add(new Slot(Channel(part.Loading, 1), new Feature(part.Values), [-1], IsOffset: true));
            return;
        }

        int first = Size;
        double largestLoading = LargestLoading(block);
        int[] channelOfPart = Array.ConvertAll(block.Parts, part => Channel(part.Loading, largestLoading));

        // A column can be centred only if its channel has an intercept to take up the shift.
        bool isOneColumn = block.Parts.Length == 1 && block.Codes is null;
        int intercept = centre && isOneColumn ? interceptOfChannel.GetValueOrDefault(channelOfPart[0], -1) : -1;
        (double mean, double spread) = Locate(block, centred: intercept >= 0);

        int[] coefficients = block.ColumnOfLevel?.Select(column => column < 0 ? -1 : first + column).ToArray()
            ?? [first];
        for (int i = 0; i < block.Parts.Length; i++)
        {
            var feature = new Feature(block.Parts[i].Values, mean, spread, block.Codes, coefficients.Length);
            slots.Add(new Slot(channelOfPart[i], feature, coefficients, IsOffset: false));
        }

        names.AddRange(block.Names);
        scales.AddRange(block.Names.Select(_ => spread * largestLoading));
        blockOfColumn.AddRange(block.Names.Select(_ => block));
        if (mean != 0)
            centrings.Add((intercept, first, mean / spread));
        if (isOneColumn && block.Parts[0].Values is null)
            interceptOfChannel.TryAdd(channelOfPart[0], first);
    }

    private int Channel(double[] loading, double divisor)
    {
        double[] proportions = Array.ConvertAll(loading, value => value / divisor);
        int found = channels.FindIndex(channel => channel.AsSpan().SequenceEqual(proportions));
        if (found >= 0)
            return found;
        channels.Add(proportions);
        return channels.Count - 1;
    }

    private Location Locate(DesignBlock block, bool centred)
    {
        object? numbers = block.Parts.Length == 1 ? block.Parts[0].Values : block;
        if (!locations.TryGetValue((numbers, centred), out Location location))
        {
            double[][] columns = [.. block.Parts.Select(part => part.Values).OfType<double[]>()];
            location = Location.Of(columns, Rows, centred);
            locations[(numbers, centred)] = location;
        }

        return location;
    }

    private double[] Indicator(int[] codes, int level, double[]? values)
    {
        if (indicators.TryGetValue((codes, level, values), out double[]? column))
            return column;
        column = new double[Rows];
        for (int row = 0; row < Rows; row++)
            column[row] = codes[row] == level ? values?[row] ?? 1 : 0;
        indicators[(codes, level, values)] = column;
        return column;
    }
}
