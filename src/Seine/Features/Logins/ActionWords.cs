using System.Text.RegularExpressions;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Logins;

/// <summary>Tells a link that does something from one to a page about it: "Delete" from "How to delete a file".</summary>
internal static partial class ActionWords
{
    private const string EndSession = "end its session", Delete = "delete something", Change = "change something";

    // In lower case, with nothing between the words.
    private static readonly HashSet<string> LogOut = Set(
        """
        logout logoff signout signoff logmeout endsession abmelden abmeldung ausloggen déconnexion deconnexion
        sedéconnecter sedeconnecter déconnecter cerrarsesión cerrarsesion salir desconectar sair terminarsessão
        encerrarsessão esci disconnetti uitloggen afmelden wyloguj wylogujsię odhlásit odhlasit odhlásitse
        kijelentkezés deconectare loggaut logud loggut kirjauduulos çıkış çıkışyap cikis выйти выход вийти вихід
        αποσύνδεση keluar đăngxuất 退出 退出登录 注销 登出 ログアウト サインアウト 로그아웃 ออกจากระบบ
        تسجيلالخروج خروج התנתק התנתקות
        """);

    private static readonly HashSet<string> Destroy = Set(
        """
        delete del remove destroy erase trash purge unsubscribe deactivate revoke löschen loeschen entfernen
        supprimer effacer eliminar borrar excluir apagar remover elimina cancella rimuovi verwijderen verwijder usuń
        usun smazat odstranit törlés șterge radera tabort slet slett poista sil удалить видалити διαγραφή hapus xóa
        删除 刪除 削除 삭제 ลบ حذف מחק
        """);

    /// <summary>A token against forged requests is given only to a link that changes something.</summary>
    private static readonly HashSet<string> Tokens =
        Set("wpnonce nonce csrf csrftoken xsrf xsrftoken csrfmiddlewaretoken authenticitytoken sesskey sectok formkey");

    /// <summary>What following the URL may do, or null.</summary>
    public static string? InUrl(WebUrl url)
    {
        var segments = url.Path.Split('/').Select(segment => Path.GetFileNameWithoutExtension(Uri.UnescapeDataString(segment)));
        var pairs = url.Query.Split('?', '&', ';').Select(pair => Uri.UnescapeDataString(pair).Split('=', 2)).ToList();

        // A value with a slash says where to go afterwards.
        return segments.Concat(pairs.SelectMany(pair => pair).Where(part => !part.Contains('/')))
            .Select(part => EffectOf(WordsOf(CamelCase().Replace(part, " ")), NamesAThing(url), isLabel: false))
            .FirstOrDefault(effect => effect is not null)
            ?? (pairs.Exists(pair => Tokens.Contains(string.Concat(WordsOf(pair[0])))) ? Change : null);
    }

    /// <summary>What following a link with this label may do, or null.</summary>
    public static string? InLink(Anchor anchor, WebUrl url) =>
        anchor.Labels.Where(label => label.Length <= 60)
            .Select(label => EffectOf(WordsOf(label), NamesAThing(url), isLabel: true))
            .FirstOrDefault(effect => effect is not null)
        ?? (anchor.IsAction ? Change : null);

    private static string? EffectOf(string[] words, bool namesAThing, bool isLabel)
    {
        // A label starts with its verb. A name in a URL may end with it, as user_delete does.
        bool Has(HashSet<string> verbs) => Enumerable.Range(1, words.Length).Any(count =>
            verbs.Contains(string.Concat(words[..count])) || (!isLabel && verbs.Contains(string.Concat(words[^count..]))));
        return words.Length is 0 or > 3 ? null
            : Has(LogOut) ? EndSession
            : words is [var only] ? Destroy.Contains(only) || (only == "cancel" && namesAThing && !isLabel) ? Delete : null
            : namesAThing && (isLabel || words.Length == 2) && Has(Destroy) && words[0] != "del" ? Delete
            : null;
    }

    private static bool NamesAThing(WebUrl url) =>
        !url.QuerySpan.IsEmpty || url.Path.Split('/').Any(part => part is [>= '0' and <= '9', ..]);

    private static string[] WordsOf(string text) => [.. Word().Matches(text.ToLowerInvariant()).Select(word => word.Value)];

    private static HashSet<string> Set(string words) => [.. words.Split(' ', '\n')];

    [GeneratedRegex(@"[\p{L}\p{M}]+")]
    private static partial Regex Word();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex CamelCase();
}
