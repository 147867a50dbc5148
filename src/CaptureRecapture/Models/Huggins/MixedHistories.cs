namespace CaptureRecapture;

/// <summary>Histories under heterogeneity: those of each class, in proportion to its share.</summary>
internal sealed class MixedHistories(MixedLikelihood likelihood) : RowHistories(likelihood.Design)
{
    private readonly double[] chances = new double[likelihood.Layers];

    public override void Expect(CaptureCells cells, double count)
    {
        Mixing mixing = likelihood.Mixing;
        double population = count / likelihood.Seen(Predictors);
        for (int c = 0; c < mixing.Nodes.Length; c++)
        {
            for (int layer = 0; layer < chances.Length; layer++)
                chances[layer] = LaneMath.Logistic(Predictors[layer] + mixing.Shift(c, Predictors));
            IndependentHistories.Spread(cells, chances, likelihood.Lists);
            cells.ExpectOfPopulation(population * mixing.Share(c, Predictors));
        }
    }

    // The likelihood needs each individual's history, which sums over a row do not give.
    public override void Draw(
        double count,
        RandomStream random,
        double[] responses,
        CaptureCells byCaptures,
        CaptureCells byFirstCapture
    ) => throw GoodnessOfFit.NoRefits("With heterogeneity");

    protected override void Prepare() { }
}
