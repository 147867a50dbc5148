using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CaptureRecapture.Samples;

/// <summary>One member of a <see cref="Cohort"/>.</summary>
/// <param name="Male">0 or 1, recorded as <c>male</c> and as the factor <c>sex</c>.</param>
/// <param name="Region">From 0, recorded as the factor <c>region</c>.</param>
/// <param name="X">A standard normal covariate, recorded as <c>x</c>.</param>
/// <param name="Z">Another, recorded as <c>z</c>, whose correlation with x is 0.6.</param>
internal sealed record Person(int Male, int Region, double X, double Z)
{
    /// <summary>A skewed variable, recorded as <c>acres</c>.</summary>
    public double Acres => Math.Exp(X);

    public string Sex => Male == 1 ? "m" : "f";

    public string RegionName => $"r{Region}";

    /// <summary>−1 or 1, so that an effect can reverse from one region to the next.</summary>
    public int Side => Region % 2 == 0 ? 1 : -1;
}

/// <summary>A population on independent lists A, B, C…, some of whose covariates go missing at random.</summary>
/// <param name="Size">The number of individuals.</param>
/// <param name="Lists">The number of lists.</param>
/// <param name="Logit">A person's logit for a list.</param>
internal sealed record Cohort(int Size, int Lists, Func<Person, int, double> Logit)
{
    public int Regions { get; init; } = 2;

    /// <summary>The chance that a person is male.</summary>
    public Func<int, double> MaleShareInRegion { get; init; } = _ => 0.5;

    /// <summary>The chance that sex is missing, given the history.</summary>
    public Func<string, double> SexMissing { get; init; } = _ => 0;

    /// <summary>The same for x, and with it acres.</summary>
    public Func<string, double> XMissing { get; init; } = _ => 0;

    /// <summary>The same for the region.</summary>
    public Func<string, double> RegionMissing { get; init; } = _ => 0;

    /// <summary>The true values of the coefficients that are measured.</summary>
    public Dictionary<string, double> Slopes { get; init; } = [];

    public KnownPopulation Generate(Random random)
    {
        Person[] people = [.. Enumerable.Range(0, Size).Select(_ => DrawPerson(random))];
        (Person Who, string History)[] seen =
        [
            .. people
                .Select(person => (Who: person, History: DrawHistory(person, random)))
                .Where(one => one.History.Contains('1', StringComparison.Ordinal)),
        ];
        Person?[] Known(Func<string, double> missing) =>
            [.. seen.Select(one => random.NextDouble() < missing(one.History) ? null : one.Who)];

        Person?[] withSex = Known(SexMissing);
        Person?[] withX = Known(XMissing);
        Covariate[] columns =
        [
            Covariate.FromText("sex", withSex.Select(person => person?.Sex)),
            Covariate.FromNumbers("male", withSex.Select(person => person?.Male ?? double.NaN)),
            Covariate.FromText("region", Known(RegionMissing).Select(person => person?.RegionName)),
            Covariate.FromNumbers("x", withX.Select(person => person?.X ?? double.NaN)),
            Covariate.FromNumbers("acres", withX.Select(person => person?.Acres ?? double.NaN)),
            Covariate.FromNumbers("z", seen.Select(one => one.Who.Z)),
        ];
        IEnumerable<string> names = Enumerable.Range(0, Lists).Select(list => $"{(char)('A' + list)}");
        CaptureData data = CaptureData.FromHistories(seen.Select(one => one.History), null, names, columns);
        return new KnownPopulation(data, Size, Truths(people));
    }

    private Dictionary<string, double> Truths(Person[] people)
    {
        var truths = new Dictionary<string, double>(Slopes)
        {
            ["acres"] = people.Sum(person => person.Acres),
            ["male"] = people.Sum(person => person.Male),
        };
        IEnumerable<string> subgroups = people.SelectMany(person =>
            new[] { person.Sex, person.RegionName, $"{person.RegionName}, {person.Sex}" }
        );
        foreach ((string name, int count) in subgroups.CountBy(name => name))
            truths[name] = count;
        return truths;
    }

    private Person DrawPerson(Random random)
    {
        int region = random.Next(Regions);
        int male = random.NextDouble() < MaleShareInRegion(region) ? 1 : 0;
        double x = Normal.Sample(random, 0, 1);
        return new Person(male, region, x, Normal.Sample(random, 0.6 * x, 0.8));
    }

    private string DrawHistory(Person person, Random random) =>
        string.Concat(
            Enumerable
                .Range(0, Lists)
                .Select(list => random.NextDouble() < SpecialFunctions.Logistic(Logit(person, list)) ? '1' : '0')
        );
}
