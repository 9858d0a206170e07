using System;
using System.Collections.Generic;
using System.Net;
using System.Net.Sockets;
using System.Threading.Tasks;

namespace Kinelab {
  /// <summary>
  /// Bare TCP connections to a server, which tell whether it can be reached and how far away it is.
  /// No call blocks.
  /// </summary>
  sealed class Knocks {
    readonly int _port;
    // Looked up ahead, as there is no name service in an outage either.
    readonly Task<IPAddress[]> _addresses;
    readonly List<(double AtS, Socket Socket)> _knocks = new();

    public Knocks(Uri server) {
      _port = server.Port;
      _addresses = Task.Run(() => LookUp(server.DnsSafeHost));
    }

    /// <summary>The server's name has been looked up.</summary>
    public bool AreReady => _addresses.IsCompletedSuccessfully;
    public double LastS { get; private set; } = double.NegativeInfinity;

    /// <summary>Knocks at each of the server's addresses. It must be ready.</summary>
    public void Knock(double nowS) {
      LastS = nowS;
      foreach (IPAddress address in _addresses.Result) KnockAt(address, nowS);
    }

    /// <summary>When the oldest open knock that has an answer was made, if there is one.</summary>
    public double? OldestAnsweredS() {
      foreach ((double atS, Socket socket) in _knocks) {
        if (IsAnswered(socket)) return atS;
      }
      return null;
    }

    /// <summary>Closes those that were made at that time or before it.</summary>
    public void CloseUpTo(double timeS) {
      while (_knocks.Count > 0 && _knocks[0].AtS <= timeS) {
        _knocks[0].Socket.Dispose();
        _knocks.RemoveAt(0);
      }
    }

    public void CloseAll() => CloseUpTo(double.PositiveInfinity);

    static IPAddress[] LookUp(string host) {
      try {
        return Dns.GetHostAddresses(host);
      } catch (Exception error) when (error is SocketException or ArgumentException) {
        return Array.Empty<IPAddress>();
      }
    }

    // A socket that was refused is writable too.
    static bool IsAnswered(Socket socket) {
      try {
        return socket.Poll(0, SelectMode.SelectWrite) && !socket.Poll(0, SelectMode.SelectError) &&
               socket.RemoteEndPoint != null;
      } catch (SocketException) {
        return false;
      }
    }

    void KnockAt(IPAddress address, double nowS) {
      Socket? socket = null;
      try {
        socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        socket.Blocking = false;
        socket.Connect(address, _port);
      } catch (SocketException error) {
        if (error.SocketErrorCode is not (SocketError.WouldBlock or SocketError.InProgress)) {
          socket?.Dispose();
          return;
        }
      }
      if (socket != null) _knocks.Add((nowS, socket));
    }
  }
}
