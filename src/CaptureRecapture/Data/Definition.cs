namespace CaptureRecapture;

/// <summary>How a derived column is made, so that it can be made again for imputed values or new rows.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Text">Its expression, as it was written.</param>
/// <param name="Roots">The original columns that it comes from, directly or through other derived ones.</param>
/// <param name="Compute">Makes it from data that has those, and the derived columns before it.</param>
internal sealed record Definition(string Name, string Text, string[] Roots, Func<CaptureData, Covariate> Compute);
