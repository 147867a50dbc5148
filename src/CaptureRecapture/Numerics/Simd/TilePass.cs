using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// A workspace that runs a program over all rows. The rows are cut into chunks by their number alone and the chunks'
/// sums are added in order, so the bits do not depend on the threads.
/// </summary>
internal sealed class TilePass
{
    // A smaller chunk is not worth a thread's waking.
    private const int LeastChunkRows = 8192;
    private const int MostChunks = 128;

    // Each chunk has its own copy of the sums, so a model with many gets fewer chunks.
    private const int MostPartialSums = 4_000_000;

    private readonly TileProgram program;
    private readonly double[][] partial;
    private readonly int chunkRows;
    private TileWorker?[] workers = new TileWorker?[1];

    public TilePass(TileProgram program)
    {
        this.program = program;
        int rows = program.Design.Rows;
        int tileRows = TileWorker.RowsFor(program);
        int affordable = Math.Clamp(MostPartialSums / Math.Max(1, program.Sums), 2, MostChunks);
        int chunks = Math.Clamp(rows / LeastChunkRows, 1, affordable);
        chunkRows = ((rows / chunks / tileRows) + 1) * tileRows;
        partial = new double[Math.Max(1, (rows + chunkRows - 1) / chunkRows)][];
        for (int chunk = 0; chunk < partial.Length; chunk++)
            partial[chunk] = new double[program.Sums];
    }

    public int? Threads { get; set; }

    /// <summary>The vector width in bits.</summary>
    public int Width { get; set; } = LaneMath.NativeWidth;

    /// <summary>Above 1, only one tile in this many is read.</summary>
    public int Thinning { get; set; } = 1;

    /// <summary>About the share of the rows that that leaves.</summary>
    public double ShareRead
    {
        get
        {
            int tiles = chunkRows / TileWorker.RowsFor(program);
            return Math.Ceiling((double)tiles / Thinning) / tiles;
        }
    }

    public CancellationToken CancellationToken { get; set; }

    /// <summary>The program's sums, in an array that the next run overwrites.</summary>
    [MethodImpl(Jit.Hot)]
    public double[] Run(double[] coefficients, Response[] responses, bool needValue)
    {
        if (partial.Length > 1 && Workers.Available(Threads) > 1)
        {
            RunInParallel(coefficients, responses, needValue);
        }
        else
        {
            for (int chunk = 0; chunk < partial.Length; chunk++)
                RunChunk(0, chunk, coefficients, responses, needValue);
        }

        for (int chunk = 1; chunk < partial.Length; chunk++)
            Vectors.AddScaled(partial[0], 1, partial[chunk]);
        return partial[0];
    }

    // Apart from Run, so that the serial path does not allocate this closure.
    private void RunInParallel(double[] coefficients, Response[] responses, bool needValue)
    {
        Array.Resize(ref workers, Workers.Available(Threads));
        Workers.For(
            partial.Length,
            Threads,
            worker => chunk => RunChunk(worker, chunk, coefficients, responses, needValue),
            null,
            CancellationToken
        );
    }

    [MethodImpl(Jit.Hot)]
    private void RunChunk(int index, int chunk, double[] coefficients, Response[] responses, bool needValue)
    {
        CancellationToken.ThrowIfCancellationRequested();
        workers[index] ??= new TileWorker(program);
        TileWorker worker = workers[index]!;
        int start = chunk * chunkRows;
        int end = Math.Min(program.Design.Rows, start + chunkRows);
        if (Width == 512)
            worker.Run<Lanes512>(coefficients, responses, needValue, start, end, Thinning, partial[chunk]);
        else if (Width == 256)
            worker.Run<Lanes256>(coefficients, responses, needValue, start, end, Thinning, partial[chunk]);
        else
            worker.Run<Lanes128>(coefficients, responses, needValue, start, end, Thinning, partial[chunk]);
    }
}
