namespace Seine;

/// <summary>Why a URL was skipped, or what went wrong with it.</summary>
/// <param name="Code">A stable name in snake case, such as <c>out_of_scope</c> or <c>timeout</c>.</param>
/// <param name="Detail">The same for a person to read.</param>
public sealed record Reason(string Code, string Detail)
{
    internal const string HookFailed = "hook_failed";
}
