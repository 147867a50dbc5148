namespace CaptureRecapture.Linkage;

/// <summary>Turns linked records into capture data.</summary>
internal static class LinkedData
{
    /// <summary>
    /// One row for each individual. A covariate takes the first value that is not missing, in the order of the lists.
    /// </summary>
    public static CaptureData Assemble(Candidates candidates, int[] individuals, IEnumerable<AnalysisWarning> warnings)
    {
        StackedLists lists = candidates.Lists;
        var histories = new ulong[individuals.Max() + 1];
        for (int record = 0; record < individuals.Length; record++)
            histories[individuals[record]] |= 1UL << lists.ListOf[record];

        List<Covariate> columns = [];
        List<string> conflicts = [];
        IEnumerable<string> names = lists.Tables.SelectMany(list => list.Columns).Select(column => column.Name);
        foreach (string name in names.Except(candidates.Withheld, StringComparer.OrdinalIgnoreCase))
        {
            (Covariate column, int differing) = Carry(lists, name, individuals, histories.Length);
            bool isKey = candidates.Keys.Any(key => Names.Match(name, key));
            columns.Add(isKey ? column.AsLabels() : column);
            if (differing > 0)
                conflicts.Add($"{Show.Plain(name)} ({Show.Count(differing)})");
        }

        string rule = "Covariates: the first value that is not missing, in the order of the lists";
        if (conflicts.Count > 0)
            rule += $"; linked records differ on {string.Join(", ", conflicts)}";
        return CaptureData.Create(lists.Names, histories, null, [.. columns], lists.Origin, warnings, [rule]);
    }

    /// <summary>The data as a table, with each individual's rows in each list.</summary>
    public static RecordTable Table(StackedLists lists, CaptureData data, int[] individuals)
    {
        // A list's column keeps its name, and a covariate that has it too gives way.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        Covariate Distinct(Covariate column)
        {
            string name = column.Name;
            while (!taken.Add(name))
                name += "_";
            return column.Named(name);
        }

        Covariate OnList(string name, int list) =>
            new(name, Vectors.Generate(data.RowCount, row => data.IsOnList(row, list) ? 1.0 : 0));

        Covariate Rows(string name, int list)
        {
            string?[] rows = new string?[data.RowCount];
            for (int row = 0; row < lists.Size(list); row++)
            {
                ref string? own = ref rows[individuals[lists.Start(list) + row]];
                own = own is null ? Show.Exact(row + 1) : $"{own};{Show.Exact(row + 1)}";
            }
            return Covariate.FromText("row_" + name, rows);
        }

        Covariate[] columns = [.. lists.Names.Select(OnList), .. data.Columns, .. lists.Names.Select(Rows)];
        return new RecordTable("linked", Array.ConvertAll(columns, Distinct), lists.Origin, [], []);
    }

    // A column with a value for each individual, and how many individuals have records that differ on it.
    private static (Covariate Column, int Differing) Carry(
        StackedLists lists,
        string name,
        int[] individuals,
        int count
    )
    {
        Covariate?[] sources = Array.ConvertAll(lists.Tables, list => list.Find(name));
        Covariate[] filled = [.. sources.OfType<Covariate>().Where(source => source.MissingCount < source.Length)];
        bool numeric = filled.All(source => source.IsNumeric && source.IsDate == filled[0].IsDate);
        bool keepsText = !numeric || filled.Any(source => source.Spellings is not null);
        var texts = new string?[count];
        var numbers = new double[count];
        Array.Fill(numbers, double.NaN);
        HashSet<int> differing = [];
        for (int record = 0; record < individuals.Length; record++)
        {
            int individual = individuals[record];
            int row = lists.Row(record);
            if (sources[lists.ListOf[record]] is not { } source || source.IsMissing(row))
                continue;
            if (numeric && double.IsNaN(numbers[individual]))
                numbers[individual] = source.Numbers![row];
            if (keepsText)
                texts[individual] ??= source.TextAt(row);
            bool agrees = numeric
                ? numbers[individual] == source.Numbers![row]
                : texts[individual] == source.TextAt(row);
            if (!agrees)
                differing.Add(individual);
        }

        // The list's own message about its numbers would quote a record.
        bool isUnclear = numeric && filled.Any(source => source.Flaws.NumberProblem is not null);
        string unclear =
            $"Column {Show.Quote(name)} has numbers whose decimal separator is not clear. "
            + "Give it when reading the lists.";
        var flaws = new ColumnFlaws
        {
            Problem = sources.Select(source => source?.Flaws.Problem).FirstOrDefault(problem => problem is not null),
            NumberProblem = isUnclear ? unclear : null,
        };
        if (!numeric)
            return (Covariate.FromText(name, texts).With(flaws), differing.Count);

        var column = new Covariate(name, numbers)
        {
            IsDate = filled.Any(source => source.IsDate),
            Spellings = Spellings.Of(numbers, individual => texts[individual]),
            Flaws = flaws,
        };
        return (column, differing.Count);
    }
}
