namespace CaptureRecapture;

/// <summary>A column that counts how many of some sets of lists a history contains. Each set is a bit mask.</summary>
internal sealed record ProductTerm(string Name, ulong[] Products);
