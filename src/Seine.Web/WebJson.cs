using System.Text.Json.Serialization;
using Seine.Alerts;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Copies;
using Seine.Duplicates;
using Seine.Profiles;
using Seine.Steering;
using Seine.Watching;
using Seine.Web.Requests;
using Seine.Web.Screens;

namespace Seine.Web;

/// <summary>The type of every answer and parameter.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, IncludeFields = true)]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(CopyFindings))]
[JsonSerializable(typeof(Done))]
[JsonSerializable(typeof(Explanation))]
[JsonSerializable(typeof(MirrorList))]
[JsonSerializable(typeof(NewToken))]
[JsonSerializable(typeof(NotificationState))]
[JsonSerializable(typeof(Overview))]
[JsonSerializable(typeof(OwnAccount))]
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
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(Registered))]
[JsonSerializable(typeof(SiteList))]
[JsonSerializable(typeof(SteeringState))]
[JsonSerializable(typeof(Versioned))]
[JsonSerializable(typeof(WatchPreview))]
[JsonSerializable(typeof(InboxOrder))]
[JsonSerializable(typeof(SiteOrder))]
[JsonSerializable(typeof(Stream))]
[JsonSerializable(typeof(Urgency?))]
[JsonSerializable(typeof(bool?))]
[JsonSerializable(typeof(long?))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class WebJson : JsonSerializerContext;
