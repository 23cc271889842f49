package org.isolume.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.isolume.core.internal.AtomicFile.Readers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @Test
  void theTargetChangesOnlyAtTheCommit(@TempDir Path folder) throws IOException {
    Path target = Files.writeString(folder.resolve("lut.csv"), "old");
    try (AtomicFile file = new AtomicFile(target, Readers.DEFAULT)) {
      file.append(new byte[] {'n', 'e'});
      file.append(new byte[] {'w'});
      assertThat(target).hasContent("old");
      file.commit();
    }
    assertThat(target).hasContent("new");
  }

  @Test
  void aFailedWriteLeavesNothingBehind(@TempDir Path folder) throws IOException {
    Path target = folder.resolve("taken");
    Files.createDirectories(target.resolve("inside"));
    assertThatThrownBy(() -> AtomicFile.write(target, new byte[1], Readers.OWNER))
        .isInstanceOf(IOException.class);
    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left).containsExactly(target);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSecretIsPrivateFromItsFirstByte(@TempDir Path folder) throws IOException {
    try (AtomicFile secret = new AtomicFile(folder.resolve("token"), Readers.OWNER)) {
      assertThat(mode(secret.partial())).isEqualTo("rw-------");
    }
    AtomicFile.write(folder.resolve("state"), new byte[1], Readers.EVERYONE);
    assertThat(mode(folder.resolve("state"))).isEqualTo("rw-r--r--");
  }

  private static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
