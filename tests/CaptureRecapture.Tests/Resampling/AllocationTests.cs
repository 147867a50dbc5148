namespace CaptureRecapture.Tests;

/// <summary>
/// These run alone, because work on other threads can disturb the runtime's count of one thread's bytes.
/// </summary>
[Collection(nameof(AllocationTests))]
[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
public class AllocationTests
{
    private static readonly HugginsFit Farms = HugginsModel.PerList("log(acres) + x2").Fit(Examples.Farms);
    private static readonly CaptureData NewOrleans = Examples.Table("new-orleans.csv", "A,B,C,D,E,F,G,H");

    [Fact]
    public void AReplicateAllocatesNothingOnceItsWorkspaceExists()
    {
        var targets = Targets.Of(Farms.Data, "stratum", ["acres"]);
        Refitter refitter = FitParts.Of(Farms).CreateRefitter(targets, default);
        Replicate result = new(targets.Count, true);
        RandomStream random = new(1, 1);
        double[] unseen = Array.ConvertAll(targets.Read(Farms), estimate => estimate.Unobserved);
        SamplingUnits units = new(Farms, targets, keepsSubgroups: true);
        var sample = new SamplingUnits.Sample(units);

        AllocatedBy(() =>
            {
                refitter.Simulate(random, result);
                units.Draw(units.Start, unseen, random, sample);
                refitter.Refit(sample.Counts, result);
            })
            .Should()
            .Be(0);
    }

    [Fact]
    public void AStepwiseReplicateAllocatesNothingOnceItsModelHasBeenNamed()
    {
        SearchFit fit = new StepwiseSearch().Fit(NewOrleans);
        Refitter refitter = FitParts.Of(fit).CreateRefitter(Targets.Total(NewOrleans), default);
        Replicate result = new(1, true);

        AllocatedBy(() => refitter.Refit(NewOrleans.Counts, result)).Should().Be(0);
    }

    private static long AllocatedBy(Action replicate)
    {
        replicate();

        // Ends any background collection before counting starts.
        GC.Collect();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 50; i++)
            replicate();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
