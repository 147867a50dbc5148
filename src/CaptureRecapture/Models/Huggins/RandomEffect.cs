namespace CaptureRecapture;

/// <summary>How individuals differ in their chance of capture, beyond what a Huggins model's covariates show.</summary>
public enum RandomEffect
{
    /// <summary>Pledger's two classes, whose logits differ by a constant. It needs four occasions or more.</summary>
    Mixture,

    /// <summary>Each individual's logits are shifted by one normal draw. It needs three occasions or more.</summary>
    LogitNormal,
}
