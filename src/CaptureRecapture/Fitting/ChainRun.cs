namespace CaptureRecapture;

/// <summary>What a fit's Markov chains drew, and how well.</summary>
/// <param name="Totals">Each chain's draws of the population's size, after its warm-up.</param>
/// <param name="Diagnostics">Their R-hat and effective sizes.</param>
/// <param name="Sweeps">The sweeps that each chain made, at all its temperatures and in any earlier try.</param>
/// <param name="Temperatures">The number of temperatures in each chain; 1 if there was no tempering.</param>
internal sealed record ChainRun(double[][] Totals, ChainDiagnostics Diagnostics, long Sweeps, int Temperatures)
{
    /// <summary>The chains have converged if R-hat is below this, and both effective sizes reach the next.</summary>
    public const double MostRHat = 1.01;

    public const int LeastEffectiveDraws = 400;

    /// <summary>The number of fits that these are the worst chains of.</summary>
    public int Fits { get; private init; } = 1;

    public bool HasConverged => Diagnostics.RHat < MostRHat && Diagnostics.LeastSize >= LeastEffectiveDraws;

    /// <summary>R-hat rounded down, so that it is on the same side of the bound.</summary>
    public string RHatText => Show.Number(Math.Floor(1000 * Diagnostics.RHat) / 1000, "0.000");

    /// <summary>The chains that speak for several fits: those with the highest R-hat, if any have chains.</summary>
    public static ChainRun? WorstOf(IEnumerable<ChainRun?> each)
    {
        ChainRun[] runs = [.. each.OfType<ChainRun>()];
        ChainRun? worst = runs.MaxBy(run => (!run.HasConverged, run.Diagnostics.RHat));
        return worst is null ? null : worst with { Fits = runs.Sum(run => run.Fits) };
    }

    public static void Write(BinaryWriter writer, ChainRun run)
    {
        writer.WriteAll(run.Totals, BinaryForms.WriteNumbers);
        writer.WriteNumbers([run.Diagnostics.RHat, run.Diagnostics.BulkSize, run.Diagnostics.TailSize]);
        writer.Write(run.Sweeps);
        writer.Write(run.Temperatures);
        writer.Write(run.Fits);
    }

    public static ChainRun Read(BinaryReader reader)
    {
        double[][] totals = reader.ReadAll(BinaryForms.ReadNumbers);
        double[] measures = reader.ReadNumbers();
        long sweeps = reader.ReadInt64();
        int temperatures = reader.ReadInt32();
        var diagnostics = new ChainDiagnostics(measures[0], measures[1], measures[2]);
        return new ChainRun(totals, diagnostics, sweeps, temperatures) { Fits = reader.ReadInt32() };
    }

    /// <summary>Two lines for the summary.</summary>
    public string Describe()
    {
        string which = Fits == 1 ? "" : $" (the worst of {Show.Count(Fits)} fits)";
        string tempered = Temperatures == 1 ? "" : $", tempered over {Temperatures} levels";
        return Show.Lines(
            $"Chains{which}: {Totals.Length}, each with {Show.Count(Totals[0].Length)} draws kept from "
                + $"{Show.Count(Sweeps)} sweeps{tempered}",
            $"R-hat {RHatText}; "
                + $"effective draws {Show.Count(Math.Floor(Diagnostics.BulkSize))} in the bulk, "
                + $"{Show.Count(Math.Floor(Diagnostics.TailSize))} in the tails"
        );
    }
}
