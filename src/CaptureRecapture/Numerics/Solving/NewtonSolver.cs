using System.Runtime.CompilerServices;

namespace CaptureRecapture;

internal enum NewtonOutcome
{
    Converged,

    /// <summary>The likelihood has stopped rising but the coefficients have not stopped moving.</summary>
    Boundary,
    Failed,
}

/// <summary>Newton's method with step control: a workspace that allocates nothing while it solves.</summary>
internal sealed class NewtonSolver(int size)
{
    // Per unit of mass. It is just above rounding error, so that flat directions give small steps and not a singular
    // matrix.
    private const double Ridge = 1e-14;

    // A ridge above the first of these bends the step, so a short step no longer shows convergence. None above the
    // second is tried.
    private const double DampingRidge = 1e-9;
    private const double LargestRidge = 1e4;

    // A gain per unit of mass below this is near rounding error; after so many such steps in a row the likelihood is
    // flat.
    private const double FlatGain = 1e-12;
    private const int FlatStepsToStop = 3;

    // Whole steps are given up when one is longer than this, or keeps more than this share of the gain before it.
    private const double LongestWholeStep = 10;
    private const double SlowestShrinking = 0.8;

    // Steps with an old information are given up for Newton's when one keeps this share of the length before it.
    private const double SlowestUsefulRate = 0.4;

    // Armijo's rule: a step must deliver this share of the gain that it promised.
    private const double SufficientGain = 1e-4;
    private const int MostHalvings = 60;

    // On the way to a boundary, a step may exceed the largest coefficient by this much, so that it cannot leap to where
    // all is flat.
    private const double StepAllowance = 4;

    // The relative error of a sum of many logarithms.
    private const double ValueRounding = 1e-13;
    private const int MostIterations = 300;

    private readonly int size = size;
    private readonly double[] step = new double[size];
    private readonly double[] anchor = new double[size];

    /// <summary>The start on the way in, and the answer on the way out.</summary>
    public double[] Coefficients { get; } = new double[size];

    public double[] Score { get; } = new double[size];

    public double[] Information { get; } = new double[size * size];

    /// <summary>The information at the last point evaluated, factored.</summary>
    public Cholesky Factor { get; } = new(size);

    /// <summary>The coefficients to vary, in ascending order: the first <see cref="ActiveCount"/> of these.</summary>
    public int[] Active { get; } = [.. Enumerable.Range(0, size)];

    public int ActiveCount { get; set; } = size;

    /// <summary>The precision matrix of a normal prior at zero.</summary>
    public double[]? Penalty { get; init; }

    /// <summary>
    /// The scale of the likelihood (the number of individuals) when its maximum may lie at infinity.
    /// Zero promises a finite maximum; convergence is then judged on the gain, not on the step.
    /// </summary>
    public double Mass { get; set; }

    /// <summary>The objective at the last point evaluated with step control, without the penalty.</summary>
    public double Value { get; private set; }

    /// <summary>That, less the penalty.</summary>
    public double PenalisedValue =>
        Penalty is null ? Value : Value - (Vectors.Form(Penalty, Coefficients, Coefficients) / 2);

    public CancellationToken CancellationToken { get; set; }

    /// <summary>The gain below which the likelihood counts as flat.</summary>
    public double FlatTolerance => FlatGain * (Mass + 10);

    /// <summary>Varies only these coefficients, which are in ascending order.</summary>
    public void Activate(ReadOnlySpan<int> columns)
    {
        columns.CopyTo(Active);
        ActiveCount = columns.Length;
    }

    /// <summary>
    /// For a concave objective: takes whole steps without computing its value, whose logarithms cost as much as the
    /// rest of a pass, and starts again with step control only if the steps stop shrinking.
    /// </summary>
    public NewtonOutcome MaximiseConcave(IObjective objective, double tolerance)
    {
        Coefficients.CopyTo(anchor, 0);
        NewtonOutcome outcome = Iterate(objective, tolerance, controlled: false);
        if (outcome != NewtonOutcome.Failed)
            return outcome;
        anchor.CopyTo(Coefficients, 0);
        return Maximise(objective, tolerance);
    }

    /// <summary>
    /// Iterates until a step (or its gain) is below the tolerance, and takes that step, which squares the error.
    /// </summary>
    public NewtonOutcome Maximise(IObjective objective, double tolerance) =>
        Iterate(objective, tolerance, controlled: true);

    /// <summary>
    /// Takes a step that the factor in hand steers, and returns its length. It spoils <see cref="Information"/>.
    /// </summary>
    /// <param name="objective">Need give only the score.</param>
    /// <param name="share">The share of the objective's information that the factor is of.</param>
    public double StepByScore(IObjective objective, double share = 1)
    {
        Evaluate(objective, needValue: false);
        Factor.Solve(Score, step);
        Vectors.AddScaled(Coefficients, share, step);
        return share * Vectors.Longest(step);
    }

    /// <summary>
    /// Takes such steps for as long as they shrink fast. True if what is left of them is below the tolerance.
    /// </summary>
    public bool Approach(IObjective objective, double share, double tolerance)
    {
        double previous = LongestWholeStep;
        for (int steps = 1; ; steps++)
        {
            Coefficients.CopyTo(anchor, 0);
            double length = StepByScore(objective, share);
            double rate = length / previous;
            if (!(rate < SlowestUsefulRate))
            {
                anchor.CopyTo(Coefficients, 0);
                return false;
            }
            if (length == 0 || (steps > 1 && length * rate < tolerance))
                return true;
            previous = length;
        }
    }

    /// <summary>Replaces the information at the answer with another objective's.</summary>
    public void TakeInformationFrom(IObjective other)
    {
        double value = Value;
        Evaluate(other, needValue: false);
        Value = value;
        FactorInformation(out _);
    }

    /// <summary>
    /// Factors the information with the least damping that makes it positive definite. False if none does.
    /// </summary>
    public bool FactorInformation(out bool damped)
    {
        damped = false;
        for (double ridge = Ridge; ridge < LargestRidge; ridge *= 10)
        {
            damped = ridge > DampingRidge;
            if (Factor.Factor(Information, Active.AsSpan(0, ActiveCount), ridge * Mass, ridge))
                return true;
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    private NewtonOutcome Iterate(IObjective objective, double tolerance, bool controlled)
    {
        double value = Evaluate(objective, controlled);
        double previousGain = double.PositiveInfinity;
        int flatSteps = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (!FactorInformation(out bool damped))
                return NewtonOutcome.Failed;

            // This leaves Newton's step in `step`. The gain is twice the rise that the step promises.
            double gain = Factor.InverseForm(Score, step);
            double longest = Vectors.Longest(step);
            if (!double.IsFinite(gain))
                return NewtonOutcome.Failed;

            double remaining = Mass > 0 ? longest : gain;
            if (!damped && remaining < tolerance)
            {
                Vectors.AddScaled(Coefficients, 1, step);
                Value += gain / 2;
                return NewtonOutcome.Converged;
            }

            bool flat = Mass > 0 && gain < FlatTolerance;
            flatSteps = flat ? flatSteps + 1 : 0;
            if (flatSteps == FlatStepsToStop)
                return NewtonOutcome.Boundary;
            if (controlled)
            {
                if (!SearchLine(objective, gain, longest, ref value))
                    return NewtonOutcome.Failed;
                continue;
            }

            bool stalled = gain > SlowestShrinking * previousGain && !flat;
            if (longest > LongestWholeStep || stalled)
                return NewtonOutcome.Failed;
            previousGain = gain;
            Vectors.AddScaled(Coefficients, 1, step);
            Evaluate(objective, needValue: false);
        }

        return NewtonOutcome.Failed;
    }

    [MethodImpl(Jit.Hot)]
    private bool SearchLine(IObjective objective, double gain, double longest, ref double value)
    {
        Coefficients.CopyTo(anchor, 0);
        double length = Mass > 0 ? Math.Min(1, (StepAllowance + Vectors.Longest(anchor)) / longest) : 1;
        double rounding = ValueRounding * (Math.Abs(value) + Mass + 1);
        for (int halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            anchor.CopyTo(Coefficients, 0);
            Vectors.AddScaled(Coefficients, length, step);
            double next = Evaluate(objective, needValue: true);
            if (next >= value + (SufficientGain * length * gain) - rounding)
            {
                value = next;
                return true;
            }
        }

        return false;
    }

    // Returns the penalised value, which is what the steps must raise.
    [MethodImpl(Jit.Hot)]
    private double Evaluate(IObjective objective, bool needValue)
    {
        CancellationToken.ThrowIfCancellationRequested();
        Value = objective.Evaluate(Coefficients, needValue, Score, Information);
        if (Penalty is null)
            return Value;

        double value = Value;
        for (int j = 0; j < size; j++)
        {
            ReadOnlySpan<double> row = Penalty.AsSpan(j * size, size);
            double pull = Vectors.Dot(row, Coefficients);
            value -= pull * Coefficients[j] / 2;
            Score[j] -= pull;
            Vectors.AddScaled(Information.AsSpan(j * size, size), 1, row);
        }

        return value;
    }
}
