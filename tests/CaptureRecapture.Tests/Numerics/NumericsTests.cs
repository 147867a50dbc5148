using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CaptureRecapture.Tests;

public class NumericsTests
{
    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(40, 0.2)]
    [InlineData(200, 0.4)]
    [InlineData(1000, 0.93)]
    [InlineData(2_000_000_000, 1e-8)]
    [InlineData(2_000_000_000, 1e-7)]
    public void BinomialDrawsFollowTheBinomialDistribution(int trials, double p)
    {
        const int Draws = 200_000;
        var random = new RandomStream(1, trials);
        Dictionary<double, int> seen = Enumerable
            .Range(0, Draws)
            .CountBy(_ => random.Binomial(trials, p))
            .ToDictionary();
        (int K, double Expected)[] cells =
        [
            .. Enumerable
                .Range(0, Math.Min(trials, 1000) + 1)
                .Select(k => (k, Draws * Binomial.PMF(p, trials, k)))
                .Where(cell => cell.Item2 > 10),
        ];

        double statistic = cells.Sum(cell =>
            Math.Pow(seen.GetValueOrDefault(cell.K) - cell.Expected, 2) / cell.Expected
        );
        ChiSquared.CDF(cells.Length, statistic).Should().BeLessThan(0.999);
    }

    [Fact]
    public void AStreamDependsOnItsSeedAndIndexAlone()
    {
        var reused = new RandomStream(9, 9);
        reused.NextBits();
        reused.Reset(1, 2);
        reused.NextBits().Should().Be(new RandomStream(1, 2).NextBits()).And.NotBe(new RandomStream(2, 1).NextBits());
    }

    [Fact]
    public void PropertiesRunOnManyCasesAndOnTheSameOnesEachTime()
    {
        List<int> first = [];
        List<int> second = [];
        Gen.Int[0, 1_000_000].Holds(100, first.Add);
        Gen.Int[0, 1_000_000].Holds(100, second.Add);
        first.Should().Equal(second).And.OnlyHaveUniqueItems();
    }

    [Fact]
    public void CholeskySolvesAsMathNetDoes() =>
        Gen.Select(Gen.Int, Gen.Int[1, 40])
            .Holds(40, c =>
            {
                int n = c.Item2;
                Matrix<double> x = Matrix<double>.Build.Random(n + 5, n, c.Item1);
                Matrix<double> gram = x.TransposeThisAndMultiply(x);
                double[] right = KernelTests.Point(c.Item1, n);
                double[] solution = new double[n];
                var factor = new Cholesky(n);
                factor.Factor(gram.ToRowMajorArray(), [.. Enumerable.Range(0, n)], 0, 0).Should().BeTrue();
                factor.Solve(right, solution);
                (gram.Solve(Vector<double>.Build.Dense(right)) - Vector<double>.Build.Dense(solution))
                    .InfinityNorm()
                    .Should()
                    .BeLessThan(1e-9);
            });

    [Fact]
    public void TheConeTestGivesACertificateOrIsRight() =>
        Gen.Select(Gen.Int, Gen.Int[1, 6], Gen.Int[1, 12])
            .Holds(300, c =>
            {
                var random = new Random(c.Item1);
                double[] Draw() => [.. Enumerable.Range(0, c.Item2).Select(_ => (double)random.Next(-2, 3))];
                var cone = new Listed([.. Enumerable.Range(0, c.Item3).Select(_ => Draw())]);
                double[] inside = new double[c.Item2];
                double[] any = Draw();
                foreach (double[] generator in cone.Rows)
                    Vectors.AddScaled(inside, random.Next(3), generator);

                Cone.Separate(cone, inside).Should().BeNull();
                if (Cone.Separate(cone, any) is { } direction)
                {
                    Vectors.Dot(direction, any).Should().BePositive();
                    cone.Rows.Max(row => Vectors.Dot(row, direction)).Should().BeLessThan(1e-8);
                }
            });

    [Fact]
    public void QuantilesAreRsType6AndKeepInfinities()
    {
        Special.Quantile([1, 2, 4, 8], 0.5).Should().Be(3);
        Special.Quantile([1, 2, 4, double.PositiveInfinity], 0.6).Should().Be(4);
        Special.Quantile([1, 2, 4, double.PositiveInfinity], 0.61).Should().Be(double.PositiveInfinity);
    }

    private sealed record Listed(double[][] Rows) : IGenerators
    {
        public int Count => Rows.Length;

        public void Multiply(double[] direction, double[] products) =>
            Array.ConvertAll(Rows, row => Vectors.Dot(row, direction)).CopyTo(products, 0);

        public double[] Generator(int index) => Rows[index];
    }
}
