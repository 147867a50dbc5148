using CaptureRecapture.Linkage;
using CaptureRecapture.Samples;
using CsCheck;

namespace CaptureRecapture.Tests;

public class FieldTests
{
    private static readonly RecordTable[] Two = People.Lists(new Random(3), 1500, 0.05, 0.3, 0.3);

    [Theory]
    [InlineData(FieldKind.Name, "José  O'Müller-Groß", "jose omuller gross", "same")]
    [InlineData(FieldKind.Name, "Smith, John", "John Smith", "same")]
    [InlineData(FieldKind.Name, "Smith, Jon", "John Smith", "one slip")]
    [InlineData(FieldKind.Name, "John Aloysius Smith", "John Smith", "close")]
    [InlineData(FieldKind.Name, "مُحَمَّد", "محـــمد", "same")]
    [InlineData(FieldKind.Name, "Catherine", "Kathrine", "close")]
    [InlineData(FieldKind.Name, "Bill", "William", "same")]
    [InlineData(FieldKind.Name, "Bill Gray", "Gray, William", "same")]
    [InlineData(FieldKind.Name, "Anna", "Joseph", "different")]
    [InlineData(FieldKind.Date, "1990-02-13", "13/2/1990", "same")]
    [InlineData(FieldKind.Date, "1990-02-13", "١٩٩٠-٠٢-١٣", "same")]
    [InlineData(FieldKind.Date, "2004-02-13", "13/2/04", "same")]
    [InlineData(FieldKind.Date, "19900203", "2 Mar 1990", "one slip")]
    [InlineData(FieldKind.Date, "1990-02-13", "1974-02-13", "two parts the same")]
    [InlineData(FieldKind.Date, "1990-02-13", "1990", "partial, compatible")]
    [InlineData(FieldKind.Date, "1990-02-13", "Feb 1990", "partial, compatible")]
    [InlineData(FieldKind.Date, "1990-02-13", "1990-00-00", "partial, compatible")]
    [InlineData(FieldKind.Date, "1990-02-13", "1990-05", "partial, within a year")]
    [InlineData(FieldKind.Date, "1990-02-13", "1993", "partial, different")]
    [InlineData(FieldKind.Number, "007", "7.0", "same")]
    [InlineData(FieldKind.Number, "४२", "42", "same")]
    [InlineData(FieldKind.Number, "1969", "1970", "within tolerance")]
    [InlineData(FieldKind.Number, "1969", "1996", "one slip")]
    [InlineData(FieldKind.Exact, "ab-1", "AB - 1", "same")]
    [InlineData(FieldKind.Exact, "ab-۱", "AB-1", "same")]
    public void AgreementIsGraded(FieldKind kind, string a, string b, string grade)
    {
        var synonyms = new Dictionary<string, string> { ["bill"] = "William" };
        Grade(new FieldComparison("v", kind) { Synonyms = synonyms }, Lists.Of("A", "v", a), Lists.Of("B", "v", b))
            .Should()
            .Be(grade);
    }

    [Theory]
    [InlineData("MARTHA", "MARHTA", 0.961)] // The first three are Winkler's own examples.
    [InlineData("DWAYNE", "DUANE", 0.840)]
    [InlineData("DIXON", "DICKSONX", 0.813)]
    [InlineData("ABCDEFGH", "ABCDEFXY", 0.9)] // Jaro is 5/6, and only four of the six first letters count.
    public void JaroWinklerIsTheStandardOne(string a, string b, double similarity) =>
        NameMeasures.JaroWinkler(a, b).Should().BeApproximately(similarity, 5e-4);

    [Fact]
    public void TheShortCutsNeverChangeANamesGrade()
    {
        static void Check((string A, string B) pair)
        {
            (string a, string b) = pair;
            int edits = Edits(a, b);
            double similarity = NameMeasures.JaroWinkler(a, b);
            bool isClose = similarity >= 0.88 || (edits == 2 && Math.Max(a.Length, b.Length) >= 6);
            string expected = edits switch
            {
                0 => "same",
                1 => "one slip",
                _ when isClose => "close",
                _ when similarity >= 0.75 => "similar",
                _ => "different",
            };
            Grade(new("v", FieldKind.Name), Lists.Of("A", "v", a), Lists.Of("B", "v", b)).Should().Be(expected);
        }

        Gen<string> names = Gen.String[Gen.Char["ABCDEF"], 2, 9];
        Gen.Select(names, names).Holds(3000, Check);
    }

    [Theory]
    [InlineData("29", "2019-06-30", "partial, compatible")]
    [InlineData("28", "2019-06-30", "partial, within a year")]
    [InlineData("28", "2019", "partial, compatible")]
    [InlineData("35", "2019", "partial, different")]
    [InlineData("31", "seen", "partial, compatible")]
    public void AnAgeStandsInForADateOfBirth(string age, string on, string grade) =>
        Grade(
                new FieldComparison("born", FieldKind.Date) { AgeColumn = "age", AgeOn = on },
                Lists.Of("A", "born", "1990-02-13"),
                Lists.Of("B", "age,seen", $"{age},2021-03-15")
            )
            .Should()
            .Be(grade);

    [Fact]
    public void AnAliasColumnCanSupplyTheAgreement() =>
        Grade(
                new FieldComparison("last", FieldKind.Name) { AliasColumns = ["maiden"] },
                Lists.Of("A", "last,maiden", "Novak,Ortiz"),
                Lists.Of("B", "last", "Ortiz")
            )
            .Should()
            .Be("same");

    [Fact]
    public void ADatesPartsAreJoined() =>
        Grade(
                new FieldComparison("born", FieldKind.Date) { PartColumns = ["y", "m", "d"] },
                Lists.Of("A", "born", "1990-02-03"),
                Lists.Of("B", "y,m,d", "1990,2,3")
            )
            .Should()
            .Be("same");

    [Fact]
    public void AFullNameLinksToItsParts()
    {
        string[] firsts = Two[1].Texts("first");
        string[] lasts = Two[1].Texts("last");
        RecordTable full = Two[1].With("name", row => $"{lasts[row]}, {firsts[row]}").Without("first", "last");
        FieldComparison name = new("name", FieldKind.Name) { PartColumns = ["first", "last"] };

        LinkageResult linkage = new ProbabilisticLinker([name, new("born", FieldKind.Date)]).Link([Two[0], full]);

        linkage.Evaluate("true_id").F1.Should().BeGreaterThan(0.96);
        linkage.Data.Covariates.Select(column => column.Name).Should().NotContain(["name", "first", "last"]);
    }

    [Fact]
    public void ARenamedColumnLinksAsIfItHadThatName()
    {
        string[] lasts = Two[1].Texts("last");
        RecordTable other = Two[1].With("surname", row => lasts[row]).Without("last");
        var renames = new Dictionary<string, string> { ["surname"] = "last" };

        new ProbabilisticLinker(Lists.NamesAndDate) { Renames = renames }
            .Link([Two[0], other])
            .Links.Select(link => link.Probability)
            .Should()
            .Equal(new ProbabilisticLinker(Lists.NamesAndDate).Link(Two).Links.Select(link => link.Probability));
    }

    private static string Grade(FieldComparison comparison, RecordTable a, RecordTable b)
    {
        var field = new Field(new StackedLists([a, b], []), comparison, []);
        return field.Grades[field.Grade(0, 1)].Name;
    }

    // The textbook table, in which swapping two neighbours is one edit.
    private static int Edits(string a, string b)
    {
        int[][] edits = Vectors.Generate(a.Length + 1, i => Vectors.Generate(b.Length + 1, j => i + j));
        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i][j] = Math.Min(replaced, 1 + Math.Min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i][j] = Math.Min(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
        return edits[a.Length][b.Length];
    }
}
