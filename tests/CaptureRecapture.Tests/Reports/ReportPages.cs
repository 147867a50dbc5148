using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CaptureRecapture.Tests;

/// <summary>Writes reports through the command, and reads their charts back.</summary>
internal static partial class ReportPages
{
    public const string Farms = "@farms.csv --lists jas,census";

    public const string Search = "loglinear @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count --replicates 199";

    public const string FailedStrata =
        $"classic {Farms} --estimator petersen --define small=acres<10 --stratify stratum,small";

    public const string Imputed =
        "loglinear @registries.csv --lists hospital,lab,gp --count count --model pairwise --stratify sex --impute 2 "
        + "--check-imputation";

    /// <summary>A command for each kind of page.</summary>
    public static string[] Commands =>
        [
            "estimate @belgium-ipd.csv --lists N,H,S --count count",
            $"huggins {Farms} --per-list log(acres) --by stratum --sum acres --replicates 99 --odds-ratios",
            "area-frame @farms.csv --survey jas --census census --formula x2 --method geometric --stratum stratum "
                + "--area acres --segment-area 640",
            "census @census.csv --survey jas --eligible farm --counted census_farm --formula crop",
            "one-list @one-inflated.csv --times y --formula x",
            "classic --catches 77,50,37",
            "bayes @new-orleans.csv --lists A,B,C,D,E,F,G,H --count count",
            "bayes @st-louis.csv --lists E,P,A --count count --model graphs",
            "compare @belgium-ipd.csv --lists N,H,S --count count --average",
            "loglinear @st-louis.csv --lists E,P,A --count count --model quasi-symmetry",
            $"sensitivity {Farms}",
            "link @police.csv @clinic.csv --compare first:name --compare last:name --compare born:date --estimate "
                + "--model chapman",
            Search,
            Imputed,
            FailedStrata,
        ];

    public static string Of(string command, params string[] more)
    {
        using var scratch = new Scratch();
        Caprec run = Caprec.Run([.. Caprec.Arguments(command), .. more, "--report", scratch["r.html"]]);
        run.ExitCode.Should().NotBe(2, run.Error);
        return File.ReadAllText(scratch["r.html"]);
    }

    /// <summary>Each chart's title, and its layout for a desktop.</summary>
    public static (string Title, XDocument Svg)[] ChartsOf(string page) =>
        [
            .. Images()
                .Matches(page)
                .Select(image =>
                    (
                        image.Groups[1].Value,
                        XDocument.Parse(Encoding.UTF8.GetString(Convert.FromBase64String(image.Groups[2].Value)))
                    )
                ),
        ];

    public static string[] Labels(this XDocument svg) =>
        [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

    [GeneratedRegex("<img alt=\"([^\"]*)\" src=\"data:image/svg\\+xml;base64,([^\"]*)\"")]
    private static partial Regex Images();
}
