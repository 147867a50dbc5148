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
    private List<Slot> slots = [];
    private readonly List<string> names = [];
    private readonly List<double> scales = [];
    private readonly List<DesignBlock> blockOfColumn = [];

    private readonly List<Ingredient[]> recipes = [];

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

        Recipes = new ColumnRecipes([.. recipes]);
    }

    /// <summary>The same model, with some columns replaced by what the earlier ones leave of them.</summary>
    public Design(Design original, IReadOnlyDictionary<int, Remainder> remainders)
    {
        Rows = original.Rows;
        Predictors = original.Predictors;
        names = original.names;
        scales = original.scales;
        blockOfColumn = original.blockOfColumn;
        foreach (Slot slot in original.slots)
        {
            int[] kept = Array.ConvertAll(slot.Coefficients, column => remainders.ContainsKey(column) ? -1 : column);
            if (slot.IsOffset || kept.Any(column => column >= 0))
                slots.Add(slot with { Channel = Channel(original.channels[slot.Channel], 1), Coefficients = kept });
        }

        recipes = [.. original.recipes];
        foreach ((int column, Remainder remainder) in remainders)
        {
            recipes[column] = remainder.Recipe;
            foreach (DesignPart part in remainder.Parts)
                slots.Add(new Slot(Channel(part.Loading, 1), new Feature(part.Values), [column], IsOffset: false));
        }

        Recipes = new ColumnRecipes([.. recipes]);
    }

    public int Rows { get; private set; }

    public int Predictors { get; }

    public int Size => names.Count;

    public IReadOnlyList<string> Names => names;

    /// <summary>What each column was divided by, before any was replaced.</summary>
    public IReadOnlyList<double> Scales => scales;

    public IReadOnlyList<DesignBlock> BlockOfColumn => blockOfColumn;

    /// <summary>Each channel's loading on each predictor.</summary>
    public IReadOnlyList<double[]> Channels => channels;

    public IReadOnlyList<Slot> Slots => slots;

    public ColumnRecipes Recipes { get; }

    /// <summary>
    /// The same columns for some rows, which may repeat, so that the same coefficients apply. It is for the solver
    /// alone: its blocks still hold the old rows.
    /// </summary>
    public Design Pick(int[] rows)
    {
        // Slots that share an array must still do so, or the pass would read it twice.
        Dictionary<object, object> picked = [];
        T[]? Of<T>(T[]? values)
        {
            if (values is not null && !picked.ContainsKey(values))
                picked[values] = Vectors.Pick(values, rows);
            return values is null ? null : (T[])picked[values];
        }

        Feature OfFeature(Feature feature) => feature with { Values = Of(feature.Values), Codes = Of(feature.Codes) };

        var copy = (Design)MemberwiseClone();
        copy.Rows = rows.Length;
        copy.slots = slots.ConvertAll(slot => slot with { Feature = OfFeature(slot.Feature) });
        return copy;
    }

    /// <summary>
    /// A column's numbers in one predictor, as the user gave them. Null if it does not enter that predictor.
    /// </summary>
    public double[]? UserColumn(int column, int predictor)
    {
        DesignBlock block = blockOfColumn[column];
        int inBlock = column - blockOfColumn.FindIndex(other => ReferenceEquals(other, block));
        return block.Numbers(inBlock, predictor, Rows);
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

    /// <summary>Every linear predictor of one row.</summary>
    [MethodImpl(Jit.Hot)]
    public void PredictRow(double[] coefficients, int row, Span<double> result)
    {
        result.Clear();
        foreach (Slot slot in slots)
        {
            int column = slot.Coefficients[slot.Feature.LevelAt(row)];
            if (slot.IsOffset)
                Vectors.AddScaled(result, slot.Feature.At(row), channels[slot.Channel]);
            else if (column >= 0)
                Vectors.AddScaled(result, coefficients[column] * slot.Feature.At(row), channels[slot.Channel]);
        }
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
        for (int column = first; column < Size; column++)
        {
            var scaled = new Ingredient(column, 1 / scales[column]);
            recipes.Add(mean == 0 ? [scaled] : [scaled, new Ingredient(intercept, -mean / spread / scales[intercept])]);
        }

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
        if (block.IsStandardised)
            return Location.Unchanged;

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
