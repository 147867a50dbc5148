using CaptureRecapture.Samples;

namespace CaptureRecapture.Tests;

/// <summary>What an imputation predicts from, and what it does where that says nothing.</summary>
public class PredictorTests
{
    private static readonly CaptureData Seen = Examples.Simulated(3, 1200, 2);

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void AHistoryWithNoKnownValueIsImputedByAnAssumptionThatIgnoresTheOrderOfTheLists(int lists)
    {
        var population = new Population(1000, lists, (one, _, _) => (0.7 * one.X) - 0.8)
        {
            MissingShare = history => history[0] == '0' ? 1 : 0,
        };
        CaptureData data = population.Generate(new Random(2)).Data;
        var model = new MultipleImputation(new HugginsModel("list + x")) { Imputations = 5 };

        PooledFit fit = model.Fit(data);

        fit.Warnings.Should()
            .Contain(warning => warning.Code == "imputed-by-assumption")
            .Which.Message.Should()
            .Match("Column 'x' has no known value for those on just*without an assumption*");
        model.Fit(data.KeepLists(data.Lists.Reverse())).Estimate.Total.Should().BeCloseTo(fit.Estimate.Total);
    }

    [Fact]
    public void ThoseOnOneListBorrowFromThoseOnAnotherAndNotFromThoseOnBoth()
    {
        CaptureData data = Seen.With("y", row => Seen.Histories[row] switch
            {
                1 => 10,
                3 => 30,
                _ => double.NaN,
            });

        Completed(new HugginsModel("list + y"), data, "y")
            .Where((_, row) => Seen.Histories[row] == 2)
            .Average(value => value == 10 ? 1.0 : 0)
            .Should()
            .BeGreaterThan(0.97);
    }

    [Fact]
    public void ALevelWithNoKnownValueIsAlsoAnAssumption()
    {
        CaptureData data = Seen.With("x", row =>
            Seen.GetCovariate("h").TextAt(row) == "h0" ? double.NaN : Seen.Numbers("x")[row]
        );

        new MultipleImputation(new HugginsModel("x + h")) { Imputations = 2 }
            .Fit(data)
            .Warnings.Should()
            .Contain(warning => warning.Message.Contains("whose 'h' is 'h0'", StringComparison.Ordinal));
    }

    [Fact]
    public void TheOrderOfTheColumnsChangesNoDraw()
    {
        CaptureData data = Seen.With("x", row => row % 5 == 0 ? double.NaN : Seen.Numbers("x")[row]);
        var model = new HugginsModel("x + z + g + h");

        Completed(model, data.WithColumns([.. data.Covariates.Reverse()]), "x")
            .Should()
            .Equal(Completed(model, data, "x"));
    }

    [Fact]
    public void TheMustFlagAndTheDesignColumnsPredict()
    {
        // Must cases are large, and so are the units that the survey is likely to see.
        static double Size(int row) => (row % 10 == 0 ? 1000 : 0) + (row % 3 == 0 ? 100 : 1);
        CaptureData data = Seen.With("must", row => row % 10 == 0 ? 1 : double.NaN)
            .With("p", row => row % 3 == 0 ? 0.6 : 0.3)
            .With("size", row => row % 7 == 0 ? double.NaN : Size(row));
        var model = new AreaFrameModel(AreaFrameMethod.Known, "log(size)")
        {
            Survey = "L0",
            Census = "L1",
            Must = "must",
            Probability = "p",
        };

        Completed(model, data, "size").Should().Equal(Enumerable.Range(0, data.RowCount).Select(Size));
    }

    [Fact]
    public void CategoriesCodedByNumbersAreNotTakenAsLinear()
    {
        // The middle code has the largest values, which no line through the codes can show.
        static double Y(int row) => row % 3 == 1 ? 50 : 2;
        CaptureData data = Seen.With("r", row => row % 3).With("y", row => row % 7 == 0 ? double.NaN : Y(row));
        IEnumerable<double> truth = Enumerable.Range(0, data.RowCount).Select(Y);
        var areaFrame = new AreaFrameModel(AreaFrameMethod.Geometric, "1")
        {
            Survey = "L0",
            Census = "L1",
            Stratum = "r",
            Area = "y",
            SegmentArea = 10,
        };
        var byStratum = new ClassicModel(ClassicEstimator.Chapman) { Stratum = "r" };

        Completed(new HugginsModel("factor(r) + y"), data, "y").Should().Equal(truth);
        Completed(areaFrame, data, "y").Should().Equal(truth);
        Completed(byStratum, data, "y", "y").Should().Equal(truth);
        Completed(new StepwiseSearch { Covariates = ["r"] }, data, "y", "y").Should().Equal(truth);
        Completed(new HugginsModel("y"), data, "y", "factor(r)").Should().Equal(truth);
        var bySubgroup = (PooledFit)
            new Analysis(new MultipleImputation(new HugginsModel("y"))) { By = "r" }
                .Run(data)
                .Fit;
        bySubgroup.Fits[0].Data.Numbers("y").Should().Equal(truth);
    }

    [Fact]
    public void AReplicateWhoseUnobservedVanishCountsAsTheNumberSeen()
    {
        // With one on the second list alone, a third of the replicates have nobody there.
        CaptureData people = Examples.TwoLists(30, 20, 1).Individuals();
        CaptureData data = people.With("y", row => row == 0 ? double.NaN : row % 2);
        var model = new MultipleImputation(LogLinearModel.Independence()) { Imputations = 2, Auxiliary = ["y"] };

        new SemiparametricBootstrap { Replicates = 40 }
            .Run(model.Fit(data))
            .Failed.Should()
            .Be(0);
    }

    private static double[] Completed(
        IPopulationModel model,
        CaptureData data,
        string column,
        params string[] auxiliary
    ) =>
        new MultipleImputation(model) { Imputations = 2, Auxiliary = auxiliary }
            .Fit(data)
            .Fits[0]
            .Data.Numbers(column);
}
