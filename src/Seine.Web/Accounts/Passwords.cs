using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Seine.Web.Accounts;

/// <summary>PBKDF2 with HMAC-SHA-512. A hash names its own number of rounds, so the number can be raised.</summary>
internal static class Passwords
{
    private const int Rounds = 210_000;
    private const int Shortest = 8;
    private const int Longest = 1_000;

    /// <summary>Stands in for an unknown name, so that the time of an answer does not tell which names exist.</summary>
    public static string DummyHash { get; } = $"pbkdf2-sha512:{Rounds}:00:00";

    public static string Hash(string password)
    {
        if (password.Length is < Shortest or > Longest)
        {
            throw new InputException($"A password has from {Shortest} to {Longest} characters.");
        }

        var salt = RandomNumberGenerator.GetBytes(16);
        return $"pbkdf2-sha512:{Rounds}:{Convert.ToHexString(salt)}:{Convert.ToHexString(Derive(password, salt, Rounds))}";
    }

    public static bool Matches(string password, string hash) =>
        hash.Split(':') is [_, var rounds, var salt, var expected] && CryptographicOperations.FixedTimeEquals(
            Derive(password, Convert.FromHexString(salt), int.Parse(rounds, CultureInfo.InvariantCulture)),
            Convert.FromHexString(expected));

    private static byte[] Derive(string password, byte[] salt, int rounds) =>
        Rfc2898DeriveBytes.Pbkdf2(Encoding.UTF8.GetBytes(password), salt, rounds, HashAlgorithmName.SHA512, 32);
}
