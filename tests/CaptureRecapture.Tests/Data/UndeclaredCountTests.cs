using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class UndeclaredCountTests
{
    [Theory]
    [InlineData("n_people", false)]
    [InlineData("Anzahl", false)]
    [InlineData("Anzahl", true)]
    public void AGroupedExportIsNoticedByItsShape(string name, bool withIndexAndShare)
    {
        CaptureData people = Examples.Simulated(2, 900, 2);
        var groups = Enumerable
            .Range(0, people.RowCount)
            .CountBy(row =>
                $"{people.Histories[row] & 1},{people.Histories[row] >> 1},{people.GetCovariate("g").TextAt(row)},"
                + $"{people.GetCovariate("h").TextAt(row)}"
            );
        string lines = withIndexAndShare
            ? $",a,b,g,h,{name},share"
                + string.Concat(
                    groups.Select(
                        (group, i) =>
                            FormattableString.Invariant($"|{i},{group.Key},{group.Value},{group.Value / 900.0}")
                    )
                )
            : $"a,b,g,h,{name}" + string.Concat(groups.Select(group => $"|{group.Key},{group.Value}"));

        Read(lines).Warnings.Single().Advice.Should().Contain($"CaptureLayout.Count = \"{name}\"");
        Read(lines, new() { Lists = ["a", "b"], Count = name }).Observed.Should().Be(900);
    }

    [Fact]
    public void ADatabasesNameForACountIsRefused() =>
        ShouldRefuse(() => Read("a,b,COUNT(*)|1,1,4|1,1,3"), "looks like a count");

    [Fact]
    public void IndividualsWithAnIdAndAnAgeAreLeftInPeace()
    {
        foreach (int rows in (int[])[30, 100, 1000, 10_000])
        {
            CaptureData people = Examples.Simulated(rows, rows, 2);
            people = people
                .With("id", row => 7 * row)
                .With("age", row => Math.Round(40 + (8 * people.Numbers("x")[row])));
            UndeclaredCount.Check(people.Columns, people.Histories, people.Origin).Should().BeNull();
        }
    }
}
