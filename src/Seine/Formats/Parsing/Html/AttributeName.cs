namespace Seine.Parsing.Html;

/// <summary>The attributes that the tokenizer keeps. It passes over all others.</summary>
internal enum AttributeName : byte
{
    None,
    Alt, AriaHidden, Background, Class, Colspan, Content, Data, DataHref, DataLink, DataMethod, DataNext, DataNextUrl,
    DataPermalink, DataSrc, DataSrcset, DataUri, DataUrl, Datetime, Hidden, Href, Hreflang, HttpEquiv, Id, Imagesrcset,
    Ispermalink, Itemprop, Lang, Name, Onclick, Onload, Poster, Property, Rel, Role, Rowspan, Src, Srcset, Start, Style, Type,
    Value, XlinkHref, XmlBase, XmlLang,
}
