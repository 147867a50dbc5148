namespace CaptureRecapture.Linkage;

/// <summary>
/// How two values of a field are compared. Case, accents and spacing never count, and a missing value is no evidence
/// either way.
/// </summary>
public enum FieldKind
{
    /// <summary>The same or different.</summary>
    Exact,

    /// <summary>
    /// The same; one slip; close; similar; or different. Neither punctuation nor the order of the words counts.
    /// </summary>
    Name,

    /// <summary>The same; within the tolerance; one slip in the digits; or different.</summary>
    Number,

    /// <summary>
    /// The same; one slip, or day and month swapped; two of day, month and year the same; or different. A partial date
    /// is compatible with another, within a year of it, or different.
    /// </summary>
    Date,
}
