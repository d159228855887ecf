namespace Seine.Charsets;

/// <summary>
/// The labels of the WHATWG Encoding Standard. Only letters and digits are compared, so <c>utf_8</c> and <c>Shift-JIS</c> are
/// understood too. ISO-8859-10, -14 and -16 are absent because .NET has no tables for them.
/// </summary>
internal static class CharsetLabels
{
    public const string Iso2022Japanese = "ISO-2022-JP";

    private static readonly Dictionary<string, Charset> ByLabel = Index(
        (Charset.Utf8, "unicode11utf8 unicode20utf8 xunicode20utf8"),
        (Charset.Utf16LittleEndian, "csunicode iso10646ucs2 ucs2 unicode unicodefeff utf16"),
        (Charset.Utf16BigEndian, "unicodefffe"),
        (Charset.Windows1252, "ansix341968 ascii usascii cp1252 xcp1252 cp819 ibm819 csisolatin1 iso88591 iso885911987 "
            + "isoir100 l1 latin1 xuserdefined"),
        (new("IBM866", 866), "866 cp866 csibm866"),
        (new("ISO-8859-2", 28592), "csisolatin2 iso885921987 isoir101 l2 latin2"),
        (new("ISO-8859-3", 28593), "csisolatin3 iso885931988 isoir109 l3 latin3"),
        (new("ISO-8859-4", 28594), "csisolatin4 iso885941988 isoir110 l4 latin4"),
        (new("ISO-8859-5", 28595), "csisolatincyrillic cyrillic iso885951988 isoir144"),
        (new("ISO-8859-6", 28596), "arabic asmo708 csiso88596e csiso88596i csisolatinarabic ecma114 iso88596e iso88596i "
            + "iso885961987 isoir127"),
        (new("ISO-8859-7", 28597), "csisolatingreek ecma118 elot928 greek greek8 iso885971987 isoir126 suneugreek"),
        (new("ISO-8859-8", 28598), "csiso88598e csisolatinhebrew hebrew iso88598e iso885981988 isoir138 visual"),
        (new("ISO-8859-8-I", 28598), "csiso88598i logical"),
        (new("ISO-8859-13", 28603), ""),
        (new("ISO-8859-15", 28605), "csisolatin9 l9"),
        (new("KOI8-R", 20866), "cskoi8r koi koi8"),
        (new("KOI8-U", 21866), "koi8ru"),
        (new("macintosh", 10000), "csmacintosh mac xmacroman"),
        (new("windows-874", 874), "dos874 iso885911 tis620"),
        (new("windows-1250", 1250), "cp1250 xcp1250"),
        (new("windows-1251", 1251), "cp1251 xcp1251"),
        (new("windows-1253", 1253), "cp1253 xcp1253"),
        (new("windows-1254", 1254), "cp1254 xcp1254 csisolatin5 iso88599 iso885991989 isoir148 l5 latin5"),
        (new("windows-1255", 1255), "cp1255 xcp1255"),
        (new("windows-1256", 1256), "cp1256 xcp1256"),
        (new("windows-1257", 1257), "cp1257 xcp1257"),
        (new("windows-1258", 1258), "cp1258 xcp1258"),
        (new("x-mac-cyrillic", 10007), "xmacukrainian"),
        (new("GBK", 54936), "chinese csgb2312 csiso58gb231280 gb2312 gb231280 isoir58 xgbk"),
        (new("gb18030", 54936), ""),
        (new("Big5", 950), "big5hkscs cnbig5 csbig5 xxbig5"),
        (new("EUC-JP", 51932), "cseucpkdfmtjapanese xeucjp"),
        (new(Iso2022Japanese, 50220), "csiso2022jp"),
        (new("Shift_JIS", 932), "csshiftjis ms932 mskanji sjis windows31j xsjis cp932"),
        (new("EUC-KR", 949), "cseuckr csksc56011987 isoir149 korean ksc56011987 ksc56011989 ksc5601 windows949 cp949"));

    public static Charset? Find(ReadOnlySpan<char> label) =>
        label.Length > 40 || label.ContainsAny('"', '\'') ? null : ByLabel.GetValueOrDefault(Key(label));

    private static string Key(ReadOnlySpan<char> label) => string.Concat(label.ToArray().Where(char.IsAsciiLetterOrDigit));

    private static Dictionary<string, Charset> Index(params (Charset Charset, string Labels)[] rows)
    {
        var index = new Dictionary<string, Charset>(StringComparer.OrdinalIgnoreCase);
        foreach (var (charset, labels) in rows)
        {
            foreach (var label in labels.Split(' ', StringSplitOptions.RemoveEmptyEntries).Append(Key(charset.Name)))
            {
                index.Add(label, charset);
            }
        }

        return index;
    }
}
