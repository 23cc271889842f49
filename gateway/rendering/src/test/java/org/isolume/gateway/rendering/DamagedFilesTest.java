package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.gateway.rendering.Renderings.request;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Random;
import org.isolume.testing.Pydicom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedFilesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MR_small.dcm",
        "MR_small_jp2klossless.dcm",
        "MR_small_jpeg_ls_lossless.dcm",
        "SC_rgb_jpeg_gdcm.dcm",
        "SC_rgb_rle.dcm"
      })
  void damagedFilesAreRenderedOrRefusedButNeverAFault(String name) throws IOException {
    byte[] whole = Files.readAllBytes(Pydicom.sample(name));
    Random random = new Random(name.hashCode());
    for (int i = 0; i < 40; i++) {
      byte[] damaged = whole.clone();
      for (int j = 0; j < 4; j++) {
        damaged[132 + random.nextInt(Math.min(1900, whole.length - 132))] = (byte) random.nextInt();
      }
      try {
        assertThat(Renderings.reply(request(damaged)).getWidth()).isPositive();
      } catch (StatusRuntimeException e) {
        assertThat(e.getStatus().getCode())
            .as("%d: %s", i, e)
            .isEqualTo(Status.Code.INVALID_ARGUMENT);
      }
    }
  }
}
