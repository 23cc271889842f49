package org.isolume.benchmarks.daemon;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A loopback TCP relay to the server that can be cut, or made to drop the server's replies. */
final class Cable implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int serverPort;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean cut;
  private volatile boolean deaf;

  Cable(int serverPort) throws IOException {
    this.serverPort = serverPort;
    inBackground(this::accept);
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  /** Breaks every connection, and lets no new one through. */
  void cut() {
    cut = true;
    sockets.forEach(this::drop);
  }

  /** Drops the replies: the server goes on storing, and the daemon gets no acknowledgement. */
  void loseAnswers() {
    deaf = true;
  }

  void reconnect() {
    cut();
    deaf = false;
    cut = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        join(listener.accept());
      } catch (IOException e) {
        // The daemon reconnects, unless the trial has ended.
      }
    }
  }

  private void join(Socket daemon) throws IOException {
    if (cut) {
      daemon.close();
      return;
    }
    Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
    sockets.addAll(List.of(daemon, server));
    inBackground(() -> carry(daemon, server, false));
    inBackground(() -> carry(server, daemon, true));
  }

  private void carry(Socket from, Socket to, boolean answers) {
    byte[] buffer = new byte[8192];
    try {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        if (!(answers && deaf)) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException e) {
      // That is what a cut or a kill looks like from here.
    }
    drop(from);
    drop(to);
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }
}
