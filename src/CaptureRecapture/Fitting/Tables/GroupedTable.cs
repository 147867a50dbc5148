using System.Numerics;
using System.Runtime.CompilerServices;

namespace CaptureRecapture;

/// <summary>
/// The Poisson log-likelihood of a log-linear model whose terms join the lists into separate groups. The means of all
/// 2ᵗ cells are then a product of one small table for each group, so any margin is a product of theirs.
/// </summary>
internal sealed class GroupedTable : IObjective
{
    private readonly ulong[] terms;
    private readonly double[] statistics;
    private readonly int size;

    // For each group, its lists, and for each set of those the chance of being on all of them.
    private readonly ulong[] groups;
    private readonly double[][] chances;

    // For each term but the intercept, its group and its cell in that group's table.
    private readonly int[] groupOfTerm;
    private readonly int[] cellOfTerm;

    /// <param name="terms">Each term as a mask of lists, with the intercept's 0 first.</param>
    /// <param name="statistics">For each term, the number on all its lists.</param>
    /// <param name="groups">What <see cref="Groups"/> gave.</param>
    /// <param name="size">The length of the solver's vectors.</param>
    public GroupedTable(ulong[] terms, double[] statistics, ulong[] groups, int size)
    {
        this.terms = terms;
        this.statistics = statistics;
        this.groups = groups;
        this.size = size;
        chances = Array.ConvertAll(groups, group => new double[1 << BitOperations.PopCount(group)]);
        groupOfTerm = Array.ConvertAll(terms, term => Array.FindIndex(groups, group => (term & ~group) == 0));
        cellOfTerm = Vectors.Generate(terms.Length, j => CellOf(terms[j], groups[groupOfTerm[j]]));
    }

    /// <summary>The sum of every cell's mean, the unobserved too, at the last point evaluated.</summary>
    public double Population { get; private set; }

    /// <summary>The sets of lists that some terms join, directly or through others.</summary>
    public static ulong[] Groups(ulong[] terms)
    {
        List<ulong> groups = [];
        foreach (ulong term in terms.Where(term => term != 0))
        {
            ulong joined = groups.Where(group => (group & term) != 0).Aggregate(term, (all, group) => all | group);
            groups.RemoveAll(group => (group & term) != 0);
            groups.Add(joined);
        }
        return [.. groups];
    }

    /// <summary>A history's cell in the table of one group: its bits for that group's lists, closed up.</summary>
    public static int CellOf(ulong history, ulong group)
    {
        int cell = 0;
        for (ulong rest = history & group; rest != 0; rest &= rest - 1)
        {
            ulong below = (1UL << BitOperations.TrailingZeroCount(rest)) - 1;
            cell |= 1 << BitOperations.PopCount(group & below);
        }
        return cell;
    }

    /// <summary>The expected number on all of some lists, at the last point evaluated.</summary>
    public double Overlap(ulong lists)
    {
        double overlap = Population;
        for (int g = 0; g < groups.Length; g++)
            overlap *= chances[g][CellOf(lists, groups[g])];
        return overlap;
    }

    /// <summary>Updates the tables, and returns the log-likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    public double Predict(double[] coefficients)
    {
        foreach (double[] table in chances)
            Array.Fill(table, 1);
        for (int j = 1; j < terms.Length; j++)
            chances[groupOfTerm[j]][cellOfTerm[j]] = Math.Exp(coefficients[j]);

        double unobserved = Math.Exp(coefficients[0]);
        Population = unobserved;
        foreach (double[] table in chances)
            Population *= TurnIntoChances(table);
        return Vectors.Dot(statistics, coefficients) - (Population - unobserved);
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(double[] coefficients, bool needValue, double[] score, double[] information)
    {
        double value = Predict(coefficients);
        for (int j = 0; j < terms.Length; j++)
        {
            double[] table = chances[groupOfTerm[j]];
            score[j] = statistics[j] - (Population * table[cellOfTerm[j]]);
            for (int k = j; k < terms.Length; k++)
            {
                double both =
                    groupOfTerm[k] == groupOfTerm[j]
                        ? table[cellOfTerm[j] | cellOfTerm[k]]
                        : table[cellOfTerm[j]] * chances[groupOfTerm[k]][cellOfTerm[k]];
                information[(j * size) + k] = Population * both;
            }
        }

        // Only the intercept bears on the unobserved cell, which is no part of the likelihood.
        double unobserved = Math.Exp(coefficients[0]);
        score[0] += unobserved;
        information[0] -= unobserved;
        return value;
    }

    // Takes each term's factor in its cell. Returns the sum of the group's means over that of its empty history.
    [MethodImpl(Jit.Hot)]
    private static double TurnIntoChances(double[] table)
    {
        // Each cell takes the factors of its subsets, one list at a time.
        for (int list = 1; list < table.Length; list *= 2)
        {
            for (int cell = list; cell < table.Length; cell = (cell + 1) | list)
                table[cell] *= table[cell - list];
        }

        // Then each set of lists gathers the cells that contain it.
        for (int list = 1; list < table.Length; list *= 2)
        {
            for (int cell = list; cell < table.Length; cell = (cell + 1) | list)
                table[cell - list] += table[cell];
        }

        double sum = table[0];
        for (int cell = 0; cell < table.Length; cell++)
            table[cell] /= sum;
        return sum;
    }
}
