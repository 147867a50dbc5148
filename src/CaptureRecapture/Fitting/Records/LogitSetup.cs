namespace CaptureRecapture;

/// <summary>What a fit and all its replicates share, beyond the likelihood.</summary>
/// <param name="Active">The coefficients that are not aliased.</param>
/// <param name="Penalty">The precision matrix of a normal prior at zero, or null.</param>
/// <param name="OptionalTerms">The terms that call for several starts.</param>
/// <param name="Threads">The limit on threads.</param>
internal sealed record LogitSetup(int[] Active, double[]? Penalty, OptionalTerm[] OptionalTerms, int? Threads);
