namespace CaptureRecapture.Benchmarks;

/// <summary>Another program that does a workload's job, perhaps on fewer rows.</summary>
/// <param name="Workload">Our workload.</param>
/// <param name="Job">The job's name in the peer's script.</param>
/// <param name="Data">Makes the peer's data.</param>
/// <param name="Model">Our model of the same data, whose answer the peer must give.</param>
/// <param name="Scale">How many times the peer's job our workload is.</param>
internal sealed record Peer(
    string Workload,
    string Job,
    Func<CaptureData> Data,
    PopulationModel Model,
    double Scale = 1
)
{
    private const int Million = Workloads.Million;
    private const int ProbeRows = 20_000;

    // The peer's total must agree with ours to this share.
    private const double Agreement = 1e-4;

    public static Peer[] All { get; } =
    [
        new("two-lists", "vgam", () => Synthetic.Records(Million, 2, 9), Workloads.Alho(9)),
        new("two-lists", "numpy", () => Synthetic.Records(Million, 2, 9), Workloads.Alho(9)),
        new("five-lists", "vgam", () => Synthetic.Records(Million / 5, 5, 9), Workloads.Alho(9), 5),
        new("occasions", "vgam-shared", () => Synthetic.Records(Million / 10, 19, 9), Workloads.SharedSlopes),
        new(
            "logistic",
            "scikit-learn",
            () => Synthetic.Records(Million, 2, 9, allInFirstList: true),
            Workloads.Logistic
        ),
        new("logistic", "glm.fit", () => Synthetic.Records(Million, 2, 9, allInFirstList: true), Workloads.Logistic),
        new("bootstrap", "vgam", () => Synthetic.Records(750, 2, 5), Workloads.Alho(5), 1000),
        new(
            "one-list",
            "vgam-pospoisson",
            () => Synthetic.Repeats(Million, 9),
            Workloads.OneList(OneListEstimator.Poisson)
        ),
        new("all-models", "glm.fit-loop", Synthetic.FiveLists, new AllModelsSearch()),
    ];

    // Debian's OpenBLAS does not recognise every new processor, so its kernels are tried by name too.
    private static IEnumerable<Blas> BlasSettings =>
        new[] { null, "Haswell", "SkylakeX" }.SelectMany(kernel =>
            new[] { new Blas(kernel, 1), new Blas(kernel, Environment.ProcessorCount) }
        );

    /// <summary>
    /// What times the peer's job in seconds, with the BLAS setting that was fastest in a trial. That gives null if the
    /// peer is not installed.
    /// </summary>
    public Func<double?> Timer()
    {
        CaptureData data = Data();
        string file = Path.Combine(Workloads.Scratch, $"{Job}.bin");
        Synthetic.Export(data, file);

        // VGAM is too slow to try every setting on all the rows.
        int probe = Job.StartsWith("vgam", StringComparison.Ordinal)
            ? Math.Min(data.RowCount, 2 * ProbeRows / data.Lists.Count)
            : data.RowCount;
        Blas blas = BlasSettings.MinBy(setting => Run(file, data, probe, setting)?[0] ?? double.PositiveInfinity)!;
        double ours = Model.Fit(data).Estimate.Total;
        return () =>
        {
            if (Run(file, data, data.RowCount, blas) is not [double seconds, double answer])
                return null;
            if (!(Math.Abs((answer / ours) - 1) < Agreement))
                throw new InvalidOperationException($"On {Workload}, {Job} gives {answer} and we give {ours}.");
            return seconds;
        };
    }

    // The seconds and the total, on the first rows of the data.
    private double[]? Run(string file, CaptureData data, int rows, Blas blas)
    {
        string name = Job switch
        {
            "scikit-learn" => "peers.py",
            "numpy" => "newton.py",
            _ => "peers.R",
        };
        bool isPython = name.EndsWith(".py", StringComparison.Ordinal);
        string program = isPython ? Environment.GetEnvironmentVariable("PEER_PYTHON") ?? "/usr/bin/python3" : "Rscript";
        string script = Path.Combine(Synthetic.Root, "benchmarks", "peers", name);
        string? line = Shell.Run(
            program,
            [script, Job, file, data.RowCount, data.Lists.Count, rows],
            ("OPENBLAS_CORETYPE", blas.Kernel),
            ("OPENBLAS_L2_SIZE", null),
            ("OPENBLAS_NUM_THREADS", $"{blas.Threads}")
        );
        return line is null ? null : Shell.Numbers(line);
    }

    private sealed record Blas(string? Kernel, int Threads);
}
