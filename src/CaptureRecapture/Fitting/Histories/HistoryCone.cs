namespace CaptureRecapture;

/// <summary>
/// What no direction of ever-rising likelihood can lower, where lists depend on each other: in each row, the lead of
/// the histories seen over any other. Those are too many to list, so each row offers the one that a direction breaks
/// most.
/// </summary>
internal sealed class HistoryCone(DependentLikelihood likelihood, Response[] responses, bool[] free) : IGenerators
{
    private readonly Design design = likelihood.Design;
    private readonly double[] changes = new double[likelihood.Design.Predictors];

    // The last direction's change in each predictor, indexed [predictor][row].
    private readonly double[][] byRow = Vectors.Generate(likelihood.Design.Predictors, _ =>
        new double[likelihood.Design.Rows]
    );

    public int Count => design.Rows;

    public void Multiply(double[] direction, double[] products)
    {
        for (int a = 0; a < byRow.Length; a++)
            design.Predict(direction, a, byRow[a], withOffsets: false);
        for (int row = 0; row < products.Length; row++)
            products[row] = responses[0].At(row) > 0 ? Vectors.Dot(Lead(row), changes) : 0;
    }

    public double[] Generator(int index) => Contrast.Of(index, Lead(index)).Vector(design, free);

    // The terms of the histories seen, less those of the history that the direction lowers most. It leaves the row's
    // changes in `changes`.
    private double[] Lead(int row)
    {
        for (int a = 0; a < changes.Length; a++)
            changes[a] = byRow[a][row];

        EnumeratedGroup[] groups = likelihood.Groups;
        (int History, double Change)[] lowest = Array.ConvertAll(groups, group =>
            Lowest(group, likelihood.Data.GapsAt(row))
        );

        // It takes part of every group that falls; and of one at least, since it is a history that can be seen.
        int first = Array.IndexOf(lowest, lowest.MinBy(part => part.Change));
        double[] lead = likelihood.MeanTerms(responses, row);
        for (int g = 0; g < groups.Length; g++)
        {
            if (g == first || lowest[g].Change < 0)
                groups[g].AddTerms(lowest[g].History, -1, lead);
        }
        return lead;
    }

    private (int History, double Change) Lowest(EnumeratedGroup group, ulong gaps)
    {
        (int History, double Change) lowest = (0, double.PositiveInfinity);
        for (int h = 1; h < group.Histories.Length; h++)
        {
            double change = group.LogOdds(h, changes);
            if (change < lowest.Change && (group.Histories[h] & gaps) == 0)
                lowest = (h, change);
        }
        return lowest;
    }
}
