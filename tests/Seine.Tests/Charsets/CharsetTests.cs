using System.Text;
using Seine.Charsets;

namespace Seine.Tests.Charsets;

public sealed class CharsetTests
{
    [Fact]
    public void All_82_html5lib_encoding_cases_that_need_no_script_pass()
    {
        var cases = Html5libCases.Files("encoding")
            .SelectMany(file => Encoding.Latin1.GetString(file).Split("#data\n", StringSplitOptions.RemoveEmptyEntries))
            .Select(block => block.Split("\n#encoding\n"))
            .ToList();

        Assert.Equal(82, cases.Count);
        Assert.All(cases, test =>
            Assert.Equal(test[1].Trim(), CharsetSniffer.ForHtml(Encoding.Latin1.GetBytes(test[0])).Name, ignoreCase: true));
    }

    [Theory]
    [InlineData("text/html; charset=cp1251", "C4E0", "Да")]
    [InlineData("text/html;CHARSET=\"Win_dows-1251\"", "C4E0", "Да")]
    [InlineData("text/html; charset=iso-8859-1", "8093", "€“")]
    [InlineData("text/html; charset=cp1251", "EFBBBFD094D0B0", "Да")]
    [InlineData("text/html; charset=utf-8", "FFFE14043004", "Да")]
    [InlineData("text/html; charset=utf-16be", "04140430", "Да")]
    [InlineData("text/html; charset=gb2312", "D6D081308130", "中\u0080")]
    [InlineData("text/html; charset=shift_jis", "93FA96", "日\uFFFD")]
    [InlineData("text/html; charset=utf-7", "2B4144772D", "+ADw-")]
    [InlineData(null, "3C0070003E00", "<p>")]
    public void A_byte_order_mark_wins_over_the_header_and_the_header_over_the_bytes(string? type, string hex, string text)
    {
        var bytes = Convert.FromHexString(hex);
        var charset = CharsetSniffer.ForHtml(bytes, type);

        Assert.Equal(text, charset.GetString(bytes));
        Assert.Equal(text, Encoding.UTF8.GetString(charset.ToUtf8(bytes).Span));
    }

    [Theory]
    [InlineData("<meta charset=koi8-r>", "text/html; charset=big5", "Big5")]
    [InlineData("<meta charset=koi8-r>", "text/html; charset=bgi5", "KOI8-R")]
    [InlineData("<?xml version='1.0' encoding='euc-kr'?><html>", null, "EUC-KR")]
    [InlineData("<?xml version='1.0' encoding='utf-16'?><html>", null, "UTF-8")]
    [InlineData("@charset \"iso-8859-15\"; a {}", null, "ISO-8859-15")]
    public void A_declaration_in_the_body_counts_when_the_header_names_no_charset(string body, string? type, string name) =>
        Assert.Equal(name, CharsetSniffer.ForHtml(Encoding.ASCII.GetBytes(body), type).Name);

    [Theory]
    [InlineData("utf-8", "Déjà vu")]
    [InlineData("windows-1252", "très bien")]
    [InlineData("windows-1252", "It’s “only” £5 – a bargain…")]
    [InlineData("windows-1252", "Le cœur a ses raisons, que la raison ne connaît point. Où est passé l'été dernier ?")]
    [InlineData("windows-1252", "Über die Brücke fährt täglich ein großer Zug nach München.")]
    [InlineData("windows-1252", "El niño comió piña en la montaña, ¿verdad? Sí, también jamón.")]
    [InlineData("windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy, protože šel včera pěšky přes řeku a už nemůže.")]
    [InlineData("windows-1251", "Сегодня в городе хорошая погода, и мы пойдём гулять в парк.")]
    [InlineData("windows-1251", "Привет, мир")]
    [InlineData("koi8-r", "Сегодня в городе хорошая погода, и мы пойдём гулять в парк.")]
    [InlineData("windows-1253", "Σήμερα ο καιρός είναι καλός και θα πάμε μια βόλτα στο πάρκο της πόλης.")]
    [InlineData("windows-1255", "היום מזג האוויר נעים ואנחנו הולכים לטייל בפארק של העיר עם הילדים.")]
    [InlineData("windows-1256", "الطقس جميل اليوم في المدينة وسوف نذهب إلى الحديقة مع الأطفال.")]
    [InlineData("shift_jis", "今日は天気がいいので、公園へ散歩に行きましょう。")]
    [InlineData("euc-jp", "今日は天気がいいので、公園へ散歩に行きましょう。")]
    [InlineData("iso-2022-jp", "今日は天気がいいので、公園へ散歩に行きましょう。")]
    [InlineData("gbk", "今天天气很好，我们一起去公园散步，然后回家吃饭。")]
    [InlineData("big5", "今天天氣很好，我們一起去公園散步，然後回家吃飯。")]
    [InlineData("gbk", "中文网页测试")]
    [InlineData("euc-kr", "오늘은 날씨가 좋아서 우리는 공원으로 산책을 갑니다.")]
    public void An_unknown_or_absent_charset_is_detected_from_the_bytes(string label, string text)
    {
        var encoding = Charset.FromLabel(label)!.Encoding;
        var page = encoding.GetBytes($"<meta charset=bogus><script>{new string('x', 20_000)}</script><p>{text}</p>");

        Assert.Contains(text, CharsetSniffer.ForHtml(page, "text/html; charset=none").GetString(page));
        Assert.Equal(text, CharsetSniffer.ForText(encoding.GetBytes(text)).GetString(encoding.GetBytes(text)));
    }

    [Fact]
    public void One_bad_byte_does_not_hide_UTF8() =>
        Assert.Same(Charset.Utf8, CharsetSniffer.ForText([.. "Сегодня хорошая погода"u8, 0xD0]));
}
