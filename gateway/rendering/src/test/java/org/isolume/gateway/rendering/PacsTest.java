package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.grpc.Context;
import io.grpc.ServerInterceptors;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isolume.core.render.Frame;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.rpc.Callers;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.Caller;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderingGrpc;
import org.isolume.v1.Role;
import org.isolume.v1.StoredInstance;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What is asked of a PACS, seen by one that serves a single instance as PS3.18 10.4 describes. */
class PacsTest {
  private static final String IMPLICIT = DicomFile.IMPLICIT_LITTLE_ENDIAN;
  private static final int FRAME_BYTES = 2 * 1024 * 512;

  private final List<String> asked = new CopyOnWriteArrayList<>();
  private HttpServer server;

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void theFramesOfALargeImageAreFetchedAloneAndItsAttributesOnce() throws IOException {
    DataSet image = large();
    Pacs pacs = serve(image, IMPLICIT, 200);
    assertThat(firstValue(pacs.open(stored(image), 0), 4)).isEqualTo(3);
    assertThat(firstValue(pacs.open(stored(image), 0), 9)).isEqualTo(8);
    assertThat(asked).containsExactly("instance *", "frame 4", "frame 9");
  }

  @Test
  void aPacsThatRefusesFramesHasTheInstanceStreamed() throws IOException {
    DataSet image = large();
    assertThat(firstValue(serve(image, IMPLICIT, 406).open(stored(image), 0), 4)).isEqualTo(3);
    assertThat(asked).containsExactly("instance *", "frame 4", "instance *");
  }

  @Test
  void uncompressedColorIsStreamedAndNoFrameIsAskedFor() throws IOException {
    DataSet image =
        Dicom.rgb(512, 12 * 512, (x, y) -> y / 512)
            .putNumbers("Rows", 512)
            .putNumbers("NumberOfFrames", 12);
    assertThat(firstValue(serve(image, IMPLICIT, 200).open(stored(image), 0), 7)).isEqualTo(6);
    assertThat(asked).containsExactly("instance *", "instance *");
  }

  @Test
  void whatCannotBeDecodedHereIsAskedForUncompressed() throws IOException {
    DataSet image = Dicom.gray(4, 4, (x, y) -> 9);
    String highThroughputJpeg2000 = IMPLICIT + ".4.201";
    assertThat(firstValue(serve(image, highThroughputJpeg2000, 200).open(stored(image), 0), 1))
        .isEqualTo(9);
    assertThat(asked).containsExactly("instance *", "instance " + DicomFile.EXPLICIT_LITTLE_ENDIAN);
  }

  @Test
  void aCallerLimitedToSitesHasNoSuperimposedImageFetched() throws IOException {
    DataSet ct = Dicom.place(Dicom.gray(8, 8, (x, y) -> 100), 0, 1);
    DataSet pet = Dicom.place(Dicom.gray(8, 8, (x, y) -> 20 * x), 0, 1);
    RenderImageRequest request =
        Renderings.request(ct, Dicom.blending(ct, List.of(pet), 0.4)).build();
    RenderingService service = new RenderingService(Renderings.CHANNEL, start(pet, IMPLICIT, 200));
    try (InProcessServices services = new InProcessServices()) {
      services.add(ServerInterceptors.intercept(service, Callers.receiving()));
      var rendering =
          RenderingGrpc.newBlockingStub(services.channel()).withInterceptors(Callers.sending());
      Caller clinician = Caller.newBuilder().setName("ann").setRole(Role.ROLE_CLINICIAN).build();

      Context limited = Callers.as(clinician.toBuilder().addSiteIds("north").build());
      assertThatThrownBy(() -> limited.run(() -> rendering.renderImage(request)))
          .hasMessageStartingWith("PERMISSION_DENIED");
      assertThat(asked).isEmpty();

      Callers.as(clinician).run(() -> rendering.renderImage(request));
      assertThat(asked).containsExactly("instance *");
    }
  }

  private Pacs serve(DataSet image, String storedSyntax, int frameStatus) throws IOException {
    return new Pacs(start(image, storedSyntax, frameStatus));
  }

  private Optional<DicomWeb> start(DataSet image, String storedSyntax, int frameStatus)
      throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String[] path = exchange.getRequestURI().getPath().split("/frames/", -1);
          String syntax =
              exchange.getRequestHeaders().getFirst("Accept").replaceAll(".*transfer-syntax=", "");
          boolean frame = path.length > 1;
          asked.add(frame ? "frame " + path[1] : "instance " + syntax);
          exchange.getResponseHeaders().add("Content-Type", "multipart/related; boundary=B0UND");
          exchange.sendResponseHeaders(frame ? frameStatus : 200, 0);
          try (OutputStream out = exchange.getResponseBody()) {
            out.write(
                ("--B0UND\r\nContent-Type: application/"
                        + (frame ? "octet-stream" : "dicom")
                        + "\r\n\r\n")
                    .getBytes(StandardCharsets.US_ASCII));
            if (frame) {
              out.write(
                  image.bytes("PixelData"),
                  (Integer.parseInt(path[1]) - 1) * FRAME_BYTES,
                  FRAME_BYTES);
            } else {
              out.write(new DicomFile(syntax.equals("*") ? storedSyntax : syntax, image).toBytes());
            }
            out.write("\r\n--B0UND--".getBytes(StandardCharsets.US_ASCII));
          }
        });
    server.start();
    return Optional.of(
        new DicomWeb("http://127.0.0.1:" + server.getAddress().getPort(), null, null));
  }

  private static DataSet large() {
    return Dicom.gray(1024, 512, 10, 12, false, (x, y) -> y / 512);
  }

  private static int firstValue(SourceImage image, int number) {
    Frame frame = new PixelData(image.frame(number)).frame(number - 1);
    return frame.data()[frame.offset()];
  }

  private static StoredInstance stored(DataSet image) {
    return StoredInstance.newBuilder()
        .setStudyUid("1")
        .setSeriesUid("2")
        .setSopInstanceUid(image.text("SOPInstanceUID"))
        .build();
  }
}
