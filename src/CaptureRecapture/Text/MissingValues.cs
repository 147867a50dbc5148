using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>The spellings of a missing value.</summary>
/// <param name="declared">Those that the user adds.</param>
/// <param name="exempt">Usual ones that the user says are values.</param>
internal sealed class MissingValues(IEnumerable<string> declared, IEnumerable<string> exempt)
{
    public static readonly MissingValues Usual = new([], []);

    private readonly string[] declared = [.. declared.Select(marker => marker.Trim())];
    private readonly string[] exempt = [.. exempt.Select(marker => marker.Trim())];

    public bool HasDeclared => declared.Length > 0;

    /// <summary>The same, but for one usual marker that is a value.</summary>
    public MissingValues Keeping(string marker) => new(declared, [.. exempt, marker]);

    // Not "Na" or "Nan", which are names.
    [MethodImpl(Jit.Inline)]
    public static bool IsUsual(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && cell is "" or "." or "NA" or "na" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NAN";

    [MethodImpl(Jit.Inline)]
    public bool Contains(ReadOnlySpan<char> cell) =>
        (HasDeclared && IsDeclared(cell)) || (IsUsual(cell) && (cell.IsEmpty || !IsAmong(exempt, cell)));

    public bool IsDeclared(ReadOnlySpan<char> cell) => IsAmong(declared, cell);

    private static bool IsAmong(string[] markers, ReadOnlySpan<char> cell)
    {
        foreach (string marker in markers)
        {
            if (cell.SequenceEqual(marker))
                return true;
        }
        return false;
    }
}
