using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Seine.Sharing;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>Reads where Redis is and how to log in. No message quotes the text, since a password may be anywhere in it.</summary>
internal static partial class RedisAddress
{
    public const string UserVariable = "SEINE_REDIS_USER";
    public const string PasswordVariable = "SEINE_REDIS_PASSWORD";

    private const int DefaultPort = 6379;

    /// <exception cref="InputException">The address or the certificate file cannot be used.</exception>
    public static ConfigurationOptions Read(SharingOptions options)
    {
        var parts = Form().Match(options.Redis ?? "") is { Success: true } match ? match.Groups : throw Malformed();
        var (user, password) = options.RedisLogin?.Split(':', 2) switch
        {
            [var name, var secret] => (name, secret),
            [var secret] => ("", secret),
            _ => ("", ""),
        };
        var configuration = new ConfigurationOptions
        {
            User = Given(user, UserVariable),
            Password = Given(password, PasswordVariable),
            Ssl = parts["tls"].Success,
            DefaultDatabase = parts["database"].Success ? int.Parse(parts["database"].Value, CultureInfo.InvariantCulture) : null,
        };
        foreach (var node in parts["node"].Captures.Select(capture => capture.Value))
        {
            configuration.EndPoints.Add(Uri.TryCreate($"redis://{node}", UriKind.Absolute, out var uri) && uri.Port != 0
                ? EndPointCollection.TryParse($"{uri.Host}:{(uri.Port < 0 ? DefaultPort : uri.Port)}") ?? throw Malformed()
                : throw Malformed());
        }

        if (options.RedisAuthority is { } path)
        {
            Trust(configuration, path);
        }

        return configuration;
    }

    /// <summary>The name by which Sentinels know the master, if it is given.</summary>
    public static string? ServiceOf(SharingOptions options) =>
        Form().Match(options.Redis ?? "").Groups["service"] is { Success: true } name ? name.Value : null;

    private static string? Given(string written, string variable) =>
        written.Length > 0 ? Uri.UnescapeDataString(written)
        : Environment.GetEnvironmentVariable(variable) is [_, ..] value ? value
        : null;

    private static void Trust(ConfigurationOptions configuration, string path)
    {
        try
        {
            configuration.Ssl = true;
            configuration.CheckCertificateRevocation = false;
            configuration.TrustIssuer(path);
        }
        catch (Exception e) when (e is CryptographicException or IOException)
        {
            throw new InputException(
                $"SharingOptions.RedisAuthority: {path} cannot be read as a certificate. Name a PEM or DER file.", e);
        }
    }

    private static InputException Malformed() => new(
        "SharingOptions.Redis takes HOST:PORT, several of those with commas between, or redis://USER:PASSWORD@HOST:PORT/DATABASE "
        + $"(rediss:// for TLS). The password may also stand in {PasswordVariable}.");

    [GeneratedRegex(
        @"^(redis(?<tls>s)?://)?((?<node>([\w.-]+|\[[0-9a-f:.]+\])(:[0-9]{1,5})?)(, *(?=.)|(?=/|$)))+"
        + @"(/(?<service>[\w.-]*[a-z_.-][\w.-]*))?(/(?<database>[0-9]{1,4})?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}
