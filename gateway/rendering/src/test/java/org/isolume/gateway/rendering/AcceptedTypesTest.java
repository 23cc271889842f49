package org.isolume.gateway.rendering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.isolume.v1.RenderedEncoding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcceptedTypesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*/* | PNG | false",
        "image/jpeg, image/png | PNG | false",
        "image/png;q=0.5, image/jpeg | JPEG | false",
        "image/*, image/png;q=0 | JPEG | false",
        "image/jpeg, */* | JPEG | false",
        "image/jpeg;q=0.1, image/* | PNG | false",
        "multipart/related | PNG | true",
        "multipart/related; type=\"image/jpeg\" | JPEG | true",
        "multipart/related; type=\"image/png\"; q=0.2, image/png | PNG | false",
        "multipart/related; type=\"image/png\"; q=0, image/jpeg; q=0.1 | JPEG | false"
      })
  void theHighestQualityWinsAndInATiePng(String accept, String encoding, boolean multipart) {
    assertThat(AcceptedTypes.of(accept))
        .isEqualTo(
            new AcceptedTypes(
                RenderedEncoding.valueOf("RENDERED_ENCODING_" + encoding), multipart));
  }

  @Test
  void nothingAcceptableIsRefused() {
    assertThatThrownBy(() -> AcceptedTypes.of("text/html, image/*;q=0"))
        .hasMessageContaining("image/png or image/jpeg");
    assertThatThrownBy(() -> AcceptedTypes.of("image/png;q=7")).hasMessageContaining("from 0 to 1");
  }
}
