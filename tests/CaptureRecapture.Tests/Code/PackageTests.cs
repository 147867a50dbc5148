using System.Reflection;
using System.Text.Json;

namespace CaptureRecapture.Tests;

public sealed class PackageTests
{
    [Fact]
    public void EveryLibraryInTheToolHasANotice()
    {
        using var dependencies = JsonDocument.Parse(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "caprec.deps.json"))
        );
        JsonElement libraries = dependencies.RootElement.GetProperty("targets").EnumerateObject().Single().Value;
        string[] shipped =
        [
            .. libraries
                .EnumerateObject()
                .Where(library =>
                    library.Value.EnumerateObject().Any(part => part.Name is "runtime" or "runtimeTargets")
                )
                .Select(library => library.Name.Split('/')[0])
                .Where(name => name != "caprec" && !name.StartsWith("CaptureRecapture", StringComparison.Ordinal)),
        ];

        shipped.Should().Contain("MathNet.Numerics").And.NotContain("SkiaSharp");
        shipped.Should().BeSubsetOf(File.ReadAllLines(Path.Combine(Paths.Root, "THIRD-PARTY-NOTICES.txt")));
    }

    [Fact]
    public void WithThreadsKeepsEveryModelsType()
    {
        Type[] models =
        [
            .. typeof(PopulationModel).Assembly.ExportedTypes.Where(typeof(PopulationModel).IsAssignableFrom),
        ];
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        LogLinearModel limited = LogLinearModel.Pairwise().WithThreads(1).WithAdjacentOccasions();

        models.Where(type => type.GetMethod("WithThreads", Own)?.ReturnType != type).Should().BeEmpty();
        limited.Threads.Should().Be(1);
    }
}
