namespace CaptureRecapture;

/// <summary>Describes a formula's terms and offsets to imputation.</summary>
internal static class FormulaTerms
{
    /// <summary>For formulas whose terms may bear on the captures in any way.</summary>
    public static ModelTerm[] Of(CaptureData data, params IEnumerable<Formula> formulas) =>
        [.. formulas.SelectMany(formula => Of(data, formula, _ => null))];

    /// <param name="data">The rows.</param>
    /// <param name="formula">The formula.</param>
    /// <param name="listsOf">Gives a term's <see cref="ModelTerm.Lists"/>, from its variables.</param>
    public static IEnumerable<ModelTerm> Of(CaptureData data, Formula formula, Func<Expression[], ulong[]?> listsOf)
    {
        IEnumerable<Expression[]> terms = formula.Terms.Select(term =>
            Vectors.Pick(formula.Variables, Formula.Members(term))
        );
        foreach (Expression[] term in terms.Concat(formula.Offsets.Select(offset => new[] { offset })))
        {
            IEnumerable<ModelVariable> variables = term.Select(expression => VariableOf(data, formula, expression));
            yield return new ModelTerm([.. variables.Where(variable => variable.Columns.Length > 0)], listsOf(term));
        }
    }

    private static ModelVariable VariableOf(CaptureData data, Formula formula, Expression expression)
    {
        Covariate[] columns = [.. data.FindCovariates(expression.Names.Select(name => name.Name)).Distinct()];
        return new ModelVariable(columns, rows => Evaluate(rows, formula, expression));
    }

    private static Covariate[] Evaluate(CaptureData rows, Formula formula, Expression expression)
    {
        Covariate ValuesOf(Variable variable) =>
            variable.Factor is not null || variable.IsLogical
                ? variable.AsFactor()
                : new Covariate(expression.Text, variable.AlongItsAxis());

        try
        {
            Variable whole = Scope.OfColumns(rows).Evaluate(formula, expression);
            return Array.ConvertAll(whole.Basis ?? [whole], ValuesOf);
        }
        catch (Exception error) when (error is FormulaException or CaptureDataException)
        {
            // It reads a list too; or it is a mistake, which the model's own fit reports.
            return [];
        }
    }
}
