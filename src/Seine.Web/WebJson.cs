using System.Text.Json;
using System.Text.Json.Serialization;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Copies;
using Seine.Duplicates;
using Seine.Steering;
using Seine.Watching;
using Seine.Web.Routing;
using Seine.Web.Screens;

namespace Seine.Web;

/// <summary>The input and the output of every operation.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, IncludeFields = true)]
[JsonSerializable(typeof(AlertInput))]
[JsonSerializable(typeof(CompareInput))]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(CopyFindings))]
[JsonSerializable(typeof(CrawlInput))]
[JsonSerializable(typeof(DocumentInput))]
[JsonSerializable(typeof(Done))]
[JsonSerializable(typeof(ExclusionInput))]
[JsonSerializable(typeof(Explanation))]
[JsonSerializable(typeof(IdInput))]
[JsonSerializable(typeof(InboxInput))]
[JsonSerializable(typeof(ListInput))]
[JsonSerializable(typeof(LoginInput))]
[JsonSerializable(typeof(MirrorList))]
[JsonSerializable(typeof(NewToken))]
[JsonSerializable(typeof(NoInput))]
[JsonSerializable(typeof(NotificationState))]
[JsonSerializable(typeof(OriginalInput))]
[JsonSerializable(typeof(OriginalsInput))]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(OwnAccount))]
[JsonSerializable(typeof(OwnerInput))]
[JsonSerializable(typeof(OwnersListInput))]
[JsonSerializable(typeof(Paged<Hit>))]
[JsonSerializable(typeof(Paged<HostEntry>))]
[JsonSerializable(typeof(Paged<InboxEntry>))]
[JsonSerializable(typeof(Paged<PageEntry>))]
[JsonSerializable(typeof(Paged<PageGroup>))]
[JsonSerializable(typeof(Paged<PageLink>))]
[JsonSerializable(typeof(Paged<Registration>))]
[JsonSerializable(typeof(Paged<SimilarPage>))]
[JsonSerializable(typeof(Paged<WatchEntry>))]
[JsonSerializable(typeof(PageHead))]
[JsonSerializable(typeof(PageInput))]
[JsonSerializable(typeof(PagesInput))]
[JsonSerializable(typeof(PasswordInput))]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(Registered))]
[JsonSerializable(typeof(SearchInput))]
[JsonSerializable(typeof(SeedsInput))]
[JsonSerializable(typeof(SiteInput))]
[JsonSerializable(typeof(SiteList))]
[JsonSerializable(typeof(SitesInput))]
[JsonSerializable(typeof(SteeringState))]
[JsonSerializable(typeof(TokenInput))]
[JsonSerializable(typeof(Versioned))]
[JsonSerializable(typeof(VersionsInput))]
[JsonSerializable(typeof(WatchInput))]
[JsonSerializable(typeof(WatchPreview))]
internal sealed partial class WebJson : JsonSerializerContext
{
    public static JsonSerializerOptions Configured { get; } = new WebJson(JsonStyle.Options()).Options;
}
