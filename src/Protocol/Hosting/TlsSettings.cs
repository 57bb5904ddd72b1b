using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace BspGraph.Protocol.Hosting;

/// <summary>The certificates of one process. Without any, it serves plain text and trusts the system's authorities.</summary>
internal sealed record TlsSettings
{
    public X509Certificate2? Certificate { get; private init; }

    /// <summary>The certificate file's contents, intermediates included.</summary>
    public X509Certificate2Collection? Chain { get; private init; }

    /// <summary>The only authorities to trust.</summary>
    public X509Certificate2Collection? Authority { get; private init; }

    /// <summary>Reads PEM files. The key may stand in the certificate's file.</summary>
    public static TlsSettings Load(string? certificate, string? key, string? authority)
    {
        if (certificate is null && key is not null)
        {
            throw new InputException("--tls-key needs --tls-cert.");
        }

        return new TlsSettings
        {
            Chain = certificate is null ? null : Read(certificate, () => ReadAll(certificate)),
            Certificate = certificate is null ? null : Read(key ?? certificate, () => ReadWithKey(certificate, key)),
            Authority = authority is null ? null : Read(authority, () => ReadAll(authority)),
        };
    }

    public X509ChainPolicy? ChainPolicy()
    {
        if (Authority is null)
        {
            return null;
        }

        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        policy.CustomTrustStore.AddRange(Authority);
        return policy;
    }

    private static X509Certificate2Collection ReadAll(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : throw new CryptographicException("It holds no certificate.");
    }

    private static X509Certificate2 ReadWithKey(string certificate, string? key)
    {
        // Windows serves only keys that have been through PKCS #12.
        using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    }

    private static T Read<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"{path} cannot be used as a PEM file for TLS: {e.Message}", e);
        }
    }
}
