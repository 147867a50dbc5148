namespace CaptureRecapture.Samples;

/// <summary>
/// The settings of <see cref="DefaultsStudy"/> for ecologists' models, one list, and the census weight.
/// </summary>
internal static class FieldDefaults
{
    private static readonly AutomaticBootstrap Brief = new() { Replicates = 199 };

    public static IEnumerable<(IPopulationGenerator Population, StudyMethod Method)> Settings =>
        [.. OfHuggins(), .. OfOneList(), .. OfClosedForms(), .. OfCensus()];

    // About 30% are in the second class.
    private static Population TwoClasses(int size, double logit) =>
        new(size, 8, (one, _, _) => logit + (one.Hidden > 0.5 ? 2 : 0));

    private static Population LogitNormal(int size, double logit) => new(size, 8, (one, _, _) => logit + one.Hidden);

    private static (IPopulationGenerator, StudyMethod)[] OfHuggins()
    {
        HugginsModel mixture = new HugginsModel("1").WithHeterogeneity(RandomEffect.Mixture);
        HugginsModel normal = new HugginsModel("1").WithHeterogeneity(RandomEffect.LogitNormal);
        var byX = new HugginsModel("x");
        return
        [
            (TwoClasses(600, -1.8), new("a mixture, 8 occasions, 80% of 600 seen | log-normal", mixture)),
            (TwoClasses(150, -2.6), new("a mixture, 60% of 150 seen | log-normal", mixture)),
            (
                TwoClasses(150, -2.6),
                new("the same, with a bootstrap of 199 | parametric percentile", mixture) { Bootstrap = Brief }
            ),
            (LogitNormal(600, -1.5), new("logit-normal, 8 occasions, 75% of 600 seen | log-normal", normal)),
            (LogitNormal(150, -2.2), new("logit-normal, 60% of 150 seen | log-normal", normal)),
            (new Fieldwork(400) { HasGaps = true }, new("Huggins with gaps, 6 occasions, N = 400 | log-normal", byX)),
            (new Fieldwork(400) { LossRate = 0.15 }, new("the same with 15% of captures fatal | log-normal", byX)),
            (
                new Fieldwork(400) { LossRate = 0.15 },
                new("the same, with a bootstrap of 199 | parametric percentile", byX) { Bootstrap = Brief }
            ),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfOneList()
    {
        static OneListModel ByX(OneListEstimator estimator, OneInflation? kind = null) =>
            new(estimator, "x") { OneInflation = kind };
        static (IPopulationGenerator, StudyMethod) Inflated(OneInflation kind, string name) =>
            (new Repeats(2000, 1) { Inflation = kind }, new(name, ByX(OneListEstimator.Poisson, kind)));

        var plain = new Repeats(1000, 0.5);
        OneListModel poisson = ByX(OneListEstimator.Poisson);
        return
        [
            (plain, new("one list, Poisson, 40% of 1,000 seen | log-normal", poisson)),
            (plain, new("the same, with a bootstrap of 199 | parametric percentile", poisson) { Bootstrap = Brief }),
            (plain, new("Chao's regression, the same | log-normal", ByX(OneListEstimator.Chao))),
            (
                plain,
                new("the same, with a bootstrap of 199 | semiparametric percentile", ByX(OneListEstimator.Chao))
                {
                    Bootstrap = Brief,
                }
            ),
            (plain, new("Zelterman's regression, the same | log-normal", ByX(OneListEstimator.Zelterman))),
            (
                new Repeats(1000, 0.5) { Dispersion = 1 },
                new("one list, geometric, N = 1,000 | log-normal", ByX(OneListEstimator.Geometric))
            ),
            (
                new Repeats(2000, 1.5) { Dispersion = 0.5 },
                new("one list, negative binomial, N = 2,000 | log-normal", ByX(OneListEstimator.NegativeBinomial))
            ),
            (
                new Repeats(150, 0.7) { Dispersion = 1 },
                new("the same, 40% of 150 seen | log-normal", ByX(OneListEstimator.NegativeBinomial))
            ),
            Inflated(
                OneInflation.AfterTruncation,
                "Poisson, a fifth inflated after truncation, N = 2,000 | log-normal"
            ),
            Inflated(OneInflation.BeforeTruncation, "the same, before truncation | log-normal"),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfClosedForms()
    {
        static StudyMethod Of(ClassicEstimator estimator, string name) => new(name, new ClassicModel(estimator));

        var few = new Population(300, 6, (_, _, _) => -2.5);
        var many = new Population(500, 6, (_, _, _) => -1.5);
        var passes = new Population(200, 3, (_, _, _) => -0.2);
        var nearlyAll = new Population(40, 3, (_, _, _) => 0.6);
        var alike = new Population(200, 8, (_, _, _) => -1.7);
        var differing = new Population(200, 8, (one, _, _) => -1.7 + (0.8 * one.Hidden));
        return
        [
            (few, Of(ClassicEstimator.Schnabel, "Schnabel, 6 occasions, about 25 recaptures | reciprocal, Poisson")),
            (few, Of(ClassicEstimator.SchnabelChapman, "its Chapman form, the same | reciprocal, Poisson")),
            (many, Of(ClassicEstimator.SchnabelChapman, "the same, about 200 recaptures | exact, Poisson")),
            (many, Of(ClassicEstimator.SchumacherEschmeyer, "Schumacher-Eschmeyer, the same | reciprocal, Student")),
            (passes, Of(ClassicEstimator.Zippin, "Zippin, 3 passes, 83% of 200 caught | profile")),
            (passes, Of(ClassicEstimator.CarleStrub, "Carle-Strub, the same | profile")),
            (nearlyAll, Of(ClassicEstimator.CarleStrub, "Carle-Strub, 96% of 40 caught | profile")),
            (alike, Of(ClassicEstimator.Chao, "Chao, 8 occasions, 200 who are alike | log-normal")),
            (alike, Of(ClassicEstimator.ChaoBiasCorrected, "its bias-corrected form, the same | log-normal")),
            (differing, Of(ClassicEstimator.ChaoBiasCorrected, "the same, where they differ (σ = 0.8) | log-normal")),
            (differing, Of(ClassicEstimator.Jackknife, "the jackknife, where they differ | log-normal")),
            (alike, Of(ClassicEstimator.Jackknife, "the jackknife, where they are alike | log-normal")),
        ];
    }

    private static (IPopulationGenerator, StudyMethod)[] OfCensus()
    {
        var census = new MatchedCensus(4000);

        return
        [
            (census, new("the census weight, 4,000 farms, 50 segments | Wald, by the jackknife", MatchedCensus.Model)),
            (
                census,
                new("the same, with a bootstrap of 199 | semiparametric percentile", MatchedCensus.Model)
                {
                    Bootstrap = Brief,
                }
            ),
        ];
    }
}
