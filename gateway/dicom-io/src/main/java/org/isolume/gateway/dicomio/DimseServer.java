package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.aoju.bus.image.metric.AdvancedHandler;
import org.aoju.bus.image.metric.Association;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The DICOM SCP's listener, which accepts associations over TCP or TLS. The toolkit's own listener
 * is not used, because one caller that stalls in the TLS handshake would hold up every other.
 *
 * <p>One thread accepts sockets and does no I/O on them. Each handshake runs on a pool thread under
 * a timeout, and each association then has a thread of its own, from which it calls the {@link
 * DimseServices}. Connections past {@link #MAX_CONNECTIONS} are closed at once, and all input
 * passes through a {@link PduGuard}.
 */
public final class DimseServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DimseServer.class);
  private static final Duration DRAIN = Duration.ofSeconds(10);
  private static final int MAX_CONNECTIONS = 2 * DimseNegotiation.MAX_ASSOCIATIONS;

  private final DimseNode node = new DimseNode("*", null);
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final DimseRequests requests;
  private final ServerSocket listener;

  /**
   * @param port 0 for any free one
   * @param tls null for plain TCP
   */
  public DimseServer(String host, int port, @Nullable DimseTls tls, DimseServices services) {
    requests = new DimseRequests(services);
    node.device.setAssociationHandler(new DimseNegotiation(services));
    node.device.setDimseRQHandler(requests);
    try {
      listener = listen(InetAddress.getByName(host), port, tls);
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot listen for DICOM on " + host + ":" + port + ": " + DimseClient.cause(e), e);
    }
    node.device.execute(this::accept);
  }

  public int port() {
    return listener.getLocalPort();
  }

  /**
   * Stops listening, gives the requests in flight ten seconds to finish, and ends every
   * association.
   */
  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      LOG.warn("Cannot close the DICOM port: {}", e.getMessage());
    }
    long deadline = System.nanoTime() + DRAIN.toNanos();
    while (!requests.idle() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(1_000_000);
    }
    if (requests.idle()) {
      for (Association association : node.device.listOpenAssociations()) {
        association.abort();
      }
    } else {
      sockets.forEach(DimseNode::drop);
    }
  }

  private static ServerSocket listen(InetAddress address, int port, @Nullable DimseTls tls)
      throws IOException {
    if (tls == null) {
      return new ServerSocket(port, MAX_CONNECTIONS, address);
    }
    var secure =
        (SSLServerSocket)
            tls.context()
                .getServerSocketFactory()
                .createServerSocket(port, MAX_CONNECTIONS, address);
    secure.setEnabledProtocols(DimseTls.protocols());
    secure.setEnabledCipherSuites(tls.cipherSuites());
    secure.setNeedClientAuth(tls.checksCallers());
    return secure;
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        Socket socket = listener.accept();
        sockets.removeIf(Socket::isClosed);
        if (sockets.size() >= MAX_CONNECTIONS) {
          DimseNode.drop(socket);
        } else {
          sockets.add(socket);
          node.device.execute(() -> handshake(socket));
        }
      } catch (IOException e) {
        if (!listener.isClosed()) {
          LOG.warn("Cannot accept a DICOM connection: {}", e.getMessage());
          LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
      }
    }
  }

  private void handshake(Socket socket) {
    Future<?> handshakeTimer =
        DimseNode.TIMER.schedule(
            () -> DimseNode.drop(socket), DimseNode.HANDSHAKE_MILLIS, TimeUnit.MILLISECONDS);
    try {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout((int) DimseNode.SILENCE.toMillis());
      if (socket instanceof SSLSocket secure) {
        secure.startHandshake();
      }
      AdvancedHandler.INSTANCE.onAccept(node.connection, new GuardedSocket(socket));
    } catch (IOException e) {
      if (e instanceof SSLException) {
        LOG.warn("No TLS with {}: {}", socket.getInetAddress().getHostAddress(), e.getMessage());
      }
      DimseNode.drop(socket);
    } finally {
      handshakeTimer.cancel(false);
    }
  }
}
