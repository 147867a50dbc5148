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
    private const int SampleSize = 1024;

    private readonly List<double[]> channels = [];
    private readonly List<Slot> slots = [];
    private readonly List<string> names = [];
    private readonly List<double> scales = [];
    private readonly List<DesignBlock> blockOfColumn = [];
    private readonly List<(int Intercept, int Slope, double Shift)> centrings = [];
    private readonly Dictionary<(object?, bool), (double, double)> locations = [];
    private readonly Dictionary<int, int> interceptOfChannel = [];
    private readonly Dictionary<(int[], int, double[]?), double[]> indicators = [];

    public Design(int rows, int predictors, IEnumerable<DesignBlock> blocks, bool centre = true)
    {
        Rows = rows;
        Predictors = predictors;
        foreach (DesignBlock block in blocks)
        {
            if (block.Codes is null || block.Names.Length > MostIndicators)
            {
                Add(block, centre);
                continue;
            }

            for (int column = 0; column < block.Names.Length; column++)
            {
                int level = Array.IndexOf(block.ColumnOfLevel!, column);
                DesignPart[] parts =
                [
                    .. block.Parts.Select(part => part with { Values = Indicator(block.Codes, level, part.Values) }),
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
            combination[slope] -= intercept == column ? shift / scales[column] : 0;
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
        for (int s = 0; s < slots.Count; s++)
        {
            (int channel, Feature feature, int[] columns, bool isOffset) = slots[s];
            double loading = isOffset && !withOffsets ? 0 : channels[channel][predictor];
            if (feature.Codes is null && (loading *= isOffset ? 1 : coefficients[columns[0]]) != 0)
                AddFeature(feature, loading, result[..Rows]);
            for (int row = 0; feature.Codes is not null && loading != 0 && row < Rows; row++)
            {
                result[row] += columns[feature.Codes[row]] is >= 0 and var column
                    ? loading * feature.At(row) * coefficients[column]
                    : 0;
            }
        }
    }

    /// <summary>Every linear predictor of every row, indexed [predictor][row].</summary>
    public double[][] Predict(double[] coefficients)
    {
        var all = new double[Predictors][];
        for (int k = 0; k < all.Length; k++)
            Predict(coefficients, k, all[k] = new double[Rows]);
        return all;
    }

    /// <summary>Adds a multiple of one row of one predictor's design to a vector.</summary>
    public void AddRow(int row, int predictor, double factor, Span<double> sum)
    {
        foreach (Slot slot in slots)
        {
            if (slot.Coefficients[slot.Feature.LevelAt(row)] is int column and >= 0)
                sum[column] += factor * channels[slot.Channel][predictor] * slot.Feature.At(row);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddFeature(Feature feature, double factor, Span<double> result)
    {
        if (feature.Values is not null)
            Vectors.AddScaled(result, factor / feature.Scale, feature.Values, feature.Centre);
        for (int row = 0; feature.Values is null && row < result.Length; row++)
            result[row] += factor;
    }

    private void Add(DesignBlock block, bool centre)
    {
        int first = Size;
        bool isOffset = block.Names.Length == 0;
        bool simple = block.Parts.Length == 1 && block.Codes is null && !isOffset;
        double reach =
            isOffset ? 1
            : block.Parts.Max(part => Vectors.Longest(part.Loading)) is > 0 and var longest ? longest
            : 1;
        int[] channelOf =
        [
            .. block.Parts.Select(part => Channel([.. part.Loading.Select(loading => loading / reach)])),
        ];
        int intercept = centre && simple ? interceptOfChannel.GetValueOrDefault(channelOf[0], -1) : -1;

        // Lists that have their own coefficients for one covariate share its location.
        var key = (block.Parts.Length == 1 ? block.Parts[0].Values : (object)block, intercept >= 0);
        (double mean, double spread) =
            isOffset ? (0, 1)
            : locations.TryGetValue(key, out var known) ? known
            : locations[key] = Locate(block.Parts, centred: intercept >= 0);
        int[] coefficients = isOffset
            ? [-1]
            : block.ColumnOfLevel?.Select(column => column < 0 ? -1 : first + column).ToArray() ?? [first];
        for (int i = 0; i < block.Parts.Length; i++)
        {
            slots.Add(
                new Slot(
                    channelOf[i],
                    new Feature(block.Parts[i].Values, mean, spread, block.Codes, coefficients.Length),
                    coefficients,
                    isOffset
                )
            );
        }
        names.AddRange(block.Names);
        scales.AddRange(block.Names.Select(_ => spread * reach));
        blockOfColumn.AddRange(block.Names.Select(_ => block));
        if (mean != 0)
            centrings.Add((intercept, first, mean / spread));
        if (simple && block.Parts[0].Values is null)
            interceptOfChannel.TryAdd(channelOf[0], first);
    }

    private int Channel(double[] loading)
    {
        int found = channels.FindIndex(channel => channel.AsSpan().SequenceEqual(loading));
        if (found < 0)
            channels.Add(loading);
        return found < 0 ? channels.Count - 1 : found;
    }

    // The centre and scale only condition the arithmetic, so a sample of the rows will do.
    // Indicators keep their scale: a step in their coefficient is then a step in the predictor, however rare they are.
    private (double Centre, double Scale) Locate(DesignPart[] parts, bool centred)
    {
        double[][] columns = [.. parts.Select(part => part.Values).OfType<double[]>()];
        for (int stride = Math.Max(1, Rows / SampleSize) | 1; columns.Length > 0; stride = 1)
        {
            double origin = centred ? columns[0][0] : 0;
            double sum = 0;
            double longest = 0;
            double squares = 0;
            double count = 0;
            bool binary = true;
            foreach (double[] values in columns)
            {
                for (int row = 0; row < Rows; row += stride, count++)
                {
                    sum += values[row] - origin;
                    longest = Math.Max(longest, Math.Abs(values[row] - origin));
                    binary &= values[row] is 0 or 1;
                }
            }

            if (longest == 0 && stride > 1)
                continue;
            if (binary || longest == 0)
                return (binary ? 0 : origin, 1);
            double mean = centred ? origin + (sum / count) : 0;
            foreach (double[] values in columns)
            {
                for (int row = 0; row < Rows; row += stride)
                    squares += (values[row] - mean) / longest * ((values[row] - mean) / longest);
            }

            return (mean, longest * Math.Sqrt(squares / count));
        }

        return (0, 1);
    }

    private double[] Indicator(int[] codes, int level, double[]? values)
    {
        if (!indicators.TryGetValue((codes, level, values), out double[]? column))
        {
            column = indicators[(codes, level, values)] = new double[Rows];
            for (int row = 0; row < Rows; row++)
                column[row] = codes[row] == level ? values?[row] ?? 1 : 0;
        }

        return column;
    }
}
