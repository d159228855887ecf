namespace Seine.Parsing.Html;

/// <summary>What an element's tag, role and names say about its part in the page.</summary>
[Flags]
internal enum Hints : ushort
{
    None = 0,

    /// <summary>It leads to another place.</summary>
    Link = 1,

    /// <summary>Declared as the page's main landmark.</summary>
    Main = 2,

    /// <summary>Declared or named as the body of an article.</summary>
    Body = 4,

    /// <summary>Named as the content, which may mean the page's or a widget's.</summary>
    Content = 8,

    /// <summary>Surely the site's frame: navigation, a control, a footer or a cookie notice.</summary>
    Chrome = 16,

    /// <summary>Hidden, or named like a menu, a side bar or an advert. Such names also land on wrappers of the content.</summary>
    Suspect = 32,

    /// <summary>Readers' comments: noise under an article, and the content of a forum.</summary>
    Comments = 64,

    /// <summary>A byline, date, caption or the like: noise in an article, and content elsewhere.</summary>
    Trimming = 128,

    /// <summary>A header, which is the site's or the content's, depending on where it stands.</summary>
    Header = 256,

    /// <summary>A note or footnote, which belongs to the text even as an <c>aside</c>.</summary>
    Note = 512,

    /// <summary>Named as a side bar: the site's column, or a box within a book's text.</summary>
    Sidebar = 1024,

    /// <summary>A section of a manual. Its id is made from its heading, so there "cookies" is a subject and no notice.</summary>
    Section = 2048,
}
