using CsCheck;

namespace CaptureRecapture.Tests;

public class FormulaTests
{
    private static readonly CaptureData Data = CaptureData.FromHistories(
        ["11", "10", "01", "11", "10", "01"],
        covariates:
        [
            Covariate.FromNumbers("x", [1, 2, 3, 4, 5, 0]),
            Covariate.FromNumbers("z", [3, 1, 4, 1, 5, 9]),
            Covariate.FromNumbers("odd name", [1, 1, 2, 2, 10, 10]),
            Covariate.FromText("f", ["a", "b", "c", "a", "b", "c"]),
            Covariate.FromText("g", ["u", "u", "u", "v", "v", "v"]),
            Covariate.FromText("slip", ["1.5", "2", "3", "4O", "5", "6"]),
            Covariate.FromNumbers("gap", [1, double.NaN, 2, double.NaN, 3, 4]),
        ]
    );

    // The columns of R's model.matrix for the same formulas.
    [Theory]
    [InlineData("y ~ x + f", "(Intercept) x fb fc")]
    [InlineData("0 + f + g", "fa fb fc gv")]
    [InlineData("x + f - 1", "x fa fb fc")]
    [InlineData("-1 + x + 1", "(Intercept) x")]
    [InlineData("f * g", "(Intercept) fb fc gv fb:gv fc:gv")]
    [InlineData("x:g", "(Intercept) x:gu x:gv")]
    [InlineData("f + f:g", "(Intercept) fb fc fa:gv fb:gv fc:gv")]
    [InlineData("x:z + g + x", "(Intercept) gv x x:z")]
    [InlineData("(x + z + g)^2 - x:z", "(Intercept) x z gv x:gv z:gv")]
    [InlineData("x * x + x^3", "(Intercept) x")]
    [InlineData("factor(`odd name`) + I(x ^ 2) + offset(z)", "(Intercept) factor(odd name)2 factor(odd name)10 I(x^2)")]
    [InlineData("X + list:x", "(Intercept) X list1:x list2:x")]
    public void ColumnsAreRs(string formula, string columns) =>
        string.Join(' ', Build(formula).Names).Should().Be(columns);

    [Theory]
    [InlineData("I(-z^2)", -9)]
    [InlineData("I(2^z^2 / 4 / 2)", 64)]
    [InlineData("I(10 - z - x * 2)", 5)]
    [InlineData("exp(log(z) + 1e0 - 1):sqrt(z + 1)", 6)]
    [InlineData("I((z + .5) * -2)", -7)]
    public void ArithmeticIsRs(string term, double firstRow)
    {
        Design design = Build("0 + " + term);
        design.Predict([design.Scales[0]])[0][0].Should().BeCloseTo(firstRow);
    }

    [Theory]
    [InlineData("x + zz", 5, "no variable 'zz'. The nearest name is 'z'")]
    [InlineData("x + lg(z)", 5, "nearest name is 'log'")]
    [InlineData("x +", 4, "found the end")]
    [InlineData("(x + z", 7, "expected ')'")]
    [InlineData("x z", 3, "found 'z'")]
    [InlineData("2 * x", 1, "only 0 and 1")]
    [InlineData("log(x)", 1, "-Inf in row 6 of the data, where x is 0")]
    [InlineData("I(1 / x)", 3, "Inf in row 6")]
    [InlineData("log(f)", 5, "holds text ('a' in row 1")]
    [InlineData("slip", 1, "mostly numbers, but has '4O' in row 4")]
    [InlineData("x:offset(z)", 3, "offset cannot be part")]
    [InlineData("`x", 1, "backtick")]
    public void AnErrorGivesItsPositionAndCause(string formula, int position, string message) =>
        FluentActions
            .Invoking(() => Build(formula))
            .Should()
            .Throw<FormulaException>()
            .WithMessage($"*{message}*")
            .Which.Position.Should()
            .Be(position);

    [Fact]
    public void AMissingCovariateIsAnErrorOnlyForAModelThatNeedsIt()
    {
        FluentActions
            .Invoking(() => Build("gap"))
            .Should()
            .Throw<CaptureDataException>()
            .WithMessage("*'gap'*in 2 rows*row 2*MultipleImputation*");
        Build("x + gap - gap").Names.Should().HaveCount(2);
    }

    [Fact]
    public void NoTextCrashesTheParser() =>
        Gen.OneOf(
                Gen.String,
                Examples
                    .AnyOf(
                        "x",
                        "f",
                        "z",
                        "list",
                        "previous",
                        "+",
                        "-",
                        "*",
                        ":",
                        "^",
                        "(",
                        ")",
                        "I(",
                        "log(",
                        "factor(",
                        "offset(",
                        "`",
                        "~",
                        "0",
                        "1",
                        "2",
                        "1e",
                        ".",
                        " ",
                        "/"
                    )
                    .Array[0, 14]
                    .Select(string.Concat)
            )
            .Holds(20_000, text =>
                Record
                    .Exception(() => new HugginsModel(text).Fit(Data))
                    .Should()
                    .Match(error => error == null || error is FormulaException)
            );

    [Fact]
    public void HugeFormulasAreRefusedAndDoNotHang()
    {
        string Join(string symbol, int count) => string.Join(symbol, Enumerable.Range(0, count).Select(i => $"v{i}"));
        string[] formulas =
        [
            new string('(', 50_000),
            "I(" + new string('-', 50_000),
            "I(" + Join("^", 5000) + ")",
            Join("*", 40),
            $"({Join("+", 60)})^1e9",
            Join("+", 9000),
            new string('x', 200_000),
        ];

        foreach (string formula in formulas)
            FluentActions.Invoking(() => Formula.Parse(formula)).Should().Throw<FormulaException>();
    }

    private static Design Build(string text)
    {
        var formula = Formula.Parse(text);
        var builder = new HugginsBuilder(Data, [formula], []);
        return builder.Likelihood(builder.Shared(formula)).Design;
    }
}
