using static Seine.Web.Markup.Components;

namespace Seine.Web.Markup;

/// <summary>Forms work without the script. With it, an error or a result appears below and nothing typed is lost.</summary>
internal static class Forms
{
    public static Html Form(string action, Html fields) => $"""
        <form method="post" action="{action}" class="stack">{fields}<div class="result" aria-live="polite"></div></form>
        """;

    public static Html UploadForm(string action, Html fields) => $"""
        <form method="post" action="{action}" class="stack" enctype="multipart/form-data">{fields}
        <div class="result" aria-live="polite"></div></form>
        """;

    /// <summary>A form that is one button.</summary>
    /// <param name="question">Is asked first.</param>
    public static Html Button(string label, string action, string style = "", string? question = null) => $"""
        <form method="post" action="{action}" class="inline"{With(question, text => $" data-confirm=\"{text}\"")}>
        <button class="{style}">{label}</button></form>
        """;

    public static Html Field(string label, string name, string? value = null, string hint = "", string type = "text") =>
        Labelled(label, hint, $"""<input type="{type}" name="{name}" value="{value}" autocapitalize="off" spellcheck="false">""");

    public static Html Lines(string label, string name, IEnumerable<string> lines, string hint = "", int rows = 3) =>
        Labelled(label, hint, $"""<textarea name="{name}" rows="{rows}">{string.Join('\n', lines)}</textarea>""");

    public static Html Choice(string label, string name, string? value, IEnumerable<string> choices, string hint = "") =>
        Labelled(label, hint, $"""
            <select name="{name}">{Each(choices, choice =>
                $"<option{If(choice == value, $" selected")}>{choice}</option>")}</select>
            """);

    /// <summary>A box that is not ticked sends nothing, so a hidden field before it says no.</summary>
    public static Html Checkbox(string label, string name, bool isOn) => $"""
        <label class="tick">{Hidden(name, "false")}
        <input type="checkbox" name="{name}" value="true"{If(isOn, $" checked")}> {label}</label>
        """;

    public static Html Hidden(string name, string? value) => $"""<input type="hidden" name="{name}" value="{value}">""";

    public static Html Labelled(string label, string hint, Html control) =>
        $"""<label class="field"><span>{label}</span>{control}{With(hint, text => $"<small>{text}</small>")}</label>""";
}
