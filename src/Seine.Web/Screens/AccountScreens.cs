using Seine.Web.Accounts;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record LoginInput(string Name = "", string Password = "", string Next = "/");

internal sealed record PasswordInput(string Current = "", string Password = "");

internal sealed record TokenInput(string Label = "");

internal sealed record NewToken(string Secret);

internal sealed record OwnAccount(Account Account, IReadOnlyList<ApiToken> Tokens);

/// <summary>Logging in and out, and one's own password and tokens.</summary>
internal static class AccountScreens
{
    public static void Map(RouteTable routes)
    {
        var form = routes.Get<LoginInput, Done>("/login", "", (_, _) => new(""), ShowLogin);
        var login = routes.Add<LoginInput, Done>("POST", "/login", "", LogIn, (_, input, _) => Screen.GoTo(Local(input.Next)));
        var logout = routes.Add<NoInput, Done>("POST", "/logout", "", LogOut, (_, _, _) => Screen.GoTo("/login"));
        Array.ForEach([form, login, logout], operation => (operation.Access, operation.IsInApi) = (Access.Anyone, false));
        routes.Get<NoInput, OwnAccount>(
            "/account", "Your account and its tokens.",
            (call, _) => new(call.Caller!, call.Desk.Accounts.Tokens(call.Caller!.Name)), ShowAccount);
        routes.Add<PasswordInput, Done>(
            "PUT", "/account/password", "Changes your password, and logs you out of every browser.", ChangePassword,
            (_, _, done) => Screen.GoTo("/login", done.Message));
        routes.Add<TokenInput, NewToken>(
            "POST", "/account/tokens", "Makes an API token.",
            (call, input) => new(call.Desk.Accounts.AddToken(call.Caller!.Name, input.Label.Trim())),
            (_, _, token) => new("Your new token", $"""
                <p class="note good">Copy the token now. It is not shown again.<br><code>{token.Secret}</code></p>
                """));
        routes.Add<IdInput, Done>(
            "DELETE", "/account/tokens/{id}", "Revokes an API token.",
            (call, input) =>
                call.Desk.Accounts.RevokeToken(call.Caller!.Name, input.Id) ? new("Revoked.") : throw Refusal.NoSuch("token"),
            (_, _, done) => Screen.GoTo("/account", done.Message));
    }

    /// <summary>Browsers read //host and /\host as other sites, and drop tabs and line breaks before they do.</summary>
    private static string Local(string next) =>
        next is ['/', not ('/' or '\\'), ..] && next.All(c => c is > ' ' and <= '~') ? next : "/";

    private static void RequirePassword(Call call, string name, string password)
    {
        if (!call.Station.Logins.Allow(name, call.Http.Connection.RemoteIpAddress))
        {
            call.Http.Response.Headers.RetryAfter = "60";
            throw new Refusal(429, "There have been too many attempts. Wait a minute, and try again.");
        }

        if (!call.Desk.Accounts.HasPassword(name, password))
        {
            throw new Refusal(403, "The name or the password is wrong.");
        }
    }

    private static Done LogIn(Call call, LoginInput input)
    {
        var name = input.Name.Trim().ToLowerInvariant();
        RequirePassword(call, name, input.Password);
        call.Http.Response.Cookies.Append(
            Gate.CookieName(call.Http, "session"), call.Desk.Accounts.StartSession(name),
            Gate.CookieRules(call.Http, AccountBook.SessionLength));
        return new("Logged in.");
    }

    private static Done LogOut(Call call, NoInput input)
    {
        var cookie = Gate.CookieName(call.Http, "session");
        call.Desk.Accounts.EndSession(call.Http.Request.Cookies[cookie] ?? "");
        call.Http.Response.Cookies.Delete(cookie);
        return new("Logged out.");
    }

    private static Done ChangePassword(Call call, PasswordInput input)
    {
        RequirePassword(call, call.Caller!.Name, input.Current);
        call.Desk.Accounts.SetPassword(call.Caller.Name, input.Password);
        return new("The password is changed. Log in with the new one.");
    }

    private static Html Secret(string label, string name, string kind) =>
        Labelled(label, "", $"""<input type="password" name="{name}" autocomplete="{kind}-password" required>""");

    private static Screen ShowLogin(Call call, LoginInput input, Done done) => call.Caller is not null
        ? Screen.GoTo(Local(input.Next))
        : new("Log in", $"""
            <section class="card narrow"><h1>Log in</h1>{Form("/login", $"""
                {Hidden("next", input.Next)}
                {Labelled("Name", "", $"""<input name="name" autocomplete="username" autocapitalize="off" required autofocus>""")}
                {Secret("Password", "password", "current")}<button class="primary">Log in</button>
                """)}</section>
            """);

    private static Screen ShowAccount(Call call, NoInput input, OwnAccount own) => !call.NeedsLogin
        ? new("Account", $"""
            {Heading("Account", "This folder has no accounts, so nobody logs in. 'seine user add' makes the first.")}
            """)
        : new("Account", $"""
            {Heading(own.Account.Name, own.Account.IsAdmin ? "Administrator" : "Member", Button("Log out", "/logout"))}
            <div class="columns">{Card("API tokens", $"""
                {Live("tokens", Table(
                    own.Tokens, "Label|Made|#",
                    token =>
                    [
                        $"{token.Label}", When(token.MadeAt),
                        Button("Revoke", $"/account/tokens/{token.Id}/delete", "small", "Revoke this token?"),
                    ],
                    Nothing("No tokens", "A program that holds one can do all that you can.")))}
                {Form("/account/tokens", $"""
                    <div class="row wide"><input name="label" aria-label="What the token is for" placeholder="What it is for"
                      required><button>Make a token</button></div>
                    """)}
                """)}
            {Card("Password", Form("/account/password", $"""
                <input name="username" value="{own.Account.Name}" autocomplete="username" hidden>
                {Secret("Current password", "current", "current")}{Secret("New password", "password", "new")}
                <div class="row"><button>Change it</button></div>
                """))}</div>
            """);
}
