namespace Seine.Tests.Fuzzing;

/// <summary>Small sound inputs that between them use most of each format.</summary>
internal static class FuzzSamples
{
    public static string[] Http { get; } =
    [
        "HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=utf-8\r\nContent-Length: 12\r\nETag: \"1\"\r\n\r\n<p>A net</p>",
        "HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n"
        + "5;a=\"b\"\r\nA net\r\nA\r\n hangs low\r\n0\r\nExpires: 0\r\n\r\n",
        "HTTP/1.0 302 Found\nLocation: /é?a=1\nSet-Cookie: a=1; Max-Age=60; Domain=.a.test; Path=/; Secure\n"
        + "Set-Cookie: __Host-b=\"2\"; Expires=Wed, 21 Oct 2026 07:28:00 GMT\nX-Folded: one\n two\n\nMoved",
        "HTTP/1.1 503 Busy\r\nRetry-After: 120\r\nConnection: close\r\nContent-Length: 4, 4\r\n\r\nWait",
        "HTTP/1.1 429\r\nDate: Wed, 21 Oct 2026 07:28:00 GMT\r\nRetry-After: Wed, 21 Oct 2026 08:00:00 GMT\r\n\r\n",
    ];

    public static string[] Html { get; } =
    [
        """
        <!doctype html><html lang=en><head><meta charset="utf-8"><title>Nets &amp; floats &#233;&#x1F41F;</title>
        <base href="/docs/"><link rel=canonical href="a.html"><meta name=robots content="noindex, max-snippet:20">
        <meta http-equiv=refresh content="5; url='/next'">
        <meta property="article:published_time" content="2024-01-31T10:00+01:00">
        <script type="application/ld+json">
        {"@graph":[{"@type":"Article","datePublished":"2024-01-31","headline":"Nets"}]}</script>
        <style>@import "a.css"; p { background: url( 'b\20 .png' ) } /* c */</style></head>
        <body><nav class=menu><a href=/ rel=nofollow>Home</a></nav><main><article><h1>Nets</h1>
        <p>A seine hangs upright in the water, with <b>floats <i>above</b> and</i> weights below, and is hauled by two boats.
        <img src=a.png srcset="a2.png 2x, a3.png 300w" alt="A net"><br></article></main><footer>© 2024</footer>
        """,
        """
        <h2 id=a>Sizes</h2><table><caption>Mesh</caption><tr><th colspan=2>Net<tr><td rowspan=3>1|2<td><ul><li>a</ul></table>
        <ol start=7 reversed><li value=3><p>One<ol><li>Two</ol></ol><dl><dt>Cork<dd>A float</dl><hr>
        <blockquote><pre><code class="language-c">a ``` b
          c</code></pre></blockquote><a href="x(1).html"><em>*a*</em> <code>`</code></a><sup>2</sup><del>9</del>
        """,
        """
        <svg><title>a</title><![CDATA[<b>]]><foreignObject><p>b</p></foreignObject></svg><math><mi>x</mi></math><!-- c --!>
        <template><a href=t></template><textarea></p></textarea><select><option value="/o.html">d</select>
        <iframe src=f srcdoc="<a href=g>"></iframe><form action=/s><button onclick="location.href='/b.html'">e</button></form>
        <script><!--<script>fetch("\/api\u002Fa.json"); window.open(`/w.html`)</script>--></script>
        <div hidden style="display:none">f
        """,
        """<meta http-equiv="Content-Type" content="text/html; charset=shift_jis"><p>網の話<a href="?q=網">次</a>""",
        """<?xml version="1.0" encoding="iso-8859-1"?><html xmlns="http://www.w3.org/1999/xhtml"><script/><p>é</p></html>""",
    ];

    public static string[] Urls { get; } =
    [
        "https://user:p%40ss@www.a.test:8443/a/./b/../c%2Fd;jsessionid=1?x=1&utm_source=b&y=%zz#top",
        "http://[2001:db8::1.2.3.4]:80/", "http://0x7f.0.01.1/", "http://4294967295", "//bücher.例え.test./ü?ü",
        "http://xn--bcher-kva.xn--fiqs8s/", "../../%2e%2E/a b\\c", "?q", "http:a", "www.a.co.uk:8080/a", "http://אב.ａ。test/",
    ];

    public static string[] Robots { get; } =
    [
        "\uFEFFUser-agent: *\nDisallow: /a/*/b$\nAllow: /a/%7Eb # c\nCrawl-delay: 1.5\n\nSitemap: http://a.test/s.xml\n",
        "user-agent: Other\r\nuseragent: Seine/1.0\r\ndissallow: /é*?*=\r\nAllow /index.html\rRequest-rate: 1/10s\rDisallow:",
    ];

    public static string[] Sitemaps { get; } =
    [
        """
        <?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a [<!ENTITY b "c">]>
        <urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
        <url><loc>http://a.test/?a=1&amp;b=&#50;&#x33;</loc><lastmod>2024-01-31T10:00:00.5+01:00</lastmod>
        <changefreq>daily</changefreq>
        <x:link rel="alternate" href="/de"/></url><!-- c --><url><loc><![CDATA[/b]]></loc><lastmod>2024</lastmod></url></urlset>
        """,
        "<s:sitemapindex><s:sitemap><s:loc> http://a.test/1.xml.gz </s:loc></s:sitemap></s:sitemapindex>",
        "<rss><channel><item><link>/a</link><pubDate>Wed, 21 Oct 2026 07:28:00 -0500</pubDate></item></channel></rss>",
        "<feed xml:base='/b/'><entry><link rel='alternate' href='a'/><updated>2024-01-31T10:00:00Z</updated></entry></feed>",
        "http://a.test/1\r\nhttp://a.test/2\n",
    ];

    public static string[] Warc { get; } =
    [
        .. Http,
        .. Http.Select(message =>
            "WARC/1.0\r\nWARC-Type: warcinfo\r\nWARC-Block-Digest: sha1:3I42H3S6NNFQ2MSVX7XZKYAYSCX5QBYJ\r\n"
            + "Content-Length: 0\r\n\r\n\r\n\r\nWARC/1.1\r\nWARC-Type: response\r\nWARC-Date: 2024-01-31T10:00:00.123Z\r\n"
            + "WARC-Target-URI: <http://a.test/>\r\nWARC-Payload-Digest: md5:1B2M2Y8AsgTpgAmY7PhCfg==\r\n"
            + $"Content-Length: {System.Text.Encoding.UTF8.GetByteCount(message)}\r\n\r\n{message}\r\n\r\n"),
    ];

    public static string[] Csv { get; } =
    [
        "id,text,rank\r\n1,\"A \"\"net\"\",\nhung\",3\r\n2,Floats,\r\n\r\n3,\"\",4",
        "\uFEFFsep=;\nExported today\nid; text\n1; \"é;ü\"\nid; text\n2;b;c\n",
        "text\tid\r5\" mesh\t1\r\"open\t2\r\u001A", "id|text\n1|a\n",
    ];
}
