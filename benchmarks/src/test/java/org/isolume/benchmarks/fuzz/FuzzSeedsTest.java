package org.isolume.benchmarks.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FuzzSeedsTest {
  /** Fuzzing from inputs that are refused at once would reach little of a parser. */
  @ParameterizedTest
  @EnumSource
  void mostSeedsAreAcceptedAndAnEmptyInputIsNot(FuzzedParser parser, @TempDir Path folder)
      throws IOException {
    List<byte[]> seeds = new FuzzSeeds(folder).of(parser);
    int accepted = 0;
    for (byte[] seed : seeds) {
      accepted += parser.accepts(seed) ? 1 : 0;
    }
    assertThat(accepted).isGreaterThan(seeds.size() * 3 / 4);
    assertThat(parser.accepts(new byte[0])).isFalse();
  }
}
