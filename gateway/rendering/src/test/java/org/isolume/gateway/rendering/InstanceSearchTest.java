package org.isolume.gateway.rendering;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.v1.StoredInstance;
import org.junit.jupiter.api.Test;

/**
 * Searches of a series of 230 instances, in archives that limit their answers in different ways.
 */
class InstanceSearchTest {
  private static final int COUNT = 230;

  @Test
  void anArchiveThatGivesShortPagesIsPagedToTheEnd() {
    assertThat(list(path -> path.contains("/instances") ? page(offset(path), 30) : ""))
        .hasSize(COUNT)
        .startsWith("9.0", "9.1")
        .endsWith("9.229");
  }

  @Test
  void anArchiveThatIgnoresTheOffsetIsAskedForItsMetadata() {
    assertThat(
            list(
                path ->
                    path.contains("/series?")
                        ? ""
                        : page(0, path.endsWith("/metadata") ? COUNT : 100)))
        .hasSize(COUNT);
  }

  @Test
  void fewerThanTheArchiveCountsAreRefused() {
    String series =
        """
        [{"0020000E": {"Value": ["2"]}, "00201209": {"Value": ["230"]}}]""";
    assertThatThrownBy(() -> list(path -> path.contains("/series?") ? series : page(0, 50)))
        .hasMessageContaining("holds 230 instances there, but lists only 50");
  }

  private static List<String> list(UnaryOperator<String> archive) {
    Function<String, byte[]> likeAzure =
        path -> {
          assertThat(path).doesNotContainPattern("limit=(20[1-9]|2[1-9]\\d|[3-9]\\d\\d|\\d{4})");
          return archive.apply(path).getBytes(UTF_8);
        };
    return new InstanceSearch(likeAzure, "1", Optional.of("2"))
        .list(256).stream().map(StoredInstance::getSopInstanceUid).toList();
  }

  private static int offset(String path) {
    return path.contains("offset=") ? Integer.parseInt(path.replaceFirst(".*offset=", "")) : 0;
  }

  private static String page(int from, int size) {
    return IntStream.range(from, Math.min(COUNT, from + size))
        .mapToObj(
            i ->
                Text.format(
                    "{\"00080018\": {\"Value\": [\"9.%d\"]}, \"00200013\": {\"Value\": [%d]}}",
                    i, i))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
