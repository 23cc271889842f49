package org.isolume.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Properties;
import org.junit.jupiter.api.Test;

class SoftwareTest {
  @Test
  void theVersionNamesTheCommitAndSaysIfTheSourcesDiffered() {
    Properties git = new Properties();
    assertThat(Software.describe("0.3.0", git)).isEqualTo("0.3.0");
    git.setProperty("git.commit.id.abbrev", "1a2b3c4");
    git.setProperty("git.dirty", "false");
    assertThat(Software.describe("0.3.0", git)).isEqualTo("0.3.0+1a2b3c4");
    git.setProperty("git.dirty", "true");
    assertThat(Software.describe("0.3.0", git)).isEqualTo("0.3.0+1a2b3c4.modified");
  }
}
