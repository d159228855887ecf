using Seine.Inputs;

namespace Seine.Focus;

internal static class TopicScorers
{
    /// <summary>The scorer that the options describe, or null where they give no topic.</summary>
    /// <exception cref="InputException">The words or the examples cannot be used.</exception>
    public static ITopicScorer? Of(CrawlOrder order, TopicOptions topic, Action<string>? notify)
    {
        IEnumerable<string> Texts(IReadOnlyList<string> inputs) => inputs.Count == 0 ? []
            : InputReader.Read(inputs, new InputOptions(), problem => notify?.Invoke($"{problem}")).Select(record => record.Text);

        if (topic.IsGiven ? order is not (CrawlOrder.Breadth or CrawlOrder.Topic) : order == CrawlOrder.Topic)
        {
            throw new InputException(topic.IsGiven
                ? "A topic is an order of its own. Leave out CrawlOptions.Order, or clear the topic "
                    + "by emptying TopicOptions.Words and TopicOptions.Examples."
                : "CrawlOrder.Topic needs to know the topic. Set TopicOptions.Words or TopicOptions.Examples.");
        }

        Require.That(
            topic.Energy is >= 0 and < LinkPriority.MostOffTopicHops,
            $"TopicOptions.Energy must be from 0 to {LinkPriority.MostOffTopicHops - 1}.");
        Require.That(
            topic is not { CounterExamples.Count: > 0, Examples.Count: 0 },
            "TopicOptions.CounterExamples needs TopicOptions.Examples to set them against.");

        var byWords = topic.Words is null ? null : new WordScorer(topic.Words);
        var byExamples = topic.Examples.Count == 0
            ? null
            : new ExampleScorer(Texts(topic.Examples), Texts(topic.CounterExamples));
        return topic.Scorer ?? (byWords is null ? byExamples : byExamples is null ? byWords : new Mean(byWords, byExamples));
    }

    private sealed class Mean(ITopicScorer first, ITopicScorer second) : ITopicScorer
    {
        public double ScorePage(string url, string title, string text) =>
            (first.ScorePage(url, title, text) + second.ScorePage(url, title, text)) / 2;

        public double ScoreHint(string words) => (first.ScoreHint(words) + second.ScoreHint(words)) / 2;
    }
}
