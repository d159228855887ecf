using System.Buffers;

namespace Seine.Judging;

/// <summary>
/// What walls and error pages say, in lower case. A phrase only raises a suspicion or names a kind: an article may quote any of
/// them, and a page in another language is found out by comparison.
/// </summary>
internal static class WallPhrases
{
    public static SearchValues<string> Challenge { get; } = Of(
        """
        checking your browser|verify you are human|verify that you are|verifying you are human|confirm you are human
        are you a robot|not a robot|not a bot|are you human|prove you are human|unusual traffic
        complete the security check|just a moment...|enable javascript and cookies to continue
        pardon our interruption|press & hold|ddos protection by|kein roboter|ein mensch sind|browser wird überprüft
        pas un robot|vous êtes humain|vérification de votre navigateur|no eres un robot|no soy un robot|eres humano
        não é um robô|não sou um robô|você é humano|non sei un robot|non sono un robot|geen robot|nie jesteś robotem
        nejste robot|robot olmadığınızı|вы не робот|я не робот|проверка браузера|ви не робот|人机验证|人機驗證|安全验证
        正在检查您的浏览器|ロボットではありません|人間であることを確認|로봇이 아닙니다|사람인지 확인|لست روبوت
        """);

    public static SearchValues<string> Refusal { get; } = Of(
        """
        request rejected|request blocked|request unsuccessful|you have been blocked|access denied|zugriff verweigert
        accès refusé|acceso denegado|acesso negado|accesso negato|доступ запрещ|访问被拒绝|アクセスが拒否
        """);

    public static SearchValues<string> Maintenance { get; } = Of(
        """
        under maintenance|for maintenance|scheduled maintenance|undergoing maintenance|maintenance mode
        maintenance in progress|performing maintenance|be back soon|be back shortly|be right back
        site is temporarily unavailable|site is temporarily down|wartungsarbeiten|wartungsmodus|wird gewartet
        en maintenance|maintenance en cours|en mantenimiento|tareas de mantenimiento|em manutenção|in manutenzione
        in onderhoud|wegens onderhoud|onderhoudswerkzaamheden|przerwa techniczna|prace konserwacyjne|probíhá údržba
        karbantartás alatt|în mentenanță|underhåll pågår|under vedligeholdelse|huoltokatko|bakım çalışması|bakımda
        технические работы|техническое обслуживание|техническом обслуживании|технічні роботи
        υπό συντήρηση|dalam pemeliharaan|đang bảo trì|维护中|系统维护|正在维护|維護中|メンテナンス中|점검 중|점검중
        ปิดปรับปรุง|تحت الصيانة|قيد الصيانة|בתחזוקה
        """);

    public static SearchValues<string> NotFound { get; } = Of(
        """
        not found|not be found|n't be found|n’t be found|n't find|n’t find|not find the|does not exist|n't exist
        n’t exist|no such page|no longer exists|nothing found|nothing was found|nicht gefunden|existiert nicht
        gibt es nicht|introuvable|non trouvée|n'existe pas|n’existe pas|no encontrad|no se encontr|no existe
        não encontrad|não foi encontrad|não existe|non trovat|non esiste|niet gevonden|bestaat niet|nie znaleziono
        nie istnieje|nie została znaleziona|nenalezen|neexistuje|nenájden|nem található|nu a fost găsit|hittades inte
        inte hittas|ikke fundet|ikke funnet|finnes ikke|ei löydy|ei löytynyt|ei leitud|nerastas|nav atrasta
        bulunamadı|nije pronađen|не найден|не существует|не знайдено|не е намерена|δεν βρέθηκε|tidak ditemukan
        không tìm thấy|không tồn tại|未找到|找不到|不存在|見つかりません|存在しません|찾을 수 없|존재하지 않|ไม่พบ
        غير موجود|لم يتم العثور|یافت نشد|پیدا نشد|לא נמצא|नहीं मिला
        """);

    private static SearchValues<string> Of(string phrases) =>
        SearchValues.Create(phrases.Split('|', '\n'), StringComparison.Ordinal);
}
