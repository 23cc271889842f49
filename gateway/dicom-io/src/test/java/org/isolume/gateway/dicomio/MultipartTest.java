package org.isolume.gateway.dicomio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MultipartTest {
  private static final List<String> NEAR_MISSES =
      List.of("\r\n", "\r\n--", "\r\n--edg", "x--edge", "\r", "\0\377", "x".repeat(9000));

  @Test
  void partsComeOutWholeHoweverTheBodyIsCutUp() throws IOException {
    Random random = new Random(7);
    for (int trial = 0; trial < 200; trial++) {
      List<String> parts = new ArrayList<>();
      StringBuilder body = new StringBuilder(random.nextBoolean() ? "" : "a preamble\r\n");
      for (int part = random.nextInt(4); part >= 0; part--) {
        StringBuilder content = new StringBuilder();
        random
            .ints(random.nextInt(80), 0, NEAR_MISSES.size())
            .forEach(i -> content.append(NEAR_MISSES.get(i)));
        parts.add(content.toString());
        body.append("--edge\r\nContent-TYPE: Application/DICOM; a=b\r\n\r\n" + content + "\r\n");
      }
      Multipart multipart = new Multipart(trickle(body + "--edge--", random), "edge");
      for (String part : parts) {
        assertThat(multipart.next()).contains("application/dicom");
        if (random.nextInt(4) > 0) {
          assertThat(new String(multipart.readAllBytes(), ISO_8859_1)).isEqualTo(part);
        }
      }
      assertThat(multipart.next()).isEmpty();
    }
  }

  @Test
  void aPartWithNoBoundaryAfterItNeverLooksComplete() throws IOException {
    Multipart multipart =
        new Multipart(trickle("--edge\r\n\r\nhalf of a file", new Random(1)), "edge");
    assertThat(multipart.next()).contains("");
    assertThatThrownBy(multipart::readAllBytes).hasMessageContaining("closing boundary");
  }

  @Test
  void everyTruncationIsRefusedAndYieldsOnlyWholeParts() {
    String body = "--edge\r\nA: b\r\n\r\nwhole\r\n--edge\r\n\r\nwhole\r\n--edge--";
    for (int length = 0; length < body.length(); length++) {
      Multipart multipart =
          new Multipart(trickle(body.substring(0, length), new Random(1)), "edge");
      assertThatThrownBy(
              () -> {
                while (multipart.next().isPresent()) {
                  assertThat(new String(multipart.readAllBytes(), ISO_8859_1)).isEqualTo("whole");
                }
              },
              "cut at %d",
              length)
          .isInstanceOf(Multipart.Malformed.class);
    }
  }

  @Test
  void manyPartsAndNestedOnesAreReadAsTheyAre() throws IOException {
    String inner = "--in\r\n\r\nx\r\n--in--";
    String part = "--a:b\r\nContent-Type: multipart/mixed; boundary=in\r\n\r\n" + inner + "\r\n";
    Multipart multipart =
        new Multipart(trickle(part.repeat(20_001) + "--a:b--", new Random(1)), "a:b");
    for (int i = 0; i < 20_001; i++) {
      assertThat(multipart.next()).contains("multipart/mixed");
      assertThat(new String(multipart.readAllBytes(), ISO_8859_1)).isEqualTo(inner);
    }
    assertThat(multipart.next()).isEmpty();
  }

  @Test
  void endlessHeadersAreRefused() {
    InputStream body = trickle("--edge\r\n" + "A: b\r\n".repeat(5000), new Random(1));
    assertThatThrownBy(new Multipart(body, "edge")::next).hasMessageContaining("8 KiB");
    InputStream line = trickle("--edge\r\nA: " + "b".repeat(50_000), new Random(1));
    assertThatThrownBy(new Multipart(line, "edge")::next).hasMessageContaining("8 KiB");
  }

  private static InputStream trickle(String body, Random random) {
    return new ByteArrayInputStream(body.getBytes(ISO_8859_1)) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        return super.read(into, offset, Math.min(length, 1 << random.nextInt(18)));
      }
    };
  }
}
