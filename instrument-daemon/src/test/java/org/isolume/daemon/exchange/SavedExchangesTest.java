package org.isolume.daemon.exchange;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isolume.core.color.Xyz;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.exchange.Exchange.Event;
import org.isolume.daemon.exchange.Exchange.Kind;
import org.isolume.daemon.meter.Line;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file in src/test/resources/exchanges is a test of its meter's driver. */
class SavedExchangesTest {
  static List<Path> files() throws IOException {
    try (Stream<Path> all =
        Files.list(Needs.checkout().resolve("instrument-daemon/src/test/resources/exchanges"))) {
      return all.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void theDriverGivesTheSavedResults(Path file) throws IOException {
    Exchange saved = Exchange.parse(file.toString(), Files.readAllBytes(file));
    assertThat(MeterTrial.replay(saved).results()).isEqualTo(saved.results());
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MANUAL")
  void everyMetersSessionReplays(MeterModel model) {
    Exchange saved =
        record(model.name(), MeterEmulator.watching(model, () -> new Xyz(95, 100, 109)));
    assertThat(saved.results()).hasSize(3).last().asString().startsWith("100 cd/m²");
    assertThat(replayed(saved.format(List.of("A comment\n> of two lines"))))
        .isEqualTo(saved.results());
  }

  @ParameterizedTest
  @ValueSource(strings = {"cl200a", "mavolux"})
  void soDoesARoomLightMeters(String name) {
    Exchange saved = record(name, MeterEmulator.roomLight(RoomLightModel.named(name), () -> 27.3));
    assertThat(replayed(saved.format(List.of()))).isEqualTo(saved.results()).endsWith("27.3 lux");
  }

  @Test
  void faultsReplayToo() {
    for (Exchange saved :
        List.of(
            record("ls100", new MeterEmulator("\r\n", command -> "")),
            record("ca410", new MeterEmulator("\r", command -> "what?\rmore")),
            MeterTrial.run(
                "k10",
                () -> {
                  throw new MeterException("There is no serial port COM9.");
                },
                Operator.ABSENT,
                MeterTrial.Probe::read))) {
      assertThat(saved.results()).singleElement().matches(MeterTrial::isFault);
      assertThat(replayed(saved.format(List.of()))).isEqualTo(saved.results());
    }
  }

  @Test
  void aReplayRunsTheDriverAndDoesNotJustRepeatTheResults() {
    String text =
        record("ls100", MeterEmulator.watching(MeterModel.LS100, () -> new Xyz(95, 100, 109)))
            .format(List.of());
    assertThat(replayed(text.replace("CcPH 100.0", "CfPH 100.0"))).endsWith("342.6 cd/m²");
    assertThat(replayed(text.replace("MDS,07", "MDS,06")))
        .containsExactly(
            "Fault: The driver now sends MDS,07\\r\\n where the exchange has MDS,06\\r\\n.");
  }

  @Test
  void anyBytesSurviveTheFileAndAnEditor() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      StringBuilder bytes = new StringBuilder();
      for (int i = random.nextInt(8); i >= 0; i--) {
        bytes.append(random.nextBoolean() ? (char) random.nextInt(300) : " \\x$#".charAt(i % 5));
      }
      Exchange exchange =
          new Exchange(
              "k10",
              List.of(new Event(Kind.RECEIVED, bytes.toString()), new Event(Kind.RESULT, "a")));
      String text = exchange.format(List.of("cd/m²")).replace("\n", " \r\n");
      assertThat(Exchange.parse("a", text.getBytes(trial % 2 == 0 ? UTF_8 : UTF_16)))
          .isEqualTo(exchange);
    }
  }

  @Test
  void aBrokenFileIsRefusedByItsRow() {
    assertThatThrownBy(() -> replayed("isolume-exchange 1\nmeter k10\n> P0\\q"))
        .hasMessageContaining("saved: row 3");
    assertThatThrownBy(() -> replayed("isolume-exchange 2")).hasMessageContaining("row 1");
    assertThatThrownBy(() -> replayed("isolume-exchange 1\nmeter k10\n> P0\\r"))
        .hasMessageContaining("cut short");
  }

  private static Exchange record(String meter, Line line) {
    return MeterTrial.run(
        meter,
        () -> line,
        Operator.ABSENT,
        probe -> {
          probe.read();
          probe.read();
        });
  }

  private static List<String> replayed(String text) {
    return MeterTrial.replay(Exchange.parse("saved", text.getBytes(UTF_8))).results();
  }
}
