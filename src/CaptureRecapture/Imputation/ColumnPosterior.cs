using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CaptureRecapture;

/// <summary>
/// The posterior of one column's imputation model, given the other columns of a table. A draw takes the coefficients
/// from their Laplace approximation, then the baseline, then each class's chances, and then the missing levels. So the
/// imputations are proper, in Rubin's sense: they carry the doubt about the model too.
/// </summary>
/// <remarks>
/// Where the known values of some classes stray from the regression, a class's chances are drawn from
/// Dirichlet(κ · predicted + counts). A large class then follows its own known values, as in the Bayesian bootstrap,
/// and a thin one follows the regression.
/// </remarks>
internal sealed class ColumnPosterior
{
    // The last step is taken once it promises less than this for each coefficient. What it leaves is small beside the
    // noise with which the coefficients are then drawn.
    private const double GainPerCoefficient = 0.1;

    // The concentrations κ that are tried are the powers of 4 up to this one.
    private const int HighestPower = 10;

    // One is used only if it adds this much to the log-likelihood, which is AIC's price for a parameter.
    private const double LeastGain = 1;

    // After so many steps with an old Hessian, Newton's would have been faster.
    private const int MostSteps = 4;

    // The baseline is drawn again, up to so many times, while some level is expected this many times too often.
    private const int MostSweeps = 10;
    private const double SettledExcess = 4;

    private readonly ColumnModel model;
    private readonly NewtonSolver solver;
    private readonly Lock gate = new();
    private ConditionalLogit likelihood;

    private ColumnPosterior(
        ColumnModel model,
        ConditionalLogit likelihood,
        double[] penalty,
        double[] start,
        CancellationToken cancellationToken
    )
    {
        this.model = model;
        this.likelihood = likelihood;
        solver = new NewtonSolver(model.Size) { Penalty = penalty, CancellationToken = cancellationToken };
        start.CopyTo(solver.Coefficients, 0);
        Maximise();
    }

    private double Tolerance => GainPerCoefficient * Math.Max(1, model.Size);

    /// <summary>κ, or +∞ where the regression describes every class.</summary>
    private double Concentration { get; set; } = double.PositiveInfinity;

    /// <summary>The first fit, before any prior variance is estimated.</summary>
    public static ColumnPosterior Of(ColumnModel model, ImputationTable table, CancellationToken cancellationToken) =>
        new(
            model,
            model.Likelihood(table, model.Column.Sizes),
            model.FirstPenalty(),
            new double[model.Size],
            cancellationToken
        );

    /// <summary>The posterior under the same priors, given another table.</summary>
    public ColumnPosterior Given(ImputationTable table, CancellationToken cancellationToken) =>
        new(
            model,
            model.Likelihood(table, likelihood.Baseline),
            solver.Penalty!,
            solver.Coefficients,
            cancellationToken
        )
        {
            Concentration = Concentration,
        };

    /// <summary>
    /// The same in place, for a chain's own posterior. A round changes little, so the Hessian in hand usually serves.
    /// </summary>
    public void MoveTo(ImputationTable table)
    {
        likelihood = model.Likelihood(table, likelihood.Baseline);
        double[] start = [.. solver.Coefficients];
        double[] step = new double[start.Length];
        double before = double.PositiveInfinity;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            solver.StepByScore(likelihood);
            double gain = solver.Factor.InverseForm(solver.Score, step);
            if (gain < Tolerance)
                return;
            if (!(gain < before))
                break;
            before = gain;
        }

        start.CopyTo(solver.Coefficients, 0);
        Maximise();
    }

    /// <summary>The posterior after one update of the prior variances and of the baseline.</summary>
    public ColumnPosterior WithUpdatedPriors(CancellationToken cancellationToken) =>
        new(
            model,
            likelihood.Calibrated(solver.Coefficients),
            model.UpdatedPenalty(solver),
            solver.Coefficients,
            cancellationToken
        );

    /// <summary>The same fit, in which each class follows its own known values as far as the data calls for.</summary>
    public ColumnPosterior WithClassesOwnValues()
    {
        var copy = (ColumnPosterior)MemberwiseClone();
        copy.Concentration = LikeliestConcentration();
        return copy;
    }

    /// <summary>
    /// The table with this column's missing levels drawn afresh. Several threads may call it at once.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public ImputationTable Draw(RandomStream random)
    {
        ImputationTable table = likelihood.Table;
        double[] coefficients = DrawCoefficients(random);
        double[] baseline = DrawBaseline(coefficients, random);
        double[] chances = new double[baseline.Length];
        double[] counts = new double[baseline.Length];
        var builder = new ImputationTable.Builder(table, model.Position, random);

        // The individuals of one row of the data who are in one class are drawn together, so that rows do not multiply.
        double[] waiting = new double[model.Column.Levels.Length];
        for (int index = 0; index < likelihood.Classes.Count; index++)
        {
            bool hasMissing = false;
            foreach (int row in likelihood.Classes[index])
            {
                int level = likelihood.KnownLevel(row);
                hasMissing |= level < 0;
                if (level < 0)
                    waiting[table.Origins[row]] += table.Counts[row];
                else
                    builder.Add(row, table.Counts[row], level);
            }
            if (!hasMissing)
                continue;

            likelihood.Predict(index, coefficients, baseline, chances);
            if (double.IsFinite(Concentration))
            {
                likelihood.CountLevels(index, counts);
                for (int k = 0; k < chances.Length; k++)
                    chances[k] = random.Gamma((Concentration * chances[k]) + counts[k]);
            }

            builder.Aim(chances);
            foreach (int row in likelihood.Classes[index])
            {
                builder.Draw(row, waiting[table.Origins[row]]);
                waiting[table.Origins[row]] = 0;
            }
        }
        return builder.Build();
    }

    private void Maximise()
    {
        if (solver.Maximise(likelihood, Tolerance) != NewtonOutcome.Converged)
        {
            throw new ArithmeticException(
                $"The imputation model for {Show.Quote(model.Column.Name)} did not converge. "
                    + "Look for extreme values in the other covariates."
            );
        }
    }

    private double[] DrawCoefficients(RandomStream random)
    {
        double[] coefficients;
        lock (gate)
            coefficients = solver.Factor.Draw(random.Normal);
        Vectors.AddScaled(coefficients, 1, solver.Coefficients);
        return coefficients;
    }

    // A Gibbs step: given a gamma weight for each class, each level's weight is gamma too. Besides adding the doubt
    // about the baseline, it holds a rare level near its known count, which a normal draw of its logit would multiply.
    private double[] DrawBaseline(double[] coefficients, RandomStream random)
    {
        double[] sizes = model.Column.Sizes;
        double[] baseline = [.. likelihood.Baseline];
        bool isSettled = false;
        for (int sweep = 0; sweep < MostSweeps && !isSettled; sweep++)
        {
            double[] expected = likelihood.Expected(coefficients, baseline, random.Gamma);
            isSettled = true;
            foreach (int k in Vectors.Positions(sizes.Length, k => expected[k] > 0))
            {
                isSettled &= expected[k] < SettledExcess * (sizes[k] + 1);
                baseline[k] *= random.Gamma(sizes[k]) / expected[k];
            }
        }
        return baseline;
    }

    // By the Dirichlet-multinomial likelihood, against the multinomial's.
    [MethodImpl(Jit.Hot)]
    private double LikeliestConcentration()
    {
        double[] concentrations = Vectors.Generate(HighestPower + 1, power => Math.Pow(4, power));
        double[] gains = new double[concentrations.Length];
        double[] chances = new double[model.Column.LevelCount];
        double[] counts = new double[chances.Length];
        for (int index = 0; index < likelihood.Classes.Count; index++)
        {
            if (likelihood.SizeOf(index) < 2)
                continue;
            likelihood.Predict(index, solver.Coefficients, likelihood.Baseline, chances);
            likelihood.CountLevels(index, counts);
            for (int i = 0; i < gains.Length; i++)
            {
                gains[i] -= LogRisingOverPower(concentrations[i], likelihood.SizeOf(index));
                for (int k = 0; k < counts.Length; k++)
                    gains[i] += LogRisingOverPower(concentrations[i] * chances[k], counts[k]);
            }
        }

        double best = gains.Max();
        return best > LeastGain ? concentrations[Array.IndexOf(gains, best)] : double.PositiveInfinity;
    }

    // log(a(a + 1)…(a + n − 1)/aⁿ).
    private static double LogRisingOverPower(double a, double n) =>
        n < 2 ? 0 : SpecialFunctions.GammaLn(a + n) - SpecialFunctions.GammaLn(a) - (n * Math.Log(a));
}
