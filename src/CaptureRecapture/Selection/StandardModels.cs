namespace CaptureRecapture;

/// <summary>The models that are compared when none is named.</summary>
internal static class StandardModels
{
    // A table of histories doubles with each list. Beyond the first of these only one model needs it, and beyond the
    // second none.
    private const int MostForAllTables = 12;
    private const int MostForAnyTable = 18;

    // More lists than this are occasions, among which an interaction for each pair means little.
    private const int MostRegisters = 5;

    public static List<IPopulationModel> For(CaptureData data)
    {
        if (data.Details.Times is not null)
            return [.. OneListModel.Usual("1")];
        if (data.Details.AreCatches)
            return [.. ClassicModel.UsualForCatches(data)];
        if (data.Details.HasGapsOrLosses)
            return WithAbsences(data);

        int lists = data.ListNames.Length;
        List<IPopulationModel> models =
        [
            LogLinearModel.M0(),
            lists <= MostForAllTables ? LogLinearModel.Mt() : new HugginsModel("list"),
        ];
        if (lists == 2)
            return [.. models, new ClassicModel(ClassicEstimator.Chapman)];

        if (!data.ListOrderIsUnknown)
            models.Add(LogLinearModel.Mb());
        if (!data.ListOrderIsUnknown && lists > 3)
            models.Add(LogLinearModel.Mbh());

        // Poisson's term grows as 2 to the number of captures, which suits only a few.
        Heterogeneity[] kinds =
            lists <= MostForAllTables ? Enum.GetValues<Heterogeneity>() : [Heterogeneity.Chao, Heterogeneity.Darroch];
        models.AddRange(kinds.Select(LogLinearModel.Mh));
        if (lists <= MostForAnyTable)
            models.AddRange((lists <= MostForAllTables ? kinds : [Heterogeneity.Darroch]).Select(LogLinearModel.Mth));
        if (lists <= MostRegisters)
            models.Add(LogLinearModel.Pairwise());
        return models;
    }

    // Only Huggins models allow for gaps and losses.
    private static List<IPopulationModel> WithAbsences(CaptureData data)
    {
        HugginsModel[] plain = [new("1"), new("list")];
        List<IPopulationModel> models = [.. plain];
        if (data.ListNames.Length > 2 && !data.ListOrderIsUnknown)
            models.Add(new HugginsModel("previous"));
        foreach (RandomEffect effect in Enum.GetValues<RandomEffect>())
        {
            if (data.ListNames.Length >= HeterogeneityFit.LeastLists(effect))
                models.AddRange(plain.Select(model => model.WithHeterogeneity(effect)));
        }
        return models;
    }
}
