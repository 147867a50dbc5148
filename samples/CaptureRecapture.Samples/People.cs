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

    /// <summary>
    /// Each person is on each list by chance, and each field of a record has a slip with probability
    /// <paramref name="errorRate"/>.
    /// </summary>
    public static RecordTable[] Lists(Random random, int population, double errorRate, params double[] coverages)
    {
        // The power makes a few names common and many rare.
        string Name(int pool, int salt) => Spell((int)(pool * Math.Pow(random.NextDouble(), 2.5)) + salt);
        string[][] people =
        [
            .. Enumerable
                .Range(0, population)
                .Select(id =>
                    new[]
                    {
                        Name(800, 0),
                        Name(Math.Max(2000, population / 10), 5000),
                        new DateOnly(1940, 1, 1)
                            .AddDays(random.Next(23_000))
                            .ToString("O", CultureInfo.InvariantCulture),
                        random.Next(2) == 0 ? "female" : "male",
                        id.ToString(CultureInfo.InvariantCulture),
                    }
                ),
        ];
        string? Typed(string value, int field) =>
            field > 2 ? value
            : random.NextDouble() < errorRate / 5 ? null
            : random.NextDouble() < errorRate ? Slip(random, value, field == 2)
            : value;

        string[] columns = ["first", "last", "born", "sex", "true_id"];
        return
        [
            .. coverages.Select(
                (coverage, list) =>
                {
                    string[][] listed = [.. people.Where(_ => random.NextDouble() < coverage)];
                    random.Shuffle(listed);
                    return new RecordTable(
                        $"{(char)('A' + list)}",
                        [
                            .. columns.Select(
                                (column, field) =>
                                    Covariate.FromText(column, listed.Select(person => Typed(person[field], field)))
                            ),
                        ]
                    );
                }
            ),
        ];
    }

    private static string Spell(int number)
    {
        uint scrambled = (uint)(number + 1) * 2654435761;
        return string.Concat(
            Enumerable
                .Range(0, 2 + (int)(scrambled % 2))
                .Select(place => Syllables[(scrambled >> (3 + (9 * place))) % Syllables.Length])
        );
    }

    private static string Slip(Random random, string value, bool isDate)
    {
        int at = isDate ? ((int[])[2, 3, 6, 8, 9])[random.Next(5)] : random.Next(value.Length - 1);
        return (isDate ? 0 : random.Next(4)) switch
        {
            0 => $"{value[..at]}{(char)(isDate ? '0' + random.Next(10) : 'a' + random.Next(26))}{value[(at + 1)..]}",
            1 => value.Remove(at, 1),
            2 => $"{value[..at]}{value[at + 1]}{value[at]}{value[(at + 2)..]}",
            _ => Spell(random.Next(100_000)),
        };
    }
}
