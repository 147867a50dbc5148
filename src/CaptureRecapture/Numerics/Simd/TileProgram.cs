namespace CaptureRecapture;

/// <summary>Where the sums over rows of weight·a·b are found among a pass's results, for each pair of levels.</summary>
internal readonly record struct SumAddress(int Offset, int StrideA, int StrideB, bool SameCodes)
{
    /// <summary>The position, or −1 for two levels of one factor, which never meet.</summary>
    public int At(int levelA, int levelB) =>
        SameCodes && levelA != levelB ? -1 : Offset + (levelA * StrideA) + (levelB * StrideB);
}

/// <summary>target = Σ factors·sources, less left·right if those are columns.</summary>
internal sealed record Combination(int Target, int[] Sources, double[] Factors, int Left = -1, int Right = -1);

/// <summary>The sums of weight·a·b within each level, or pair of levels.</summary>
internal sealed record GroupedSum(int Weight, int A, int B, int[] CodesA, int[]? CodesB, SumAddress Address);

/// <summary>
/// What a pass over the rows computes. Scores, information, totals and their gradients are all sums of
/// weight·feature·feature: callers ask for the ones they need, and this arranges them for the vector loops. Once sealed
/// it is shared between threads.
/// </summary>
internal sealed class TileProgram
{
    private readonly Dictionary<Feature, int> features = new() { [Feature.One] = 0 };
    private readonly Dictionary<(int First, int Channel), int> channelSums = [];

    // The position among the results of each sum that has no codes.
    private readonly Dictionary<(int Weight, int A, int B), int> dense = [];
    private readonly List<Combination> combinations = [];
    private readonly List<GroupedSum> grouped = [];

    public TileProgram(Design design, RowKernel kernel, int responses)
    {
        Design = design;
        Kernel = kernel;
        Layout = new TileLayout(design.Predictors, responses);
        Columns = Layout.Crossed(kernel.CrossedCount);
        SlotColumns = [.. design.Slots.Select(slot => Column(slot.Feature))];

        int[][] channelsOfPredictor = [.. Enumerable.Range(0, design.Predictors).Select(ChannelsOf)];
        ChannelColumns = [.. design.Channels.Select(loading => ChannelColumn(loading, channelsOfPredictor))];
        PredictorSums = [.. channelsOfPredictor.Select(PredictorSum).Where(sum => !sum.Sources.Contains(sum.Target))];
    }

    public Design Design { get; }

    public RowKernel Kernel { get; }

    public TileLayout Layout { get; }

    /// <summary>The number of columns in a tile.</summary>
    public int Columns { get; private set; }

    /// <summary>The number of results.</summary>
    public int Sums { get; private set; }

    /// <summary>The column that holds each slot's feature.</summary>
    public int[] SlotColumns { get; }

    /// <summary>The column that holds each channel's sum of coefficients times features.</summary>
    public int[] ChannelColumns { get; }

    /// <summary>How the predictors are made from the channels.</summary>
    public Combination[] PredictorSums { get; }

    /// <summary>The features to gather into each tile.</summary>
    public (Feature Feature, int Column)[] Features { get; private set; } = [];

    /// <summary>The columns to make from the kernel's output, before the sums are taken.</summary>
    public Combination[] Combinations { get; private set; } = [];

    public GroupedSum[] Grouped { get; private set; } = [];

    public DenseSums[] Dense { get; private set; } = [];

    /// <summary>
    /// The column that holds a channel's share of the per-predictor columns starting at <paramref name="first"/>.
    /// </summary>
    public int ChannelSum(int first, int channel) => ChannelSum(first, channel, Design.Predictors);

    /// <summary>The column that holds the curvature between two channels, or −1 if there is none.</summary>
    public int ChannelCurvature(int c, int d)
    {
        double[] first = Design.Channels[c];
        double[] second = Design.Channels[d];
        List<(int Column, double Factor)> parts = [];
        foreach (int a in Entered(first))
        {
            if (second[a] != 0)
                parts.Add((Layout.Curvature(a), first[a] * second[a]));
            foreach (int b in Kernel.CrossedCount == 0 ? [] : Entered(second))
            {
                int pair = Kernel.Crossed(a, b);
                if (pair >= 0)
                    parts.Add((Layout.Crossed(pair), first[a] * second[b]));
            }
        }

        int left = ChannelSum(Layout.Left(0), c, Kernel.Coupled);
        int right = ChannelSum(Layout.Right(0), d, Kernel.Coupled);
        return Combine([.. parts], right < 0 ? -1 : left, right);
    }

    /// <summary>Asks for the sum over rows of weight·a·b.</summary>
    public SumAddress Request(int weight, Feature a, Feature b)
    {
        int first = Column(a);
        int second = Column(b);
        if (a.Codes is null && b.Codes is null)
        {
            var key = (weight, Math.Min(first, second), Math.Max(first, second));
            if (!dense.TryGetValue(key, out int position))
            {
                position = Sums++;
                dense[key] = position;
            }

            return new SumAddress(position, 0, 0, SameCodes: false);
        }

        bool same = a.Codes == b.Codes;
        bool crossed = !same && a.Codes is not null && b.Codes is not null;
        int strideA = crossed ? b.Levels : 1;
        int strideB = same ? 0 : 1;
        var address = new SumAddress(Sums, strideA, strideB, same);
        grouped.Add(new GroupedSum(weight, first, second, a.Codes ?? b.Codes!, crossed ? b.Codes : null, address));
        Sums = checked(Sums + (same ? a.Levels : a.Levels * b.Levels));
        return address;
    }

    /// <summary>Ends the requests.</summary>
    public void Seal()
    {
        Features = [.. features.Where(pair => pair.Value != 0).Select(pair => (pair.Key, pair.Value))];
        Combinations = [.. combinations];
        Grouped = [.. grouped];
        Dense = DenseSums.Arrange(dense);
    }

    private static int[] Entered(double[] loading) => Vectors.Positions(loading.Length, k => loading[k] != 0);

    private int[] ChannelsOf(int predictor) =>
        [.. Enumerable.Range(0, Design.Channels.Count).Where(c => Design.Channels[c][predictor] != 0)];

    // A channel that alone makes up one predictor is computed in that predictor's column. Any other gets a new column.
    private int ChannelColumn(double[] loading, int[][] channelsOfPredictor)
    {
        int predictor = Array.IndexOf(loading, 1);
        bool feedsOnlyIt = predictor >= 0 && loading.Count(value => value != 0) == 1;
        return feedsOnlyIt && channelsOfPredictor[predictor].Length == 1 ? Layout.Predictor(predictor) : Columns++;
    }

    private Combination PredictorSum(int[] channels, int predictor)
    {
        double[] loadings = Array.ConvertAll(channels, c => Design.Channels[c][predictor]);
        return new Combination(Layout.Predictor(predictor), Vectors.Pick(ChannelColumns, channels), loadings);
    }

    private int ChannelSum(int first, int channel, int predictors)
    {
        if (!channelSums.TryGetValue((first, channel), out int column))
        {
            double[] loading = Design.Channels[channel][..predictors];
            column = Combine(Array.ConvertAll(Entered(loading), k => (first + k, loading[k])), -1, -1);
            channelSums[(first, channel)] = column;
        }

        return column;
    }

    // The column of Σ factor·column, less left·right: −1 if that is zero, and an existing column if one will do.
    private int Combine((int Column, double Factor)[] parts, int left, int right)
    {
        if (left < 0 && parts.Length == 0)
            return -1;
        if (left < 0 && parts is [(int only, 1)])
            return only;

        int[] sources = Array.ConvertAll(parts, part => part.Column);
        double[] factors = Array.ConvertAll(parts, part => part.Factor);
        combinations.Add(new Combination(Columns, sources, factors, left, right));
        return Columns++;
    }

    private int Column(Feature feature)
    {
        if (!features.TryGetValue(feature.Dense, out int column))
        {
            column = Columns++;
            features[feature.Dense] = column;
        }

        return column;
    }
}
