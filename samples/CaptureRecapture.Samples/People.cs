using System.Globalization;

namespace CaptureRecapture.Samples;

/// <summary>Lists of simulated people, with made-up names of uneven frequency, typing errors and blanks.</summary>
internal static class People
{
    private static readonly string[] Syllables =
    [
        .. from start in "bdfghklmnprstvz"
        from end in (string[])["a", "e", "i", "o", "u", "an", "el", "or"]
        select start + end,
    ];

    private static readonly string[] Columns = ["first", "last", "born", "sex", "true_id"];

    // The positions in yyyy-MM-dd at which a wrong digit is likely.
    private static readonly int[] DateDigits = [2, 3, 6, 8, 9];

    /// <summary>
    /// Each person is on each list by chance, and each field of a record has a slip with probability
    /// <paramref name="errorRate"/>.
    /// </summary>
    public static RecordTable[] Lists(Random random, int population, double errorRate, params double[] coverages)
    {
        string[][] people = [.. Enumerable.Range(0, population).Select(id => Person(random, id, population))];

        RecordTable List(double coverage, int list) =>
            Table(random, list, [.. people.Where(_ => random.NextDouble() < coverage)], Columns, errorRate);

        return [.. coverages.Select(List)];
    }

    /// <summary>
    /// Two lists from a population that lives in households, which share an address and mostly a surname, in streets
    /// that share a postcode. Each person is on each list by chance; or, if the lists are <paramref name="disjoint"/>,
    /// on one at most.
    /// </summary>
    public static RecordTable[] InHouseholds(
        Random random,
        int population,
        double errorRate,
        double coverage,
        bool disjoint = false
    )
    {
        const double OwnSurname = 0.2;
        const int HousesInStreet = 20;
        List<string[]>[] listed =
        [
            [],
            [],
        ];
        int household = 0;
        for (int id = 0; id < population; household++)
        {
            string surname = Person(random, id, population)[1];
            int street = household / HousesInStreet;
            for (int left = 1 + random.Next(5); left > 0 && id < population; left--, id++)
            {
                bool onFirst = random.NextDouble() < coverage;
                bool onSecond = random.NextDouble() < coverage && !(disjoint && onFirst);
                if (!onFirst && !onSecond)
                    continue;

                string[] person =
                [
                    .. Person(random, id, population),
                    $"{1 + (household % HousesInStreet)} {Spell(200_000 + street)} Road",
                    $"P{10_000 + (7 * street)}",
                ];
                person[1] = random.NextDouble() < OwnSurname ? person[1] : surname;
                if (onFirst)
                    listed[0].Add(person);
                if (onSecond)
                    listed[1].Add(person);
            }
        }

        return
        [
            .. listed.Select(
                (people, list) => Table(random, list, [.. people], [.. Columns, "address", "postcode"], errorRate)
            ),
        ];
    }

    private static RecordTable Table(Random random, int list, string[][] listed, string[] columns, double errorRate)
    {
        random.Shuffle(listed);
        Covariate Column(string name, int field) =>
            Covariate.FromText(name, listed.Select(person => Typed(random, person[field], name, errorRate)));
        return new RecordTable($"{(char)('A' + list)}", [.. columns.Select(Column)]);
    }

    private static string[] Person(Random random, int id, int population)
    {
        // The power makes a few names common and many rare.
        string Name(int pool, int salt) => Spell((int)(pool * Math.Pow(random.NextDouble(), 2.5)) + salt);

        string first = Name(800, 0);
        string last = Name(Math.Max(2000, population / 10), 5000);
        DateOnly born = new DateOnly(1940, 1, 1).AddDays(random.Next(23_000));
        string sex = random.Next(2) == 0 ? "female" : "male";
        return
        [
            first,
            last,
            born.ToString("O", CultureInfo.InvariantCulture),
            sex,
            id.ToString(CultureInfo.InvariantCulture),
        ];
    }

    // A value as a clerk entered it: right, blank, or with a slip.
    private static string? Typed(Random random, string value, string column, double errorRate)
    {
        if (column is "sex" or "true_id")
            return value;
        if (random.NextDouble() < errorRate / 5)
            return null;
        if (random.NextDouble() >= errorRate)
            return value;
        return column == "born" ? SlipInDate(random, value) : SlipInName(random, value);
    }

    // Two or three syllables, picked by the bits of a scrambled number.
    private static string Spell(int number)
    {
        uint scrambled = (uint)(number + 1) * 2654435761;
        return string.Concat(
            Enumerable
                .Range(0, 2 + (int)(scrambled % 2))
                .Select(place => Syllables[(scrambled >> (3 + (9 * place))) % Syllables.Length])
        );
    }

    private static string SlipInDate(Random random, string value)
    {
        int at = DateDigits[random.Next(DateDigits.Length)];
        return $"{value[..at]}{(char)('0' + random.Next(10))}{value[(at + 1)..]}";
    }

    // A wrong letter, a lost one, two swapped, or another name altogether.
    private static string SlipInName(Random random, string value)
    {
        int at = random.Next(value.Length - 1);
        return random.Next(4) switch
        {
            0 => $"{value[..at]}{(char)('a' + random.Next(26))}{value[(at + 1)..]}",
            1 => value.Remove(at, 1),
            2 => $"{value[..at]}{value[at + 1]}{value[at]}{value[(at + 2)..]}",
            _ => Spell(random.Next(100_000)),
        };
    }
}
