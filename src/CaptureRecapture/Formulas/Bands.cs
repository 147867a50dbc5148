namespace CaptureRecapture;

/// <summary>cut(): a factor for the band that each number is in, with R's arguments and labels.</summary>
internal sealed class Bands(Scope scope, Formula formula, CallExpression call)
{
    private const int MostBands = 1000;

    // Given a number of bands, R widens their range by this share at each end, to take in the extremes.
    private const double Margin = 0.001;

    public Variable Evaluate()
    {
        Variable x = scope.Numeric(formula, call.Argument);
        x.RequireOneAxis(formula, call);

        double[] breaks = Breaks(x);
        bool closedAbove = Flag("right", usual: true);
        bool includesEnd = Flag("include.lowest", usual: false);
        int Band(double value, int position)
        {
            if (double.IsNaN(value))
                return -1;
            int found = Array.BinarySearch(breaks, value);
            int band = found < 0 ? ~found - 1 : found;
            if (found >= 0 && closedAbove)
                band--;
            if (found >= 0 && includesEnd)
                band = Math.Clamp(band, 0, breaks.Length - 2);
            if (band >= 0 && band < breaks.Length - 1)
                return band;
            if (!scope.IsNeeded(x, position))
                return -1;

            // R would make it missing, and so drop or impute that individual.
            string place = x.ByRow ? $" in {scope.Where(position)}" : "";
            throw formula.Error(
                call,
                $"the value {Show.Exact(value)}{place} is in no band. Widen the breaks, as with -Inf and Inf."
            );
        }

        int[] codes = [.. x.AlongItsAxis().Select(Band)];
        var factor = new Covariate(call.Text, codes, Labels(breaks, closedAbove, includesEnd));
        return new Variable(x.ByRow, x.ByLayer, null, factor.WithoutEmptyLevels());
    }

    private bool Flag(string name, bool usual) =>
        call.Find(name) switch
        {
            null => usual,
            NameExpression { Name: "T" or "F" } letter => letter.Name == "T",
            Expression given => scope.Whole(formula, given, 0, 1) == 1,
        };

    private IEnumerable<double> Sequence(CallExpression sequence)
    {
        double from = scope.Constant(formula, sequence.Argument);
        double step = sequence.Find("by", 2) is { } by ? scope.Constant(formula, by) : 1;

        // As in R, rounding must not lose the last value.
        double steps = Math.Floor(((scope.Constant(formula, sequence.Find("to", 1)!) - from) / step) + 1e-10);
        if (steps is not (>= 0 and <= MostBands))
            throw formula.Error(sequence, $"seq() must make from 1 to {Show.Count(MostBands)} breaks.");
        return Enumerable.Range(0, (int)steps + 1).Select(i => from + (i * step));
    }

    private double[] Breaks(Variable x)
    {
        Expression given = call.Find("breaks", 1)!;
        if (given is not CallExpression { Function: "c" or "seq" })
            return EqualBands(x, scope.Whole(formula, given, 2, MostBands));

        double Break(Expression item) =>
            item is TextExpression text && x.Column is { IsDate: true } && DateText.Days([text.Value]) is [double days]
                ? days
                : scope.Constant(formula, item);
        IEnumerable<double> Of(Expression item) =>
            item is CallExpression { Function: "seq" } sequence ? Sequence(sequence) : [Break(item)];
        double[] breaks = [.. Functions.Items(given).SelectMany(Of).Order()];
        if (breaks.Length < 2 || breaks.Distinct().Count() < breaks.Length)
            throw formula.Error(given, "cut() needs two breaks or more, all different.");
        return breaks;
    }

    private double[] EqualBands(Variable x, int bands)
    {
        double[] values = scope.BasisValues(formula, call.Argument, x).Values;
        if (values.Length < 2)
            throw formula.Error(call, $"{Show.Quote(call.Argument.Text)} has too few different values to cut.");
        double range = values[^1] - values[0];
        double[] breaks = Vectors.Generate(bands + 1, i => values[0] + (i * range / bands));
        breaks[0] -= Margin * range;
        breaks[^1] += Margin * range;
        return breaks;
    }

    private string[] Labels(double[] breaks, bool closedAbove, bool includesEnd)
    {
        int bands = breaks.Length - 1;
        if (call.Find("labels", 2) is NumberExpression { Text: "FALSE" })
            return Vectors.Generate(bands, band => Show.Exact(band + 1));
        if (call.Find("labels", 2) is { } given)
        {
            string[] labels = [.. Functions.Items(given).Select(item => item.AsLevel)];
            if (labels.Length != bands || Names.Repeated(labels) is not null || given.Names.Any())
                throw formula.Error(given, $"these breaks need {bands} different labels, in quotes.");
            return labels;
        }

        string[] ends = Array.ConvertAll(breaks, value => Show.Number(value, "G6"));
        if (scope.Evaluate(formula, call.Argument).Column is { IsDate: true })
            ends = [.. breaks.Select((days, i) => DateText.Shown(days) ?? ends[i])];
        if (Names.Repeated(ends) is not null || breaks.Any(value => Math.Abs(value) is >= 1e6 and < 1e15))
            ends = Array.ConvertAll(breaks, value => Show.Number(value, "R"));
        string Label(int band)
        {
            char open = !closedAbove || (includesEnd && band == 0) ? '[' : '(';
            char close = closedAbove || (includesEnd && band == bands - 1) ? ']' : ')';
            return $"{open}{ends[band]},{ends[band + 1]}{close}";
        }

        return Vectors.Generate(bands, Label);
    }
}
