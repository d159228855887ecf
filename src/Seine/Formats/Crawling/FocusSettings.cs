using Seine.Focus;
using static Seine.Crawling.Setting;
using static Seine.Crawling.SettingTypes;

namespace Seine.Crawling;

/// <summary>The settings that choose what is fetched first.</summary>
internal static class FocusSettings
{
    public static Setting[] All { get; } =
    [
        Of("order", Choice<CrawlOrder>(), "What is fetched first.", o => o.Order, (o, v) => o with { Order = v }),
        Of("topic", Text("WORDS"), "Seek pages with these words, such as 'guitar:3 jazz'.",
            o => o.Topic.Words, (o, v) => o with { Topic = o.Topic with { Words = v } }),
        List("topic-examples", "INPUT", "Seek pages like these documents.",
            o => o.Topic.Examples, (o, v) => o with { Topic = o.Topic with { Examples = v } }) with { IsPath = true },
        List("topic-counter-examples", "INPUT", "And unlike these.",
            o => o.Topic.CounterExamples, (o, v) =>
                o with { Topic = o.Topic with { CounterExamples = v } }) with { IsPath = true },
        Of("hard-focus", Switch, "Follow links from relevant pages alone.",
            o => o.Topic.HardFocus, (o, v) => o with { Topic = o.Topic with { HardFocus = v } }),
        Of("energy", Number, "The off-topic pages in a row that a branch may pass.",
            o => o.Topic.Energy, (o, v) => o with { Topic = o.Topic with { Energy = v } }),
        Of("no-learning", Switch, "Do not learn which links lead to the topic.",
            o => !o.Topic.Learn, (o, v) => o with { Topic = o.Topic with { Learn = !v } })
            with { Property = "!TopicOptions.Learn" },
    ];
}
