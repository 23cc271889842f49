package org.isolume.gateway.dicomio;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import jdk.net.ExtendedSocketOptions;
import org.aoju.bus.image.Device;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.io.ImageInputStream;
import org.aoju.bus.image.galaxy.io.ImageOutputStream;
import org.aoju.bus.image.metric.ApplicationEntity;
import org.aoju.bus.image.metric.Connection;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQAC;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The toolkit's objects for one end of an association, set up alike for servers and clients. */
final class DimseNode {
  /** The socket timeout: how long a peer may neither send nor receive. */
  static final Duration SILENCE = Duration.ofMinutes(2);

  static final int HANDSHAKE_MILLIS = 20_000;

  static final ScheduledThreadPoolExecutor TIMER =
      new ScheduledThreadPoolExecutor(1, DimseNode::daemon);

  private static final Logger LOG = LoggerFactory.getLogger(DimseNode.class);
  private static final Executor THREADS = Executors.newCachedThreadPool(DimseNode::daemon);
  private static final int PDU_BYTES = 1 << 17;

  static {
    TIMER.setRemoveOnCancelPolicy(true);
  }

  final Device device = new Device("isolume");
  final Connection connection = new TimedConnection();
  final ApplicationEntity entity;

  DimseNode(String aeTitle, @Nullable DimseTls tls) {
    entity = new ApplicationEntity(aeTitle);
    connection.setReceivePDULength(PDU_BYTES);
    connection.setSendPDULength(PDU_BYTES);
    connection.setConnectTimeout(HANDSHAKE_MILLIS / 2);
    connection.setRequestTimeout(HANDSHAKE_MILLIS);
    connection.setAcceptTimeout(HANDSHAKE_MILLIS);
    connection.setReleaseTimeout(HANDSHAKE_MILLIS);
    // Some peers cannot read a command and its data set from one PDU.
    connection.setPackPDV(false);
    device.setExecutor(THREADS);
    device.setScheduledExecutor(TIMER);
    device.addConnection(connection);
    device.addApplicationEntity(entity);
    entity.addConnection(connection);
    if (tls != null) {
      secure(connection, tls);
      device.setKeyManager(tls.identity());
      device.setTrustManager(tls.trust());
    }
  }

  static void secure(Connection connection, DimseTls tls) {
    connection.setTlsProtocols(DimseTls.protocols());
    connection.setTlsCipherSuites(tls.cipherSuites());
  }

  static void introduce(AAssociateRQAC pdu) {
    pdu.setMaxPDULength(PDU_BYTES);
    pdu.setImplClassUID(DataSetWriter.IMPLEMENTATION_UID);
    pdu.setImplVersionName("ISOLUME");
  }

  /** Closes at once, even while another thread is stuck writing. */
  static void drop(Socket socket) {
    try (socket) {
      socket.setSoLinger(true, 0);
    } catch (IOException e) {
      LOG.debug("The socket was closed already");
    }
  }

  /** A peer that uses Nagle's algorithm would wait 40 ms an instance for a delayed ACK. */
  static void acknowledgeQuickly(Socket socket) {
    try {
      if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
        socket.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
      }
    } catch (IOException e) {
      LOG.debug("The socket was closed already");
    }
  }

  static DimseStatus status(Attributes command) {
    return new DimseStatus(
        command.getInt(Tag.Status, DimseStatus.PROCESSING_FAILURE),
        command.getString(Tag.ErrorComment, ""));
  }

  static Attributes attributes(DataSet dataSet) throws IOException {
    String syntax = DicomFile.EXPLICIT_LITTLE_ENDIAN;
    try (var in = new ImageInputStream(new ByteArrayInputStream(dataSet.encode(syntax)), syntax)) {
      return in.readDataset(-1, -1);
    }
  }

  static DataSet dataSet(Attributes attributes) throws IOException {
    String syntax = DicomFile.EXPLICIT_LITTLE_ENDIAN;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new ImageOutputStream(bytes, syntax)) {
      out.writeDataset(null, attributes);
    }
    return DicomFile.readDataSet(
        new ByteArrayInputStream(bytes.toByteArray()), syntax, ReadLimits.HEADER);
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "dimse");
    thread.setDaemon(true);
    return thread;
  }

  /** The toolkit would wait for ever on a server that stalls in the TLS handshake. */
  private static final class TimedConnection extends Connection {
    private static final long serialVersionUID = 1;

    @Override
    public void setSocketSendOptions(Socket socket) throws SocketException {
      super.setSocketSendOptions(socket);
      socket.setSoTimeout(HANDSHAKE_MILLIS);
    }

    @Override
    public Socket connect(Connection remote) throws IOException, GeneralSecurityException {
      Socket socket = super.connect(remote);
      socket.setSoTimeout(0);
      return socket;
    }
  }
}
