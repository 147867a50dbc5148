using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CaptureRecapture.Tests;

/// <summary>The rules of plain code that the formatter cannot keep.</summary>
public class StyleTests
{
    private const int Width = 120;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("samples")]
    [InlineData("benchmarks")]
    public void CommentsAndMessagesAreWrappedLikeTheCode(string folder)
    {
        var lines = Sources
            .Under(folder)
            .SelectMany(file =>
                file.GetText().Lines.Select(line => (Place: $"{file.FilePath}:{line.LineNumber + 1}", line.Span.Length))
            )
            .ToList();

        lines.Should().NotBeEmpty();
        string.Join('\n', lines.Where(line => line.Length > Width).Select(line => line.Place)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("src")]
    [InlineData("samples")]
    [InlineData("benchmarks")]
    public void NoLineHidesAStep(string folder) =>
        string.Join('\n', Sources.Under(folder).SelectMany(Faults)).Should().BeEmpty();

    [Theory]
    [InlineData("(a, b) = (1, 2);", "tuple assignment")]
    [InlineData("int a = 1, b = 2;", "several declarations")]
    [InlineData("a = b ? 1 : (c ? 2 : 3);", "nested conditional")]
    [InlineData("a = Find() is >= 0 and var i && i < 3;", "var pattern")]
    [InlineData("a = b[0] = 1;", "assignment within an expression")]
    public void EachKindOfPackedLineIsFound(string statement, string fault) =>
        Faults(Sources.Parse(statement)).Should().ContainSingle().Which.Should().EndWith(fault);

    private static IEnumerable<string> Faults(SyntaxTree file) =>
        file.GetRoot()
            .DescendantNodes()
            .Where(node => Fault(node) is not null)
            .Select(node => $"{Sources.Place(node)}: {Fault(node)}");

    private static string Fault(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax
            {
                Right: TupleExpressionSyntax,
                Left: TupleExpressionSyntax or DeclarationExpressionSyntax
            } => "tuple assignment",
            AssignmentExpressionSyntax
            {
                Parent: AssignmentExpressionSyntax
                    or EqualsValueClauseSyntax
                    or ArgumentSyntax
                    or ParenthesizedExpressionSyntax
                    or ConditionalExpressionSyntax
            } => "assignment within an expression",
            VariableDeclarationSyntax { Variables.Count: > 1, Parent: not ForStatementSyntax } =>
                "several declarations",
            ConditionalExpressionSyntax when node.DescendantNodes().OfType<ConditionalExpressionSyntax>().Any() =>
                "nested conditional",
            VarPatternSyntax when node.Ancestors().OfType<IsPatternExpressionSyntax>().Any() => "var pattern",
            _ => null,
        };
}
