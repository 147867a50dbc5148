namespace CaptureRecapture;

/// <summary>One thread's workspace for generating captures from a fit, on the same rows.</summary>
internal interface IHistorySampler
{
    /// <summary>The last draw.</summary>
    Response[] Responses { get; }

    /// <summary>Sets the fit to draw from, and the number that it saw in each row.</summary>
    void Aim(double[] coefficients, Response observed);

    /// <summary>Draws the captures, and if asked how much of each target they left unseen.</summary>
    void Draw(RandomStream random, Targets targets, double[]? missed);
}
