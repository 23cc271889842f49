package org.isolume.daemon.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isolume.core.BadInputException;
import org.isolume.daemon.meter.MeterSetup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void theSampleShowsTheRealDefaults() throws IOException {
    String uncommented = ConfigFile.sample().replaceAll("(?m)^#([a-z-]+ =)", "$1");
    assertThat(read(uncommented.getBytes(UTF_8))).isEqualTo(Settings.of(new ConfigFile()));
  }

  @Test
  void byDefaultNothingListensBeyondLoopbackAndNothingStartsUnanswered() {
    Settings defaults = Settings.of(new ConfigFile());
    assertThat(defaults.listening().host()).isEqualTo("127.0.0.1");
    assertThat(defaults.warning().unattended()).isFalse();
    assertThat(defaults.measuring().meter()).isNull();
  }

  @Test
  void aFileFromNotepadIsRead() throws IOException {
    String text =
        "\uFEFFMeter=CA410\r\n  port = \\\\.\\COM12  # the puck\r\nname = \"Salle é\"\r\ndata = here\r\n";
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      Settings settings = read(text.getBytes(charset));
      assertThat(settings.measuring().meter()).isEqualTo(MeterSetup.of("ca410", "\\\\.\\COM12"));
      assertThat(settings.workstation().getHostName()).isEqualTo("Salle é");
      assertThat(settings.data()).isEqualTo(folder.resolve("here"));
    }
  }

  @Test
  void eachMistakeIsNamed() {
    Map.of(
            "\nmetre = ca410", "line 2: there is no setting 'metre'",
            "meter ca410", "line 1: 'meter ca410' is not of the form",
            "meter = ca411", "line 1: meter = 'ca411': There is no meter",
            "lux = 1\nlux = 2", "line 2: lux is set twice",
            "ambient = 0,3", "with a point for decimals",
            "lux = 20", "reflection with lux",
            "unattended = maybe", "it takes true or false",
            "listen = 0.0.0.0:50061", "needs tls-certificate",
            "listen = localhost:70000", "port out of range",
            "emulate = gsdf\nport = COM1", "either port")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void aCodePageIsNotGuessedAtButMayServeForComments() throws IOException {
    assertThat(read("name =\tA # é".getBytes(ISO_8859_1)).workstation().getHostName())
        .isEqualTo("A");
    assertThatThrownBy(() -> read("name = é".getBytes(ISO_8859_1)))
        .hasMessageContaining("line 1 is not plain text");
  }

  private Settings read(byte[] content) throws IOException {
    ConfigFile file = new ConfigFile();
    file.read(Files.write(folder.resolve("daemon.conf"), content));
    return Settings.of(file);
  }
}
