namespace Seine.Parsing;

public sealed partial record FieldTemplate
{
    /// <summary>Checks the pattern and every selector.</summary>
    /// <exception cref="InputException">One of them cannot be read.</exception>
    public void Validate() => FieldRule.Of(this);
}
