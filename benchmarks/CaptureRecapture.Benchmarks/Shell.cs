using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace CaptureRecapture.Benchmarks;

internal static class Shell
{
    /// <summary>
    /// Runs a program with some variables set, or unset by null. Returns its last line, or null if it failed or is not
    /// installed.
    /// </summary>
    public static string? Run(
        string program,
        IEnumerable<object> args,
        params (string Name, string? Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, args.Select(arg => $"{arg}")) { RedirectStandardOutput = true };
        foreach ((string name, string? value) in environment)
        {
            start.Environment.Remove(name);
            if (value is not null)
                start.Environment[name] = value;
        }

        try
        {
            using Process process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output.TrimEnd().Split('\n')[^1] : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    public static double[] Numbers(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
}
