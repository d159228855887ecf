namespace Seine.Parsing.Html;

/// <summary>The attributes that the tokenizer keeps. It passes over all others.</summary>
internal enum AttributeName : byte
{
    None,
    Alt, AriaHidden, Background, Class, Colspan, Content, Data, DataSrc, DataSrcset, Datetime, Hidden, Href, HttpEquiv, Id,
    Imagesrcset, Ispermalink, Itemprop, Lang, Name, Poster, Property, Rel, Role, Rowspan, Src, Srcset, Start, Style, Type,
    XlinkHref, XmlBase, XmlLang,
}
