namespace Seine.Parsing.Html;

/// <summary>The elements that the parser tells apart. Values from <see cref="Other"/> up are hashes of other names.</summary>
internal enum Tag : byte
{
    None,
    A, Address, Area, Article, Aside, Audio, B, Base, Blockquote, Body, Br, Button, Canvas, Caption, Center, Code, Col, Dd,
    Del, Details, Dialog, Dir, Div, Dl, Dt, Em, Embed, Fieldset, Figcaption, Figure, Font, Footer, Foreignobject, Form, Frame,
    H1, H2, H3, H4, H5, H6, Head, Header, Hgroup, Hr, Html, I, Iframe, Image, Img, Input, Kbd, Label, Legend, Li, Link,
    Listing, Main, Math, Menu, Meta, Nav, Noembed, Noframes, Noscript, Object, Ol, Optgroup, Option, P, Param, Plaintext, Pre,
    Rp, Rt, S, Samp, Script, Section, Select, Small, Source, Span, Strong, Style, Summary, Svg, Table, Tbody, Td, Template,
    Textarea, Tfoot, Th, Thead, Time, Title, Tr, Track, Tt, U, Ul, Use, Video, Wbr, Xmp,
    Other = 128,
}
