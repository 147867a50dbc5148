using CsCheck;

namespace CaptureRecapture.Tests;

public sealed class LongJobTests : IDisposable
{
    private const string Farms = "huggins @farms.csv --lists jas,census --per-list x2";
    private const string BySex = "@three-lists-by-sex-and-age.csv --lists police,clinic,shelter --count count";

    private readonly Scratch scratch = new();

    private string State => scratch["state"];

    private string[] Pieces =>
        Directory.GetFiles(Path.Combine(State, "pieces"), "*", SearchOption.AllDirectories).Order().ToArray();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"{Farms} --replicates 60 --by stratum --sum acres", 3)]
    [InlineData($"{Farms} --replicates 40 --interval bca --bootstrap semiparametric", 2)]
    [InlineData($"{Farms} --replicates 30 --interval double --inner-replicates 5", 4)]
    [InlineData($"{Farms} --replicates 30 --interval studentized", 40)]
    [InlineData($"loglinear {BySex} --replicates 50", 3)]
    [InlineData($"loglinear {BySex} --model independence --stratify sex --replicates 50", 5)]
    [InlineData($"sensitivity {BySex} --xi 1,2 --replicates 20", 2)]
    [InlineData($"bayes {BySex} --model graphs --stratify sex,age", 3)]
    [InlineData($"bayes {BySex} --classes 2 --effective-draws 400 --stratify sex --by age", 3)]
    [InlineData($"estimate {BySex} --stratify sex --no-alternatives", 2)]
    public void ShardsDoAllTheWorkAndGiveTheResultOfASingleRun(string command, int shards)
    {
        Caprec single = Caprec.Run($"{command} --json");
        for (int index = 0; index < shards; index++)
        {
            Caprec shard = Caprec.Run($"{command} --json --state {State} --shard {index}/{shards}");
            (shard.ExitCode, shard.Output).Should().Be((0, ""), shard.Error);
        }
        Dictionary<string, DateTime> kept = Pieces.ToDictionary(path => path, File.GetLastWriteTimeUtc);

        Caprec joined = Caprec.Run($"{command} --json --state {State} --threads 1");

        single.ExitCode.Should().Be(0, single.Error);
        joined.Should().Be(single);
        Pieces.ToDictionary(path => path, File.GetLastWriteTimeUtc).Should().Equal(kept).And.NotBeEmpty();
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void StrataWithinImputationsAreKeptOneByOne(int shards)
    {
        CaptureData data = Examples.Simulated(1, 300, 3).With("g", row => row % 9 == 0 ? double.NaN : row % 2);
        var model = new MultipleImputation(new StratifiedModel(new RecommendedModel(), "g")) { Imputations = 3 };
        var analysis = new Analysis(model) { StateDirectory = State };

        int[] pieces = [.. Enumerable.Range(0, shards).Select(i => analysis.RunShard(data, new Shard(i, shards)))];

        // Each imputation has two strata, and is a piece itself once somebody has them both.
        pieces.Should().OnlyContain(count => count > 0 && count <= 6);
        Pieces.Should().HaveCount(shards == 2 ? 9 : 6);
        analysis.Run(data).ToJson().Should().Be(new Analysis(model).Run(data).ToJson());
        Pieces.Should().HaveCount(9);
    }

    [Theory]
    [InlineData("huggins --per-list x --by h --sum x --odds-ratios --covariance")]
    [InlineData("huggins --per-list x --stratify g --by h")]
    [InlineData("huggins --per-list x --stratify g --replicates 6")]
    [InlineData("huggins --per-list x*h --stratify h,g")]
    [InlineData("loglinear --select forward-bic --covariates g --by g")]
    [InlineData("classic --estimator chao --stratify g")]
    [InlineData("estimate --formula x --by g")]
    [InlineData("bayes --model graphs --stratify g")]
    [InlineData("bayes --classes 2 --effective-draws 400 --stratify g")]
    [InlineData("sensitivity --xi 1,2 --stratify g")]
    public void KeptImputationsGiveTheResultOfASingleRun(string options)
    {
        ResultFile.WriteData(scratch["blanks.csv"], WithBlanks());
        string command = $"{options} {scratch["blanks.csv"]} --lists L0,L1,L2 --impute 3";
        Caprec.Run($"{command} --state {State} --shard 0/2").ExitCode.Should().Be(0);
        Caprec.Run($"{command} --state {State} --shard 1/2").ExitCode.Should().Be(0);

        Caprec.Run($"{command} --state {State} --json").Should().Be(Caprec.Run($"{command} --json"));
        Caprec.Run($"{command} --state {State}").Should().Be(Caprec.Run(command));
    }

    [Fact]
    public void OnlyTheFirstOfTheKeptImputationsIsMadeAgain()
    {
        CaptureData data = WithBlanks();
        var model = new CountingModel(_ => { }, HugginsModel.PerList("x"));
        Analysis Of(IPopulationModel inner) =>
            new(new MultipleImputation(inner) { Imputations = 5 })
            {
                By = "h",
                Sums = ["x"],
                StateDirectory = State,
            };
        Of(model).RunShard(data, new Shard(0, 2));
        Of(model).RunShard(data, new Shard(1, 2));

        AnalysisResult result = Of(model).Run(data);
        _ = result.ToJson() + result.ToSummary();

        // Each of the three runs also fits a user's model once, to see that it is the same.
        model.Fits.Should().Be(5 + 1 + 3);
        ((PooledFit)result.Fit).Fits[4].Data.GetCovariate("x").MissingCount.Should().Be(0);
        model.Fits.Should().Be(10);
        var changed = new CountingModel(_ => { }, HugginsModel.PerList("1"));
        PooledFit alone = new MultipleImputation(changed) { Imputations = 5, Auxiliary = ["x", "h"] }.Fit(data);
        Of(changed).Run(data).Fit.Estimate.Total.Should().Be(alone.Estimate.Total);
    }

    [Fact]
    public void ADefinitionThatDiffersOnlyWhereValuesAreImputedIsAnotherJob()
    {
        ResultFile.WriteData(scratch["blanks.csv"], WithBlanks());
        string command = $"huggins {scratch["blanks.csv"]} --lists L0,L1,L2 --per-list x+w --impute 2 --state {State}";
        Caprec.Run($"{command} --define w=ifelse(x>99,1,x*z)").ExitCode.Should().Be(0);

        Caprec.Run($"{command} --define w=ifelse(x>99,2,x*z)").ShouldRefuse("its set of new columns is*x>99,1");
    }

    [Fact]
    public void LabelsThatAreSpelledOtherwiseAreOtherData()
    {
        string command = $"classic - --lists a,b --by g --replicates 5 --state {State}";
        const string Rows = "a,b,g\n1,1,1.5\n1,0,1.5\n0,1,2.5\n1,1,2.5\n1,1,1.5";
        Caprec.Run(command, Rows).ExitCode.Should().Be(0);

        Caprec.Run(command, Rows + "0").ShouldRefuse("its data is");
    }

    [Fact]
    public void AJobThatKeptNothingLeavesItsDirectoryFree()
    {
        Caprec.Run($"{Farms}+nothing --replicates 10 --state {State}").ShouldRefuse("no variable");

        Caprec.Run($"{Farms} --replicates 10 --state {State}").ExitCode.Should().Be(0);
    }

    [Fact]
    public void AStateThatCannotBeWrittenIsNamed()
    {
        Directory.CreateDirectory(State);
        File.WriteAllText(Path.Combine(State, "pieces"), "");

        Caprec.Run($"{Farms} --replicates 10 --state {State}").ShouldRefuse("The state in*cannot be written");
    }

    [Fact]
    public void AStoppedJobDoesOnlyWhatIsLeft()
    {
        using var stop = new CancellationTokenSource();
        var model = new CountingModel(fits => (fits == 21 ? stop : null)?.Cancel());
        var bootstrap = new SemiparametricBootstrap { Replicates = 50, Threads = 1 };
        var analysis = new Analysis(model) { Bootstrap = bootstrap, StateDirectory = State };
        CaptureData data = Examples.TwoLists(30, 40, 50);

        Action first = () => analysis.Run(data, null, stop.Token);
        first.Should().Throw<OperationCanceledException>();
        string resumed = analysis.Run(data).ToJson();

        // Each run makes the fit itself, and no replicate is made twice.
        model.Fits.Should().Be(52);
        resumed
            .Should()
            .Be(
                new Analysis(model) { Bootstrap = bootstrap }
                    .Run(data)
                    .ToJson()
            );
    }

    [Fact]
    public void DamagedFilesAreDoneAgain()
    {
        string command = $"{Farms} --replicates 20 --json --state {State}";
        Caprec whole = Caprec.Run(command);
        string[] pieces = Pieces;
        byte[][] sound = Array.ConvertAll(pieces, File.ReadAllBytes);

        File.WriteAllBytes(pieces[0], sound[0][..^1]);
        File.WriteAllBytes(pieces[1], []);
        File.WriteAllBytes(pieces[2], sound[3]);
        File.WriteAllBytes(pieces[3], [.. sound[3][..^2], (byte)~sound[3][^2], sound[3][^1]]);
        File.Delete(pieces[4]);
        File.WriteAllText(Path.Combine(State, "caprec-state.json"), "{ \"form");

        Caprec.Run(command).Should().Be(whole);
        Array.ConvertAll(pieces, File.ReadAllBytes).Should().BeEquivalentTo(sound, all => all.WithStrictOrdering());
    }

    [Fact]
    public void SeveralRunsOfOneShareDoNoHarm()
    {
        string command = $"{Farms} --replicates 200 --json";

        Caprec[] runs =
        [
            .. Enumerable.Range(0, 4).AsParallel().Select(_ => Caprec.Run($"{command} --state {State} --shard 0/1")),
        ];

        runs.Should().OnlyContain(run => run.ExitCode == 0);
        Pieces.Should().HaveCount(200);
        Caprec.Run($"{command} --state {State}").Should().Be(Caprec.Run(command));
    }

    [Theory]
    [InlineData("--replicates 10 --seed 2", "its bootstrap is*seed 1*and this one's is*seed 2")]
    [InlineData("--replicates 11", "its bootstrap is*10 replicates")]
    [InlineData("--replicates 10 --by stratum", "its bootstrap is*by stratum")]
    [InlineData("--replicates 10 --prior-sd 2", "its model is")]
    [InlineData("--replicates 10 --where x2>-2", "its data is")]
    public void AnotherJobsStateIsRefused(string options, string message)
    {
        Caprec.Run($"{Farms} --replicates 10 --state {State}").ExitCode.Should().Be(0);

        Caprec.Run($"{Farms} {options} --state {State}").ShouldRefuse($"belongs to another job: {message}");
        Caprec.Run($"{Farms} --replicates 10 --level 0.8 --state {State}").ExitCode.Should().Be(0);
    }

    [Theory]
    [InlineData("\"format\": \"", "format")]
    [InlineData("\"version\": \"", "version")]
    public void AnotherVersionsStateIsRefused(string field, string name)
    {
        string command = $"{Farms} --replicates 10 --state {State}";
        string label = Path.Combine(State, "caprec-state.json");
        Caprec.Run(command);

        File.WriteAllText(label, File.ReadAllText(label).Replace(field, field + "9", StringComparison.Ordinal));

        Caprec.Run(command).ShouldRefuse($"its {name} is [9");
    }

    [Fact]
    public void OneChangedValueIsOtherData()
    {
        CaptureData data = Examples.Simulated(1, 50, 2);
        CaptureData[] others =
        [
            data,
            data.With("x", row => data.Numbers("x")[row] + (row == 49 ? 1e-12 : 0)),
            data.WithListCovariate(Covariate.FromNumbers("effort", [1, 2])),
            data.WithListCovariate(Covariate.FromNumbers("effort", [1, 3])),
            Examples.TwoLists(1, 2, 3),
            Examples.TwoLists(1, 3, 2),
        ];

        others.Select(Fingerprint.Of).Should().OnlyHaveUniqueItems();
        Fingerprint.Of(Examples.Simulated(1, 50, 2)).Should().Be(Fingerprint.Of(data));
    }

    [Fact]
    public void TheStateDoesNotGrowWithTheRecords()
    {
        long Bytes(int rows)
        {
            string folder = scratch[$"state{rows}"];
            var bootstrap = new ParametricBootstrap { Replicates = 5 };
            new Analysis(HugginsModel.PerList("x")) { Bootstrap = bootstrap, StateDirectory = folder }.Run(
                Examples.Simulated(1, rows, 2)
            );
            return Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Sum(path => new FileInfo(path).Length);
        }

        Bytes(20_000).Should().BeCloseTo(Bytes(200), 20);
    }

    [Fact]
    public void AStudyIsDividedAndResumed()
    {
        var model = new CountingModel(_ => { });
        StudyMethod[] methods =
        [
            new("own", model),
            new("bootstrap", HugginsModel.PerList("x")) { Bootstrap = new ParametricBootstrap { Replicates = 10 } },
        ];
        SimulationStudy Study(double intercept, string state) =>
            new(new LogisticGenerator(100, intercept), methods) { Runs = 30, StateDirectory = state };

        Study(0, State).RunShard(new Shard(1, 3)).Should().Be(10);

        // Each also fits a user's model to the first population, to see that it is the same.
        model.Fits.Should().Be(11);
        string joined = Study(0, State).Run().ToString();
        model.Fits.Should().Be(32);

        joined.Should().Be(Study(0, null).Run().ToString());
        Pieces.Should().HaveCount(30);
        Action other = () => Study(1e-9, State).Run();
        other.Should().Throw<ArgumentException>().WithMessage("*its generator is*");
        methods[0] = new("own", new CountingModel(_ => { }, HugginsModel.PerList("x")));
        Action changed = () => Study(0, State).Run();
        changed.Should().Throw<ArgumentException>().WithMessage("*its first run is*");
        Action stateless = () => Study(0, null).RunShard(new Shard(0, 2));
        stateless.Should().Throw<ArgumentException>().WithMessage("*SimulationStudy.StateDirectory*");
    }

    [Fact]
    public void EachItemOfNestedLoopsGoesToExactlyOneShard() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[30, 40], Gen.Int[1, 30])
            .Holds(200, sizes =>
            {
                (int outer, int inner, int count) = sizes;
                Shard[] shards = [.. Enumerable.Range(0, count).Select(index => new Shard(index, count))];
                bool Owns(Shard shard, int item) =>
                    shard.Within(item / inner, outer)?.Within(item % inner, inner) is not null;
                int[] items = [.. Enumerable.Range(0, outer * inner)];

                items.Select(item => shards.Count(shard => Owns(shard, item))).Should().AllBeEquivalentTo(1);
                shards.Select(shard => items.Count(item => Owns(shard, item))).Should().NotContain(0);
            });

    [Theory]
    [InlineData("0 0 3 4", "0/4")]
    [InlineData("4 1 4 4", "3/4")]
    [InlineData("15 5 25 3", "1/3")]
    [InlineData("7 7 7 1", "0/1")]
    [InlineData("2 1 7 3", "*unevenly spaced*")]
    [InlineData("x 1 7 3", "SLURM_ARRAY_TASK_ID is not set*")]
    public void SlurmsVariablesGiveTheShare(string values, string expected)
    {
        string[] names = ["ID", "MIN", "MAX", "COUNT"];
        var variables = names
            .Zip(values.Split(' '))
            .ToDictionary(pair => $"SLURM_ARRAY_TASK_{pair.First}", pair => pair.Second);
        string found = null;

        Exception error = Record.Exception(() => found = Shard.FromSlurm(variables.GetValueOrDefault).ToString());

        (found ?? error.Message).Should().Match(expected);
    }

    [Theory]
    [InlineData("--shard 0/2", "--shard needs --state")]
    [InlineData("--shard 2/2 --state s", "no shard 2 of 2: they are numbered from 0 to 1")]
    [InlineData("--shard 0/0 --state s", "at least one shard")]
    [InlineData("--shard half --state s", "two whole numbers such as 0/4")]
    [InlineData("--state @farms.csv", "is a file")]
    public void MistakesAreRefused(string options, string message) =>
        Caprec.Run($"{Farms} --replicates 10 {options}").ShouldRefuse(message);

    [Fact]
    public void AShardWithNothingToKeepSaysSo() =>
        Caprec.Run($"{Farms} --state {State} --shard 0/2").Error.Should().Contain("had nothing to keep");

    private static CaptureData WithBlanks()
    {
        CaptureData data = Examples.Simulated(1, 250, 3);
        return data.With("x", row => row % 7 == 0 ? double.NaN : data.Numbers("x")[row])
            .With("g", row => row % 9 == 0 ? double.NaN : row % 2);
    }

    private sealed class CountingModel(Action<int> counted, IPopulationModel inner = null) : IPopulationModel
    {
        private int fits;

        public int Fits => fits;

        public IPopulationFit Fit(
            CaptureData data,
            IProgress<double> progress = null,
            CancellationToken cancellationToken = default
        )
        {
            counted(Interlocked.Increment(ref fits));
            return (inner ?? new ClassicModel(ClassicEstimator.Chapman)).Fit(data, null, CancellationToken.None);
        }
    }
}
