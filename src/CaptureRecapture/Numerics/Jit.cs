using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>Short names for the two instructions that hot code gives the compiler.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Optimise on the first call: a short run would otherwise end before tiered compilation promotes the method.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
}
