package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.testing.Programs;
import org.isolume.testing.Xvfb;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a process on Xvfb that takes itself for macOS. */
class MacVideoTest {
  @TempDir Path folder;

  /** Lists the monitors and asks for a table, as the daemon does at each check. */
  public static void main(String[] args) {
    Devices.all();
    System.setProperty("os.name", "Mac OS X");
    try (Desktop desktop = Desktop.open(Path.of(args[0]))) {
      System.out.println(desktop.displays().get(0).getKey());
      desktop.table(desktop.displays().get(0).getKey());
    } catch (ScreenException e) {
      System.out.println(e.getMessage());
    }
  }

  @Test
  void dispwinIsNeverRunAndWhatIsNotSupportedIsSaid() throws IOException {
    Path dispwin = Files.writeString(folder.resolve("dispwin"), "#!/bin/sh\n: >\"$0.ran\"\n");
    assertThat(dispwin.toFile().setExecutable(true)).isTrue();
    try (Xvfb x = new Xvfb(folder, 1, 64, 64)) {
      ProcessBuilder java =
          new ProcessBuilder(
              System.getProperty("java.home") + "/bin/java",
              "-cp",
              System.getProperty("java.class.path"),
              MacVideoTest.class.getName(),
              folder.toString());
      java.environment().put("PATH", folder.toString());
      assertThat(Programs.run(x.host(java)).out())
          .contains("monitor@display-1", "On macOS", "cannot load or watch");
    }
    assertThat(folder.resolve("dispwin.ran")).doesNotExist();
  }
}
