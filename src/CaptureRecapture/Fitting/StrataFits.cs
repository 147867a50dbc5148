namespace CaptureRecapture;

/// <summary>The fits of the strata that a total is the sum of.</summary>
/// <param name="By">The columns, as <see cref="Subgroups"/> takes them.</param>
/// <param name="Fits">Each stratum's fit, by its name.</param>
/// <param name="AreSeparate">
/// Whether each depends on its own rows alone, so that it can be bootstrapped alone. Not so after an imputation over
/// all rows.
/// </param>
internal sealed record StrataFits(string By, IReadOnlyDictionary<string, IPopulationFit> Fits, bool AreSeparate);
