using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class DescriptionTests
{
    [Fact]
    public void TheCountsAreOfIndividuals()
    {
        var description = new DataDescription(Examples.Counts("110:4 011:2 100:7 111:1"));
        description.Frequencies.Should().Equal(7, 6, 1);
        description.FirstCaptures.Should().Equal(12, 2, 0);
        (description.Overlap(0, 1), description.Overlap(2, 1), description.Overlap(0, 0)).Should().Be((5, 3, 12));

        // Those caught twice all have a span of 1, where 4/3 is expected with a variance of 2/9.
        description.Closure.OtisZ.Should().BeCloseTo(-1.0 / 3 / Math.Sqrt(2.0 / 9 / 6));
        description.Warnings.Codes().Should().Equal("few-recaptures");
    }

    // From a program in R, written apart from this one.
    [SkippableTheory]
    [InlineData("hare", 3.1461146, 8)]
    [InlineData("deermice", 11.668018, 7)]
    [InlineData("housemouse", 26.452547, 14)]
    [InlineData("deermouse-wsg", 22.487582, 8)]
    public void StanleyAndBurnhamsStatisticIsRs(string file, double chiSquare, int freedom)
    {
        ClosureTests tests = new DataDescription(
            CaptureFile.Read(Paths.Shared($"data/public/{file}.csv"), new() { GuessIfEmpty = true })
        ).Closure;
        tests.StanleyBurnhamChiSquare.Should().BeCloseTo(chiSquare, 1e-7);
        tests.StanleyBurnhamDegreesOfFreedom.Should().Be(freedom);
    }

    [Fact]
    public void AListOfPeopleIsNotTakenForCaptures() =>
        Caprec.Run("describe @police.csv").ShouldRefuse("Say which columns");

    [Fact]
    public void TheTestsOfClosureHoldTheirSizeAndFindDepartures()
    {
        static (double Otis, double Other) Rejected(bool leave)
        {
            var population = new Samples.Population(300, 6, (one, list, _) =>
                leave && one.Group == 1 && list > 2 ? -30 : -0.8
            );
            ClosureTests[] tests =
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(run => new DataDescription(population.Generate(new Random(run)).Data).Closure),
            ];
            return (
                tests.Average(test => test.OtisPValue < 0.1 ? 1 : 0),
                tests.Average(test => test.StanleyBurnhamPValue < 0.1 ? 1 : 0)
            );
        }

        (double otis, double other) = Rejected(leave: false);
        otis.Should().BeInRange(0.05, 0.15);
        other.Should().BeInRange(0.05, 0.15);
        Rejected(leave: true).Other.Should().BeGreaterThan(0.9);
    }

    [Theory]
    [InlineData("y1,y2,y3,male|1,0,0,1|0,1,1,0|1,1,0,0", "--lists y1,y2,y3")]
    [InlineData("police,clinic,age,must,n|1,0,30,1,4|0,1,41,0,2|1,1,50,0,9", "--lists police,clinic --count n")]
    [InlineData("N,S,H,count|1,0,1,8|0,1,1,5|1,1,0,7", "--lists N,S,H --count count")]
    [InlineData("N,S,H|1,0,1|0,1,1|1,1,0", "--lists N,S,H")]
    [InlineData("a,b,number,freq|1,0,7,8|0,1,9,5|1,1,3,7", "--lists a,b --count freq")]
    [InlineData("a,b,cases|1,0,mild|0,1,grave|1,1,fatal", "--lists a,b")]
    [InlineData("a,b,n|1,0,8|0,1,5|1,1,7|0,0,?", "--lists a,b --count n")]
    [InlineData("ch,count|11,20|10,30|01,9", "--history ch --count count")]
    [InlineData("history,mass|011,3.5|110,2.5", "--history history")]
    [InlineData("idA,idB|A1,|A2,B1|,B2", "--lists idA,idB --nonblank")]
    [InlineData("night,tag|1,p|2,p|1,q|2,r|1,s", "--id tag --list-column night")]
    [InlineData("id,occ,caught|p,1,1|p,2,0|q,1,1|q,2,1|r,1,0|r,2,1", "--id id --list-column occ --caught caught")]
    public void WithNoLayoutOneIsGuessedThatWorksWhenGiven(string lines, string layout)
    {
        string input = lines.Replace('|', '\n');
        Caprec guessed = Caprec.Run("describe -", input);
        guessed.Error.Should().Contain($"guessed: {layout} (");
        Caprec.Run($"describe - {layout}", input).Output.Should().Be(guessed.Output);
    }

    [Fact]
    public void TheSuggestionsFollowTheData()
    {
        Caprec
            .Run("describe @farms.csv")
            .Output.Should()
            .ContainAll("caprec classic", "caprec huggins")
            .And.NotContain("caprec compare");
        Caprec
            .Run("describe @registries.csv --json")
            .Json.GetProperty("suggestions")
            .ToString()
            .Should()
            .ContainAll("caprec loglinear", "--impute");
        new DataDescription(Read("a,b|1,0|0,1")).Warnings.Codes().Should().Equal("no-overlap");
    }
}
