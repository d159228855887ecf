using System.Text;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class MediaTests
{
    [Theory]
    [InlineData(null, "<p>Text <a href=x>", "Html")]
    [InlineData("application/octet-stream", "\uFEFF <!-- c --><HTML>", "Html")]
    [InlineData("text/plain", "<!DOCTYPE html><p>", "Html")]
    [InlineData("image/png", "<html>Not found", "Html")]
    [InlineData("TEXT/HTML; x=y", "Just words", "Html")]
    [InlineData("text/xml", "<?xml version='1.0'?><html xmlns='x'>", "Xhtml")]
    [InlineData("text/plain", "<b> is a tag", "Text")]
    [InlineData("", "Just words", "Text")]
    [InlineData("text/html", "<?xml version='1.0'?>\n<rss version='2.0'>", "Feed")]
    [InlineData("text/html", "%PDF-1.4", "Pdf")]
    [InlineData("text/html", "\u0089PNG\r\n\u001a\n\0\0\0\rIHDR\0\0\u0001", "Other")]
    [InlineData(null, "GIF89a\u0001\0\u0001\0\0\0", "Other")]
    [InlineData("application/json", "{\"a\": \"<a href=x>\"}", "Other")]
    [InlineData("text/javascript", "go('<a href=x>')", "Other")]
    public void The_bytes_decide_when_the_content_type_is_absent_or_wrong(string? type, string body, string kind) =>
        Assert.Equal(kind, MediaSniffer.Sniff(type, Encoding.UTF8.GetBytes(body)).ToString());

    [Theory]
    [InlineData("text/html; charset=cp1251", "C4E0", "Да", "windows-1251")]
    [InlineData("text/plain; charset=cp1251", "C4E00D0A3C623E0D0A", "Да\n<b>", "windows-1251")]
    [InlineData(null, "FFFE3C0070003E0014043004", "Да", "UTF-16LE")]
    [InlineData("text/plain", "FEFF04140430", "Да", "UTF-16BE")]
    [InlineData("text/html; charset=utf-8", "61FF62", "a\uFFFDb", "UTF-8")]
    public void Text_is_decoded_in_its_charset(string? type, string hex, string text, string encoding)
    {
        var page = Pages.Parse(Convert.FromHexString(hex), type: type);

        Assert.Equal((text, encoding), (page.Text, page.Encoding));
    }

    [Fact]
    public void An_RSS_feed_yields_its_links_and_summaries_even_when_it_is_not_well_formed()
    {
        var page = Pages.Parse("""
            <!DOCTYPE rss [<!ENTITY e "expanded">]>
            <rss><channel><title>Fish & chips</title><link>/</link><language>en-gb</language><atom:link rel="self" href="/no"/>
            <item><title>One&nbsp;&e;</title><link> /1?a&amp;b </link><guid isPermaLink="false">http://no.test/</guid>
            <description>&lt;p&gt;First &amp;amp; best&lt;/p&gt;</description></item>
            <item><title/><guid>http://site.test/2</guid><description><![CDATA[<b>Second</b>]]></description></item>
            """, type: "application/rss+xml");

        Assert.Equal("/ /1?a&b /2", page.Resolved());
        Assert.Equal(("Fish & chips", "en-gb"), (page.Title, page.Language));
        Assert.Equal("One &e;\n\nFirst & best\n\nSecond", page.Text);
    }

    [Fact]
    public void An_Atom_feed_resolves_its_links_against_each_base()
    {
        var page = Pages.Parse("""
            <feed xmlns="http://www.w3.org/2005/Atom" xml:base="/f/"><link rel="next" href="p2"/>
            <entry xml:base="e/"><link href="1"/><link rel="edit" href="no"/></entry>
            <entry><link rel="alternate" href="2"/></entry></feed>
            """, type: "application/xml");

        Assert.Equal("/f/p2 /f/e/1 /f/2", page.Resolved());
    }
}
