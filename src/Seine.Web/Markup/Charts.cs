using static Seine.Web.Markup.Components;

namespace Seine.Web.Markup;

/// <summary>Charts are SVG drawn by attributes, since the content security policy allows no inline style.</summary>
internal static class Charts
{
    /// <summary>A series from zero up, oldest on the left.</summary>
    public static Html Area(string label, IReadOnlyList<double> series, Func<double, string> format)
    {
        var values = series.Count < 2 ? [0, 0] : series;
        var peak = values.Max();
        var line = Each(values.Index(), point =>
            $"{300.0 * point.Index / (values.Count - 1):0.#},{58 - (peak > 0 ? 54 * point.Item / peak : 0):0.#} ");
        return $"""
            <svg class="area" viewBox="0 0 300 60" preserveAspectRatio="none" role="img" aria-label="{label}">
            <polygon points="0,60 {line}300,60"/><polyline points="{line}"/></svg>
            <small class="legend"><span>{label}</span>{If(peak > 0, $"<span>peak {format(peak)}</span>")}</small>
            """;
    }

    /// <summary>A bar for each share of a whole. One with an address is a link.</summary>
    public static Html Shares(IEnumerable<Share> shares, long whole) => $"""
        <ul class="shares">{Each(shares, share =>
            $"<li>{Bar(share, Math.Min(1, (double)share.Count / Math.Max(1, whole)))}</li>")}
        </ul>
        """;

    private static Html Bar(Share share, double part)
    {
        Html bar = $"""
            <span dir="auto">{share.Name}</span><b>{share.Count:N0}</b><small>{Percent(part)}</small>
            <svg aria-hidden="true" class="{share.Tone}"><rect width="{Math.Max(0.5, 100 * part):0.#}%" height="100%"/></svg>
            """;
        return If(share.Href is null, $"<div>{bar}</div>", $"""<a href="{share.Href}">{bar}</a>""");
    }
}

internal sealed record Share(string Name, long Count, string? Href = null, string Tone = "");
