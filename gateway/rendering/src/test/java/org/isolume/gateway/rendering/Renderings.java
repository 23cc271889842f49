package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import java.util.Optional;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.Dicom;
import org.isolume.gateway.dicomio.PixelLevels;
import org.isolume.services.clut.ClutService;
import org.isolume.services.profile.ProfileService;
import org.isolume.testing.InProcessServices;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.isolume.v1.RenderingGrpc;

/** Calls the rendering service in this process, beside the services that it and its tests use. */
final class Renderings {
  static final Channel CHANNEL = start();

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
    return levels(reply(request.setStrict(true)));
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

  static PixelLevels levels(RenderImageResponse reply) {
    return PixelLevels.ofImage(reply.getPicture().getContent().toByteArray());
  }

  private static Channel start() {
    InProcessServices services = new InProcessServices(new ClutService(), new ProfileService());
    services.add(new RenderingService(services.channel(), Optional.empty()).bindService());
    return services.channel();
  }
}
