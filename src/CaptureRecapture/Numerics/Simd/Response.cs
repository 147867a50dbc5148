namespace CaptureRecapture;

/// <summary>
/// A column that a kernel reads: the values (or ones) times the weights, on the rows whose masked bits equal the
/// pattern, and zero on the rest.
/// </summary>
internal sealed record Response(
    double[]? Values,
    ulong[]? Bits = null,
    ulong Mask = 0,
    ulong Pattern = 0,
    double[]? Weights = null
)
{
    public double At(int row)
    {
        if (Bits is not null && (Bits[row] & Mask) != Pattern)
            return 0;
        return (Values?[row] ?? 1) * (Weights?[row] ?? 1);
    }
}
