package org.isolume.cli.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.v1.DicomConfig;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkIsFollowed(String encoding) throws IOException {
    DicomConfig config = read("\uFEFF{\"routes\": [{\"stationName\": \"Röntgen\"}]}\r\n", encoding);
    assertThat(config.getRoutes(0).getStationName()).isEqualTo("Röntgen");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"routes\": []}, \"allowedCallers\": [\"CT\"]}", "{}, {}", "{} {}"})
  void whatFollowsTheClosingBraceIsNotLostInSilence(String json) {
    assertThatThrownBy(() -> read(json, "UTF-8")).hasMessageContaining("after its closing brace");
  }

  private DicomConfig read(String json, String encoding) throws IOException {
    DicomConfig.Builder config = DicomConfig.newBuilder();
    Path file = Files.writeString(folder.resolve("dicom.json"), json, Charset.forName(encoding));
    JsonFile.read(file, "a DICOM configuration", config);
    return config.build();
  }
}
