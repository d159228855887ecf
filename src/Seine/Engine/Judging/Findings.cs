using Seine.Catalog;

namespace Seine.Judging;

/// <summary>The problems as reasons, each with how it showed.</summary>
internal static class Findings
{
    public static Reason NeedsBrowser { get; } = new(
        Problems.NeedsBrowser, "it is empty until its scripts have run; see --render");

    public static Reason Challenge(string how) => new(Problems.Challenge, $"it is a bot challenge: {how}");

    public static Reason Maintenance(string how) => new(Problems.Maintenance, $"it is a notice in place of the page: {how}");

    public static Reason Login(string how) => new(Problems.Login, $"it needs a login: {how}");

    public static Reason Soft404(string how) => new(Problems.Soft404, $"there is no such page, whatever its status: {how}");

    /// <summary>
    /// A wall that only a comparison has shown. One that runs or asks for something, with no menus, is a challenge.
    /// </summary>
    public static Reason Wall(PageSigns signs, string how) =>
        signs is { SiteLinks: <= 1, IsActive: true, SaysMaintenance: false } ? Challenge(how) : Maintenance(how);

    public static bool IsWall(Reason? reason) => reason?.Code is Problems.Challenge or Problems.Maintenance;
}
