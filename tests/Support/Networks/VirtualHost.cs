using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace BspGraph.Tests;

/// <summary>A network namespace. It has no name, and lasts as long as a process in it that waits for this one's end.</summary>
public sealed class VirtualHost : IDisposable
{
    private const int NetworkNamespace = 0x40000000;
    private const int Internet = 2;
    private const int StreamClosedOnExec = 0x80001;

    private readonly Process _holder;

    internal VirtualHost(string address)
    {
        Address = address;
        _holder = Process.Start(new ProcessStartInfo("unshare", ["--net", "sh", "-c", "echo ready && exec cat"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        // Until it has spoken, it may still be in the machine's own namespace.
        if (_holder.StandardOutput.ReadLine() is null)
        {
            throw new IOException($"No network namespace could be made: {_holder.StandardError.ReadToEnd()}");
        }
    }

    public string Address { get; }

    /// <summary>Put before a command, this runs it on the host, under the same process id.</summary>
    public string[] Launcher => ["nsenter", $"--net={NamespaceFile}"];

    internal int Id => _holder.Id;

    private string NamespaceFile => $"/proc/{Id}/ns/net";

    /// <summary>Silently loses all that this host sends to another, by giving it a hardware address that nobody has.</summary>
    public void Cut(VirtualHost other) =>
        Ip($"neighbour replace {other.Address} lladdr 02:00:00:00:00:00 nud permanent dev eth0");

    public void Mend(VirtualHost other) => Ip($"neighbour delete {other.Address} dev eth0");

    /// <summary>Makes HTTP calls from this host.</summary>
    public SocketsHttpHandler CreateHandler() => new()
    {
        UseProxy = false,
        ConnectCallback = async (context, cancellation) =>
        {
            Socket socket = OpenSocket();
            try
            {
                await socket.ConnectAsync(context.DnsEndPoint, cancellation);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        },
    };

    public void Dispose()
    {
        _holder.StandardInput.Close();
        _holder.WaitForExit();
        _holder.Dispose();
    }

    internal static bool CanStart()
    {
        try
        {
            using var host = new VirtualHost("");
            host.Ip("link add name eth0 type bridge");
            return true;
        }
        catch (Exception e) when (e is IOException or Win32Exception)
        {
            return false;
        }
    }

    internal void Connect() => Ip("link set dev lo up", $"address add {Address}/24 dev eth0", "link set dev eth0 up");

    internal void Ip(params string[] commands)
    {
        var start = new ProcessStartInfo(Launcher[0], [.. Launcher[1..], "ip", "-batch", "-"])
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
        };
        using Process ip = Process.Start(start)!;
        Array.ForEach(commands, ip.StandardInput.WriteLine);
        ip.StandardInput.Close();
        string error = ip.StandardError.ReadToEnd();
        ip.WaitForExit();
        if (ip.ExitCode != 0)
        {
            throw new IOException($"ip {string.Join("; ", commands)}: {error}");
        }
    }

    [DllImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static extern int EnterNamespace(int descriptor, int kind);

    [DllImport("libc", EntryPoint = "socket", SetLastError = true)]
    private static extern int CreateSocket(int family, int type, int protocol);

    private static int Checked(int result) => result >= 0 ? result : throw new Win32Exception(Marshal.GetLastPInvokeError());

    // A socket stays in the namespace where it was made. So would any thread that the runtime started meanwhile, which is why
    // nothing but the one system call runs there.
    private Socket OpenSocket()
    {
        using var home = File.OpenHandle("/proc/thread-self/ns/net");
        using var away = File.OpenHandle(NamespaceFile);
        Checked(EnterNamespace((int)away.DangerousGetHandle(), NetworkNamespace));
        int descriptor = CreateSocket(Internet, StreamClosedOnExec, 0);
        Checked(EnterNamespace((int)home.DangerousGetHandle(), NetworkNamespace));
        return new Socket(new SafeSocketHandle(Checked(descriptor), ownsHandle: true));
    }
}
