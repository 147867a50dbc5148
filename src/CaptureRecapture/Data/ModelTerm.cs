namespace CaptureRecapture;

/// <summary>
/// A term of a model, as imputation needs to know it: the imputation model must allow every effect that the analysis
/// can find (Meng's congeniality).
/// </summary>
/// <param name="Variables">The functions of covariates that are multiplied.</param>
/// <param name="Lists">
/// What they are multiplied by: the number of these sets of lists that an individual is wholly on. It is empty for an
/// association among covariates, and null where the term may bear on the captures in any way.
/// </param>
internal sealed record ModelTerm(ModelVariable[] Variables, ulong[]? Lists)
{
    public IEnumerable<Covariate> Columns => Variables.SelectMany(variable => variable.Columns);
}

/// <summary>A function of some covariates, such as log(acres).</summary>
/// <param name="Columns">The covariates.</param>
/// <param name="Evaluate">Gives its values on some rows: a factor, or one or more columns of numbers.</param>
internal sealed record ModelVariable(Covariate[] Columns, Func<CaptureData, Covariate[]> Evaluate)
{
    /// <summary>A covariate that no formula reads. If it is continuous, nothing is known of its scale.</summary>
    public static ModelVariable Of(Covariate column, bool isCategorical)
    {
        Covariate[] Evaluate(CaptureData rows)
        {
            Covariate values = rows.GetCovariate(column.Name);
            if (isCategorical)
                return [values.AsFactor()];
            return values.IsContinuous ? [] : [values];
        }

        return new ModelVariable([column], Evaluate);
    }
}

/// <summary>A structural zero that a model declares: nobody with all these values is on all these lists.</summary>
internal sealed record DeclaredZero(ulong Lists, (Covariate Column, string Value)[] Conditions);
