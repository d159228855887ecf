using System.Globalization;

namespace Seine.Tests.Parsing;

public sealed class MetadataTests
{
    [Theory]
    [InlineData("<svg><title>Icon</title></svg><title>\n Fish &amp; <b>chips </title><title>Second</title>", "Fish & <b>chips")]
    [InlineData("<title> </title><meta property=og:title content=Social><h1>Heading</h1>", "Social")]
    [InlineData("<h1>A <i>heading</i></h1>", "A heading")]
    [InlineData("<p>None", null)]
    public void The_title_falls_back_on_Open_Graph_and_then_the_headline(string html, string? title) =>
        Assert.Equal(title, Pages.Parse(html).Title);

    [Theory]
    [InlineData("<meta property=og:description content=b><meta name=Description content=' a &lt; b'>", "a < b")]
    [InlineData("<meta name=description content=''><meta property=og:description content=b>", "b")]
    public void The_description_falls_back_on_Open_Graph(string html, string description) =>
        Assert.Equal(description, Pages.Parse(html).Description);

    [Theory]
    [InlineData("<html lang=pt-BR><meta http-equiv=content-language content=en>", "pt-BR")]
    [InlineData("<html lang='{{lang}}'><meta property=og:locale content=fr_FR>", "fr-FR")]
    [InlineData("<html>", "de")]
    public void The_language_falls_back_on_the_header(string html, string language) =>
        Assert.Equal(language, Pages.Parse(html, new() { ContentLanguage = "de, en" }).Language);

    [Theory]
    [InlineData("<meta property=article:published_time content='2024-03-05T10:00:00+0200'>", "2024-03-05 08:00")]
    [InlineData("<script type=application/ld+json>{\"datePublished\" : \"2024-03-05\",}</script>", "2024-03-05 00:00")]
    [InlineData("<time datetime=2020-01-01></time><article><time datetime='2024-03-05 10:00'>", "2024-03-05 10:00")]
    [InlineData("<meta name=date content='Tue, 05 Mar 2024 10:00:00 GMT'>", "2024-03-05 10:00")]
    [InlineData("<meta name=date content='10:00:00'><meta name=pubdate content=yesterday>", null)]
    public void The_date_is_the_one_that_the_page_declares(string html, string? utc) =>
        Assert.Equal(utc, Pages.Parse(html).Published?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture));
}
