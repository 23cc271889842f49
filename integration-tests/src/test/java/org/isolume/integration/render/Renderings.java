package org.isolume.integration.render;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.cli.ServerOptions;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.rendering.RenderingService;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.isolume.v1.RenderingGrpc;

/** Calls the rendering service in this process, as the command does. */
final class Renderings {
  private static final Channel CHANNEL =
      new ServerOptions()
          .connect(channel -> new RenderingService(channel, Optional.empty()).bindService())
          .channel();

  private Renderings() {}

  static RenderImageRequest.Builder request(byte[] image) {
    return RenderImageRequest.newBuilder()
        .setImage(InstanceSource.newBuilder().setContent(ByteString.copyFrom(image)));
  }

  static RenderImageRequest.Builder request(DataSet image) {
    return request(Dicom.bytes(image));
  }

  static RenderImageRequest.Builder request(DataSet image, DataSet state) {
    return request(image)
        .setState(InstanceSource.newBuilder().setContent(ByteString.copyFrom(Dicom.bytes(state))));
  }

  static RenderImageResponse reply(RenderImageRequest.Builder request) {
    return RenderingGrpc.newBlockingStub(CHANNEL).renderImage(request.build());
  }

  /** A rendering in which everything must have been applied. */
  static PixelLevels render(RenderImageRequest.Builder request) {
    return PixelLevels.of(reply(request.setStrict(true)));
  }

  static PixelLevels render(DataSet image) {
    return render(request(image));
  }

  static PixelLevels render(DataSet image, DataSet state) {
    return render(request(image, state));
  }

  static void assertRefused(RenderImageRequest.Builder request, String because) {
    assertThatThrownBy(() -> reply(request))
        .hasMessageStartingWith("INVALID_ARGUMENT")
        .hasMessageContaining(because);
  }

  /** Runs a DCMTK program whose last word is the file that it writes. */
  static Path dcmtk(String program, Object... words) {
    Programs.Result result =
        Programs.run(
            Stream.concat(Stream.of(Needs.program(program)), Arrays.stream(words)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return (Path) words[words.length - 1];
  }
}
