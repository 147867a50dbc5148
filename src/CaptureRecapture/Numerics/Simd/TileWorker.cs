using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>One thread's tile, and the steps that it takes over each run of rows.</summary>
internal sealed unsafe class TileWorker
{
    // Four of the widest vectors, which is what the unrolled loops take at a time.
    private const int Granule = 32;

    // So few rows stay in the cache between passes.
    private const int CachedRows = 4096;

    // The doubles that the first- and second-level caches of most processors hold.
    private const int FirstCacheDoubles = 4096;
    private const int SecondCacheDoubles = 32_768;
    private const int MostTileRows = 192;

    // The doubles in a cache line, which is also the widest vector.
    private const int Line = 8;

    // After the tile's own columns, the dot products keep their three products.
    private const int ProductColumns = 3;

    private readonly TileProgram program;
    private readonly int tileRows;
    private readonly int stride;

    // The tile, the products, and then a vector for each running sum.
    private readonly double[] memory;

    // Each channel as a combination of its slots that have no codes, and those slots.
    private readonly Combination[] channels;
    private readonly int[][] denseSlots;
    private readonly int[] codedSlots;
    private readonly Slot[] slots;

    // An address to prefetch for each block of dot products.
    private readonly nint[] upcoming;

    public TileWorker(TileProgram program)
    {
        this.program = program;
        slots = [.. program.Design.Slots];
        tileRows = RowsFor(program);

        // The extra cache line keeps the columns from competing for the same cache sets.
        stride = tileRows + Line;
        int runningSums = program.Dense.Sum(sums => sums.Results.Length);
        int length = ((program.Columns + ProductColumns) * stride) + (Line * runningSums);

        // One more line lets the origin be aligned.
        memory = GC.AllocateArray<double>(length + Line, pinned: true);
        new Span<double>(Origin, tileRows).Fill(1);

        upcoming = new nint[Math.Max(1, program.Dense.Sum(sums => (sums.Partners.Length + 3) / 4))];
        Array.Fill(upcoming, (nint)Origin);

        int[] all = [.. Enumerable.Range(0, slots.Length)];
        codedSlots = Array.FindAll(all, s => slots[s].Feature.Codes is not null);
        denseSlots = new int[program.ChannelColumns.Length][];
        channels = new Combination[program.ChannelColumns.Length];
        for (int c = 0; c < channels.Length; c++)
        {
            denseSlots[c] = Array.FindAll(all, s => slots[s].Channel == c && slots[s].Feature.Codes is null);
            int[] sources = Vectors.Pick(program.SlotColumns, denseSlots[c]);
            channels[c] = new Combination(program.ChannelColumns[c], sources, new double[sources.Length]);
        }
    }

    // The first address in the memory that is a multiple of 64 bytes.
    private double* Origin => (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + 63) & ~63);

    /// <summary>As many rows as keep the features in the first-level cache, and the whole tile in the second.</summary>
    public static int RowsFor(TileProgram program)
    {
        int fitting = Math.Min(FirstCacheDoubles / (program.Features.Length + 1), SecondCacheDoubles / program.Columns);
        return Math.Clamp(fitting / Granule * Granule, Granule, MostTileRows);
    }

    /// <summary>
    /// Sums over rows from <paramref name="start"/> to <paramref name="end"/>, taking one tile in every
    /// <paramref name="thinning"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Run<T>(
        double[] coefficients,
        Response[] responses,
        bool needValue,
        int start,
        int end,
        int thinning,
        double[] results
    )
        where T : struct, ILanes<T>
    {
        LoadCoefficients(coefficients);
        Array.Clear(results);
        double* origin = Origin;
        double* running = origin + ((program.Columns + ProductColumns) * stride);

        // A light pass has too few blocks of sums to fetch the next tile during, so it does that as it gathers.
        bool isLight = upcoming.Length <= program.Features.Length && program.Design.Rows > CachedRows;
        nint ahead = isLight ? tileRows * thinning : 0;
        for (; start < end; start += tileRows * thinning)
        {
            int count = Math.Min(tileRows, end - start);
            int rows = (count + Granule - 1) / Granule * Granule;
            var tile = new Tile(origin, stride, rows, program.Layout, needValue);

            // Gather the rows.
            foreach ((Feature feature, int column) in program.Features)
                TileLoops<T>.Gather(feature, start, count, rows, tile[column], ahead);
            for (int r = 0; r < responses.Length; r++)
                TileLoops<T>.Gather(responses[r], start, count, rows, tile.Response(r), ahead);

            // Form the linear predictors.
            foreach (Combination sum in channels)
                TileLoops<T>.Combine(tile, sum);
            foreach (int slot in codedSlots)
                AddLevelEffects(tile, slot, coefficients, start, count);
            foreach (Combination sum in program.PredictorSums)
                TileLoops<T>.Combine(tile, sum);

            program.Kernel.Evaluate<T>(tile);

            // Add the kernel's output to the sums.
            foreach (Combination sum in program.Combinations)
                TileLoops<T>.Combine(tile, sum);
            fixed (nint* addresses = Upcoming(responses, start + (tileRows * thinning), end))
                DotProducts<T>.Accumulate(tile, program.Dense, tile[program.Columns], running, (double**)addresses);
            foreach (GroupedSum sum in program.Grouped)
                AddByLevel(tile, sum, start, count, results);
        }

        DotProducts<T>.Reduce(program.Dense, running, results);
        GC.KeepAlive(memory);
    }

    [MethodImpl(Jit.Hot)]
    private static void AddByLevel(in Tile tile, GroupedSum sum, int start, int count, double[] results)
    {
        double* weight = tile[sum.Weight];
        double* a = tile[sum.A];
        double* b = tile[sum.B];
        fixed (double* target = &results[sum.Address.Offset])
        fixed (int* first = &sum.CodesA[start])
        fixed (int* second = sum.CodesB)
        {
            int strideA = sum.Address.StrideA;
            for (nint i = 0; i < count; i++)
            {
                int level = second is null ? first[i] : (first[i] * strideA) + second[start + i];
                target[level] += weight[i] * a[i] * b[i];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void LoadCoefficients(double[] coefficients)
    {
        for (int c = 0; c < channels.Length; c++)
        {
            for (int j = 0; j < denseSlots[c].Length; j++)
            {
                Slot slot = slots[denseSlots[c][j]];
                channels[c].Factors[j] = slot.IsOffset ? 1 : coefficients[slot.Coefficients[0]];
            }
        }
    }

    // Spreads the next tile's columns evenly over the blocks of sums. The addresses are only hints, so the arrays need
    // not be pinned.
    [MethodImpl(Jit.Hot)]
    private nint[] Upcoming(Response[] responses, int next, int end)
    {
        if (next >= end || program.Design.Rows <= CachedRows)
            return upcoming;

        // A stream for each feature, and one for the histories.
        (Feature Feature, int)[] features = program.Features;
        int streams = Math.Min(features.Length + 1, upcoming.Length);
        for (int j = 0; j < streams; j++)
        {
            void* address = Origin;
            if (j < features.Length)
                address = Unsafe.AsPointer(ref features[j].Feature.Values![next]);
            else if (responses[^1].Bits is { } bits)
                address = Unsafe.AsPointer(ref bits[next]);
            upcoming[j * upcoming.Length / streams] = (nint)address;
        }

        return upcoming;
    }

    [MethodImpl(Jit.Hot)]
    private void AddLevelEffects(in Tile tile, int index, double[] coefficients, int start, int count)
    {
        Slot slot = slots[index];
        int[] codes = slot.Feature.Codes!;
        int[] columns = slot.Coefficients;
        double* target = tile[program.ChannelColumns[slot.Channel]];
        double* values = tile[program.SlotColumns[index]];
        for (int i = 0; i < count; i++)
        {
            int column = columns[codes[start + i]];
            target[i] += column < 0 ? 0 : coefficients[column] * values[i];
        }
    }
}
