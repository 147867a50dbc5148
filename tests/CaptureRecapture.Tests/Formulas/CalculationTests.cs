using static CaptureRecapture.Tests.Files;

namespace CaptureRecapture.Tests;

public class CalculationTests
{
    private static readonly CaptureData Small = Read(
        "a,b,x,g,day,id,ok|1,1,-2.5,East,2019-12-31,007,yes|1,0,0,North,2020-01-01,7,no"
            + "|0,1,35,,2020-06-15,12.10,yes|1,1,,South,2021-02-01,12.1,no"
    );

    // The values are R's.
    [Theory]
    [InlineData("x > 0", "0 0 1 _")]
    [InlineData("x >= 0 & g != \"East\"", "0 1 _ _")]
    [InlineData("x > 100 | g == 'South'", "0 0 _ 1")]
    [InlineData("!x > 0 && ok", "1 0 0 0")]
    [InlineData("g %in% c(\"East\", \"South\")", "1 0 _ 1")]
    [InlineData("-x^2 + 1 < -3", "1 0 1 _")]
    [InlineData("round(x) + floor(x) + ceiling(x) + abs(x)", "-4.5 0 140 _")]
    [InlineData("round(x, -1)", "-0 0 40 _")]
    [InlineData("log10(100) * log2(8) + log1p(0)", "6 6 6 6")]
    [InlineData("is.na(x) + 2 * is.na(g)", "0 0 2 1")]
    [InlineData("ifelse(x > 0, round(log(x)), NA)", "_ _ 4 _")]
    [InlineData("ifelse(ok, g, \"other\")", "East other _ other")]
    [InlineData("cut(x, c(-Inf, 0, 35, Inf))", "(-Inf,0] (-Inf,0] (0,35] _")]
    [InlineData("cut(x, breaks = c(-Inf, 0, 35, Inf), right = FALSE)", "[-Inf,0) [0,35) [35,Inf) _")]
    [InlineData("cut(x, c(-2.5, 0, 35), c(\"low\", \"high\"), include.lowest = TRUE)", "low low high _")]
    [InlineData("cut(x, c(seq(-10, 30, by = 10), Inf), labels = FALSE, right = F)", "1 2 5 _")]
    [InlineData("cut(x, 2)", "(-2.5375,16.25] (-2.5375,16.25] (16.25,35.0375] _")]
    [InlineData("day >= \"2020-01-01\"", "0 1 1 1")]
    [InlineData("100 * year(day) + month(day)", "201912 202001 202006 202102")]
    [InlineData("(id == \"007\") + 2 * (id == 7)", "3 2 0 0")]
    [InlineData("id", "007 7 12.10 12.1")]
    public void ANewColumnHasRsValues(string expression, string values) =>
        Small.Define("y", expression).Shown("y").Should().Be(values);

    [Theory]
    [InlineData("x = 1", "write ==")]
    [InlineData("0 < x < 5", "a < x & x < b")]
    [InlineData("g == East", "write \"East\" in quotes")]
    [InlineData("g > 3", "holds text")]
    [InlineData("x", "true or false")]
    [InlineData("a == 1", "It is a list")]
    [InlineData("x == NA", "is.na()")]
    [InlineData("day > 2020-01-01", "in quotes")]
    [InlineData("log(x) > 1", "line 2*where x is -2.5")]
    [InlineData("cut(x, c(0, 50)) == \"a\"", "-2.5 in line 2*no band")]
    [InlineData("cut(x) == 1", "needs 2 arguments")]
    [InlineData("round(x, digit = 1) > 0", "no argument 'digit'")]
    [InlineData("poly(x, 2) > 0", "several columns")]
    [InlineData("g == \"East", "never closed")]
    public void AMistakeIsExplained(string condition, string message) =>
        FluentActions
            .Invoking(() => Small.Where(condition))
            .Should()
            .Throw<FormulaException>()
            .WithMessage($"*{message}*");

    [Fact]
    public void AFilterSaysWhatItCouldNotDecideAndWhatItNeverFound()
    {
        CaptureData kept = Small.Where("g != \"east\"");
        kept.Shown("g").Should().Be("East North South");
        kept.Warnings.Codes().Should().Equal("no-such-value", "filter-missing");
        Small.Where("!is.na(g) & g != \"East\"").Warnings.Should().BeEmpty();
        ShouldRefuse(() => Small.Where("x > 99"), "No row");
        ShouldRefuse(() => Small.Define("X", "1"), "already a column");
    }

    [Fact]
    public void RowsOnNoListAreFilteredToo() =>
        Read("a,b,g|1,1,f|0,0,m|0,0,m|0,0,f")
            .Define("man", "g == \"m\"")
            .Where("!man")
            .LeftOut.Individuals.Should()
            .Be(1);

    [Fact]
    public void WithARowForEachCaptureAFilterCanChooseAmongThem()
    {
        CaptureData data = Read(
            "id,on,session,sex|p,1,1,f|p,2,1,|p,3,2,|q,2,1,m|q,3,2,m|q,4,2,m|r,4,2,f",
            new() { Id = "id", ListColumn = "on" }
        );
        data.Where("session == 2").Shown().Should().Be("10 11 01");
        data.Where("on <= 2 & sex == \"f\"").Shown().Should().Be("11");
        data.Define("late", "on > 2")
            .Define("woman", "sex == \"f\"")
            .Where("woman")
            .Where("late")
            .Shown()
            .Should()
            .Be("10 01");
    }

    [Fact]
    public void AFilterThatTakesSomeOfAnIndividualsCapturesSaysSo()
    {
        CaptureData data = Read(
            "id,on,mass|p,1,48|p,2,52|q,1,60|q,2,61|r,3,70|s,1,75",
            new() { Id = "id", ListColumn = "on" }
        );
        data.Where("mass > 50")
            .Warnings.Single()
            .ToString()
            .Should()
            .ContainAll("1 individual", "conflicts within id 'p'");
        data.Where("on < 3").Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData("poly(x, 3)", "x + I(x^2) + I(x^3)")]
    [InlineData("poly(x, 2) * g", "(x + I(x^2)) * g")]
    [InlineData("ns(x, df = 1) + scale(z)", "x + z")]
    [InlineData("relevel(h, ref = \"h3\") + as.factor(round(z / 5))", "h + factor(round(z / 5))")]
    [InlineData("0 + I(x > 0):list", "cut(x, c(-Inf, 0, Inf)) * list")]
    [InlineData("poly(as.numeric(list), 2)", "list")]
    [InlineData("I(list == \"L1\") + I(list == \"L2\")", "list")]
    [InlineData("list + . - H", "list + x + z + g")]
    public void FormulasThatSpanTheSameGiveTheSameFit(string first, string second)
    {
        CaptureData data = Examples.Simulated(3, 400, 3);
        HugginsFit fit = new HugginsModel(first).Fit(data);
        HugginsFit other = new HugginsModel(second).Fit(data);
        fit.Estimate.Total.Should().BeCloseTo(other.Estimate.Total, 1e-6);
        fit.Aic.Should().BeCloseTo(other.Aic, 1e-8);
    }

    [Fact]
    public void InALogLinearModelTheFullStopIsTheLists()
    {
        CaptureData cases = Examples.Table("belgium-ipd.csv", "N,H,S");
        new LogLinearModel(".^2").Fit(cases).Aic.Should().BeCloseTo(LogLinearModel.Pairwise().Fit(cases).Aic);
    }

    [Fact]
    public void ABasisComesFromTheIndividualsAndIsKeptInAReplicate()
    {
        // In R: poly(c(1, 1, 1, 2, 4, 4, 7), 2)[c(1, 4, 5, 7), 2], and the mean and sd of those.
        CaptureData data = Read("a,b,x,n|1,1,1,3|1,0,2,1|0,1,4,2|1,1,7,1", new() { Lists = ["a", "b"], Count = "n" });
        static double[] Last(CaptureData rows, string text)
        {
            Formula formula = Formula.ParseExpression(text);
            Variable variable = Scope.OfColumns(rows).Evaluate(formula, formula.Variables[0]);
            return (variable.Basis?[^1] ?? variable).Numbers[0];
        }

        Last(data, "poly(x, 2)")
            .Should()
            .Equal([0.227357160, -0.213660945, -0.504020691, 0.539630849], (a, b) => Math.Abs(a - b) < 1e-7);
        Last(data, "scale(x)")[3].Should().BeCloseTo(1.8268282862);
        foreach (string basis in (string[])["poly(x, 2)", "ns(x, 2)", "scale(x)"])
            Last(data.WithCounts([0, 5, 1, 1]), basis).Should().Equal(Last(data, basis)[1..]);
        FluentActions
            .Invoking(() => Last(data, "ns(x, 3)"))
            .Should()
            .Throw<FormulaException>()
            .WithMessage("*two knots fall on 1*");
    }

    [Theory]
    [InlineData("--formula c", "write previous")]
    [InlineData("--formula time", "write list")]
    [InlineData("--formula Time", "as.numeric(list)")]
    public void RMarksNamesGetAHint(string options, string hint) =>
        Caprec.Run($"huggins @farms.csv --lists jas,census {options}").ShouldRefuse(hint);

    [Theory]
    [InlineData("--per-list I(stratum==13)", "each list ~ I(stratum==13)")]
    [InlineData("--per-list ns(x2,df=2)", "each list ~ ns(x2,df=2)")]
    [InlineData("--per-list jas=I(stratum==13) --per-list census=1", "jas ~ I(stratum==13); census ~ 1")]
    [InlineData("--define big=log(x2)>0 --where x2>0 --where big", "where big")]
    public void TheCommandTellsItsEqualsSignsApart(string options, string summary) =>
        Caprec.Run($"huggins @farms.csv --lists jas,census {options}").Output.Should().Contain(summary);
}
