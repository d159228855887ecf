namespace Seine.Focus;

/// <summary>
/// Says how much a text is about a topic, from 0 to 1. From 0.5 a page counts as relevant. Many threads call it at once.
/// </summary>
public interface ITopicScorer
{
    /// <summary>Scores a page that was fetched.</summary>
    double ScorePage(string url, string title, string text);

    /// <summary>
    /// Scores a few words that stand for a page not yet fetched: a link's label, the words near it, or those of its URL.
    /// </summary>
    double ScoreHint(string words) => 0;
}
