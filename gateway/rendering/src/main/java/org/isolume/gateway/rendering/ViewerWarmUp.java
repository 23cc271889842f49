package org.isolume.gateway.rendering;

import com.google.common.net.InetAddresses;
import com.google.protobuf.ByteString;
import io.grpc.StatusRuntimeException;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.event.ApplicationEventListener;
import io.micronaut.runtime.server.event.ServerStartupEvent;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.config.Binding;
import org.isolume.gateway.config.GatewaySettings;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderingGrpc;
import org.slf4j.LoggerFactory;

/**
 * Has Java load and compile the path of a viewer's request before the first viewer comes. A gateway
 * with a DICOMweb PACS renders some noise and asks for its own {@code /health}, in the background
 * and once in a process. The PACS is not asked anything.
 */
@Singleton
@Requires(beans = RenderingSettings.class)
record ViewerWarmUp(GuardedChannel channel, GatewaySettings gateway, RenderingSettings settings)
    implements ApplicationEventListener<ServerStartupEvent> {
  private static final AtomicBoolean STARTED = new AtomicBoolean();
  private static final int SIDE = 1024;
  private static final int RENDERINGS = 2;

  /** HotSpot compiles a method after 200 calls. */
  private static final int REQUESTS = 300;

  @Override
  public void onApplicationEvent(ServerStartupEvent event) {
    if (settings.pacs().isPresent() && !STARTED.getAndSet(true)) {
      Thread thread = new Thread(() -> run(event.getSource().getPort()), "warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run(int port) {
    try {
      // Over TLS the gateway need not trust its own certificate.
      if (!gateway.binding().tls()) {
        askOwnHealth(gateway.binding(), port);
      }
      RenderImageRequest request = RenderImageRequest.newBuilder().setImage(noise()).build();
      for (int i = 0; i < RENDERINGS; i++) {
        RenderingGrpc.newBlockingStub(channel).renderImage(request);
      }
    } catch (IOException | StatusRuntimeException e) {
      LoggerFactory.getLogger(ViewerWarmUp.class)
          .debug("The warm-up ended early: {}", e.getMessage());
    }
  }

  private static void askOwnHealth(Binding binding, int port) throws IOException {
    InetAddress bound = InetAddress.getByName(binding.host());
    String host =
        InetAddresses.toUriString(
            bound.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bound);
    DicomWeb self = new DicomWeb("http://" + host + ":" + port, null, null);
    PacsRequests.read(
        new PacsRequests(self).start("/health", "*/*"), (type, body) -> body.readAllBytes());
    for (int i = 0; i < REQUESTS; i++) {
      try (InputStream body = self.connection("/health", Duration.ofSeconds(10)).getInputStream()) {
        body.readAllBytes();
      }
    }
  }

  static InstanceSource noise() {
    byte[] pixels = new byte[2 * SIDE * SIDE];
    new SplittableRandom(1).nextBytes(pixels);
    DataSet image =
        new DataSet()
            .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.7")
            .put("SOPInstanceUID", "2.25.1")
            .put("PhotometricInterpretation", "MONOCHROME2")
            .putNumbers("Rows", SIDE)
            .putNumbers("Columns", SIDE)
            .putNumbers("BitsAllocated", 16)
            .putNumbers("BitsStored", 12)
            .putBytes("PixelData", "OW", pixels);
    byte[] file = new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, image).toBytes();
    return InstanceSource.newBuilder().setContent(ByteString.copyFrom(file)).build();
  }
}
