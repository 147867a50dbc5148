namespace CaptureRecapture.Linkage;

/// <summary>How often pairs reach one grade of agreement on one field.</summary>
public sealed class AgreementGrade
{
    internal AgreementGrade(string column, string grade, double match, double nonMatch)
    {
        Column = column;
        Grade = grade;
        MatchProbability = match;
        NonMatchProbability = nonMatch;
    }

    /// <summary>The field's column.</summary>
    public string Column { get; }

    /// <summary>The grade, such as <c>same</c> or <c>one slip</c>.</summary>
    public string Grade { get; }

    /// <summary>Its probability among true pairs: Fellegi and Sunter's m.</summary>
    public double MatchProbability { get; }

    /// <summary>Its probability among other pairs: their u.</summary>
    public double NonMatchProbability { get; }
}
