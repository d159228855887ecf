using static Seine.Parsing.Html.Tag;

namespace Seine.Parsing.Html;

[Flags]
internal enum Traits : ushort
{
    None = 0,

    /// <summary>Stands on lines of its own.</summary>
    Block = 1,

    /// <summary>Has no content and no end tag.</summary>
    Void = 2,

    /// <summary>Its content is not markup.</summary>
    Raw = 4,

    /// <summary>Its text is never shown as part of the page.</summary>
    Unseen = 8,

    Preformatted = 16,

    /// <summary>An end tag inside it cannot close what is outside it.</summary>
    Scope = 32,

    /// <summary>Its end tag counts even across an open block, as in <c>&lt;b&gt;&lt;p&gt;&lt;/b&gt;</c>.</summary>
    Overlaps = 64,

    Heading = 128,
    TablePart = 256,
    Cell = 512,
    List = 1024,

    /// <summary>A block with no empty line around it.</summary>
    Line = 2048,

    /// <summary>Stands in a line, but never within a word.</summary>
    Control = 4096,
}

/// <summary>How each element behaves.</summary>
internal static class TagTraits
{
    private static readonly Traits[] ByTag = Index(
        (Traits.Block, [
            Address, Article, Aside, Blockquote, Caption, Center, Dd, Details, Dialog, Dir, Div, Dl, Dt, Fieldset, Figcaption,
            Figure, Footer, Form, H1, H2, H3, H4, H5, H6, Header, Hgroup, Hr, Legend, Li, Listing, Main, Menu, Nav, Noframes, Ol,
            P, Plaintext, Pre, Section, Summary, Table, Tbody, Td, Tfoot, Th, Thead, Tr, Ul, Xmp]),
        (Traits.Void, [Area, Base, Br, Col, Embed, Frame, Hr, Image, Img, Input, Tag.Link, Meta, Param, Source, Track, Wbr]),
        (Traits.Raw, [Iframe, Noembed, Plaintext, Script, Style, Textarea, Title, Xmp]),
        (Traits.Unseen, [Audio, Canvas, Iframe, Noembed, Rp, Rt, Script, Select, Style, Svg, Template, Textarea, Title, Video]),
        (Traits.Preformatted, [Listing, Plaintext, Pre, Xmp]),
        (Traits.Scope, [Caption, Foreignobject, Table, Td, Template, Th]),
        (Traits.Overlaps, [A, B, Code, Em, Font, Form, I, S, Small, Strong, Tt, U]),
        (Traits.Heading, [H1, H2, H3, H4, H5, H6]),
        (Traits.TablePart, [Caption, Table, Tbody, Td, Tfoot, Th, Thead, Tr]),
        (Traits.Line, [Dd, Dt, Li, Tbody, Tfoot, Thead, Tr]),
        (Traits.Control, [Button, Label, Select]),
        (Traits.Cell, [Td, Th]),
        (Traits.List, [Dir, Dl, Menu, Ol, Ul]));

    /// <summary>Whether the tag has any of the traits.</summary>
    public static bool Is(this Tag tag, Traits traits) => (ByTag[(byte)tag] & traits) != 0;

    private static Traits[] Index(params (Traits Trait, Tag[] Tags)[] rows)
    {
        var index = new Traits[256];
        foreach (var (trait, tags) in rows)
        {
            Array.ForEach(tags, tag => index[(byte)tag] |= trait);
        }

        return index;
    }
}
