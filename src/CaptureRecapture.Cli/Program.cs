using System.Runtime.InteropServices;
using System.Text;
using CaptureRecapture.Cli;

WarmUp.Start(args);
using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    // The work stops at its next check and tidies up. A step with no checks, such as waiting for input, gets a second.
    signal.Cancel = true;
    cancellation.Cancel();
    Task.Delay(1000).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
});

Console.OutputEncoding = new UTF8Encoding(false);
var terminal = new Terminal(Console.OpenStandardInput, Console.Out, Console.Error, cancellation.Token)
{
    Bar = Console.IsErrorRedirected ? null : new ProgressDisplay(Console.Error),
    Width = () =>
        Console.IsOutputRedirected || Console.WindowWidth == 0
            ? Terminal.UsualWidth
            : Math.Clamp(Console.WindowWidth, 60, 100),
};
return App.Run(args, terminal);
