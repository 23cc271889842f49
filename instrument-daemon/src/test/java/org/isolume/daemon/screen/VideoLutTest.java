package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.Edids;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.Xvfb;
import org.isolume.v1.AttachedDisplay;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** RandR and dispwin against a real X server with two monitors. */
class VideoLutTest {
  private static final VideoLut WARM =
      new VideoLut(
          IntStream.range(0, 256).mapToObj(i -> Rgb.ofLevels(i, i * i / 255, i / 2, 8)).toList());

  @TempDir static Path screens;
  private static Xvfb x;
  @TempDir Path data;
  private Desktop desktop;
  private String second;

  @BeforeAll
  static void start() throws IOException {
    x = new Xvfb(screens, 2, 320, 240);
    x.setEdid(0, Edids.of("RX350", 1, "SAME"));
    x.setEdid(1, Edids.of("RX350", 1, "SAME"));
  }

  @AfterAll
  static void stop() {
    if (x != null) {
      x.close();
    }
  }

  @BeforeEach
  void open() {
    x.setGamma(1, 1);
    desktop = new Desktop(new X11Video(x.display()), data);
    second = desktop.displays().get(1).getKey();
  }

  @AfterEach
  void close() {
    desktop.close();
  }

  @Test
  void twoMonitorsWithOneSerialNumberStayTwoDisplays() {
    assertThat(desktop.displays())
        .allMatch(
            it ->
                it.getSerialNumber().equals("SAME")
                    && it.getSerialAmbiguous()
                    && it.getWidth() == 320)
        .extracting(AttachedDisplay::getKey)
        .containsExactly("ENC2682-SAME@screen", "ENC2682-SAME@screen.1");
  }

  @Test
  void aDesktopIsShownWhileXorgSaysThatItHasItsTerminal() {
    try (X11Video video = new X11Video(x.display())) {
      assertThat(video.hasVirtualTerminal()).isFalse();
      for (int has : new int[] {1, 0}) {
        String set = " -root -format XFree86_has_VT 32i -set XFree86_has_VT " + has;
        Programs.run(x.host(new ProcessBuilder((Needs.program("xprop") + set).split(" "))));
        assertThat(video.hasVirtualTerminal()).isEqualTo(has == 1);
      }
    }
  }

  @Test
  void withSeveralMonitorsOneMustBeNamed() {
    assertThat(Desktop.choose(desktop.displays(), "2").getKey()).isEqualTo(second);
    assertThat(Desktop.choose(desktop.displays(), "SCREEN.1").getKey()).isEqualTo(second);
    assertThatThrownBy(() -> Desktop.choose(desktop.displays(), null))
        .hasMessage("Choose the monitor with --screen: 1 (screen RX350), 2 (screen.1 RX350).");
  }

  @Test
  void aTableReachesOnlyItsOwnMonitor() {
    desktop.load(second, WARM);
    assertThat(levels(1, 200)).containsExactly(200, 156, 100);
    assertThat(levels(0, 200)).containsExactly(200, 200, 200);
    assertThat(desktop.table(second)).isEqualTo(WARM);
  }

  @Test
  void dispwinLoadsAndReadsTheSameLut() {
    var dispwin =
        new Desktop(
            new DispwinVideo(Needs.program("dispwin").toString(), "-display", x.display()), data);
    assertThat(dispwin.displays())
        .extracting(AttachedDisplay::getConnector)
        .containsExactly("display-1", "display-2");
    dispwin.load(dispwin.displays().get(1).getKey(), WARM);
    assertThat(levels(1, 200)).containsExactly(200, 156, 100);
    dispwin.load(dispwin.displays().get(1).getKey(), VideoLut.IDENTITY);
    assertThat(levels(1, 200)).containsExactly(200, 200, 200);
  }

  @Test
  void aMissingDispwinIsNamed() {
    assertThatThrownBy(() -> new DispwinVideo(data.resolve("dispwin").toString()).monitors())
        .isInstanceOf(ScreenException.class)
        .hasMessageContaining("ArgyllCMS's dispwin");
  }

  @Test
  void aTrialThatIsNotKeptIsRolledBack() {
    x.setGamma(1, 2);
    try (LutTrial trial = new LutTrial(desktop, second, new DisplayFolder(data, second))) {
      trial.load(WARM);
      assertThat(levels(1, 200)).containsExactly(200, 156, 100);
    }
    assertThat(levels(1, 200)).containsExactly(157, 157, 157);
  }

  @Test
  void aTableOverwrittenInMidRunIsLoadedAgain() {
    try (LutTrial trial = new LutTrial(desktop, second, new DisplayFolder(data, second))) {
      trial.load(WARM);
      assertThat(trial.reloadIfOverwritten()).isFalse();
      x.setGamma(1, 1);
      assertThat(trial.reloadIfOverwritten()).isTrue();
      assertThat(levels(1, 200)).containsExactly(200, 156, 100);
    }
  }

  @Test
  void aKilledRunsTableIsUndoneByTheNext() {
    DisplayFolder folder = new DisplayFolder(data, second);
    folder.noteRollback(WARM);
    try (LutTrial trial = new LutTrial(desktop, second, folder)) {
      assertThat(trial.table()).isEqualTo(WARM);
    }
    assertThat(folder.rollback()).isEmpty();
  }

  @Test
  void aDriverThatIgnoresTheTableIsFoundOut() {
    var real = new X11Video(x.display());
    Video deaf =
        new Video() {
          @Override
          public List<Monitor> monitors() {
            return real.monitors();
          }

          @Override
          public VideoLut read(Monitor monitor) {
            return real.read(monitor);
          }

          @Override
          public void write(Monitor monitor, VideoLut table) {}
        };
    try (real) {
      assertThatThrownBy(() -> new Desktop(deaf, data).load(second, WARM))
          .hasMessageContaining("did not keep the table");
    }
  }

  @Test
  void oneLevelOfOneEntryIsAChangeButADroppedLowByteIsNot() {
    short[] ramps = VideoLuts.toRamps(WARM, 256);
    for (int i = 0; i < ramps.length; i++) {
      ramps[i] = (short) (ramps[i] & 0xFF00);
    }
    assertThat(VideoLuts.holds(VideoLuts.ofRamps(ramps), WARM)).isTrue();
    ramps = VideoLuts.toRamps(WARM, 256);
    ramps[40] = (short) (41 * 257);
    assertThat(VideoLuts.holds(VideoLuts.ofRamps(ramps), WARM)).isFalse();
  }

  @Test
  void anXServerThatGoesIsAFaultAndNotACrash() throws IOException {
    Xvfb summary = new Xvfb(data.resolve("brief"), 1, 64, 64);
    try (var video = new X11Video(summary.display())) {
      try (summary) {
        assertThat(video.monitors()).hasSize(1);
      }
      assertThatThrownBy(video::monitors).isInstanceOf(ScreenException.class);
    }
  }

  private static int[] levels(int screen, int input) {
    return Arrays.stream(x.videoLut(screen)).mapToInt(ramp -> ramp[input]).toArray();
  }
}
