namespace CaptureRecapture;

/// <summary>One method's outcome in one run. The total is +∞ if it was unbounded, and NaN if it failed.</summary>
internal readonly record struct Trial(double Size, double Total, ConfidenceInterval? Interval)
{
    /// <summary>Whether the interval holds the true size.</summary>
    public bool Covers => Interval is not null && Interval.Lower <= Size && Size <= Interval.Upper;

    public static void Write(BinaryWriter writer, Trial trial)
    {
        writer.Write(trial.Size);
        writer.Write(trial.Total);
        writer.WriteIfAny(trial.Interval, (_, interval) =>
            writer.WriteNumbers([interval.Lower, interval.Upper, interval.Level, (int)interval.Method])
        );
    }

    public static Trial Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadIfAny(ReadInterval));

    private static ConfidenceInterval ReadInterval(BinaryReader reader)
    {
        double[] numbers = reader.ReadNumbers();
        return new ConfidenceInterval(numbers[0], numbers[1], numbers[2], (IntervalMethod)numbers[3]);
    }
}
