namespace CaptureRecapture;

/// <summary>Something to know before relying on a result.</summary>
public sealed class AnalysisWarning
{
    /// <summary>Creates a warning.</summary>
    /// <param name="code">A short, stable name that programs can test for.</param>
    /// <param name="message">What was found.</param>
    /// <param name="advice">What to do about it.</param>
    public AnalysisWarning(string code, string message, string advice = "")
    {
        Code = code;
        Message = message;
        Advice = advice;
    }

    /// <summary>A short, stable name such as <c>boundary</c>.</summary>
    public string Code { get; }

    /// <summary>What was found, in plain words.</summary>
    public string Message { get; }

    /// <summary>What to do about it. May be empty.</summary>
    public string Advice { get; }

    /// <summary>The message and the advice.</summary>
    public override string ToString() => $"{Message} {Advice}".TrimEnd();
}
