package org.isolume.daemon.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.store.ComputerState;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.testing.DummyXorg;
import org.isolume.testing.Edids;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.OutputFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitorArrivalsTest {
  private static final VideoLut DIM = new VideoLut(List.of(Rgb.BLACK, Rgb.gray(0.8)));

  @TempDir Path data;
  private final Card card = new Card();
  private MonitorArrivals arrivals;
  private Instant now = Instant.EPOCH;

  @BeforeEach
  void open() {
    arrivals = new MonitorArrivals(card, data, Duration.ofSeconds(5));
  }

  @Test
  void aTableIsDueAgainAfterUnlockingAndAfterTheComputerSlept() {
    assertThat(List.of(after(5), after(5))).containsExactly(1, 0);
    card.locked = true;
    assertThat(after(5)).isZero();
    card.locked = false;
    assertThat(List.of(after(5), after(5), after(5))).containsExactly(1, 1, 0);
    assertThat(List.of(after(600), after(5), after(5))).containsExactly(1, 1, 0);
  }

  @Test
  void xorgTellsOfTheScreenSaver() throws Exception {
    try (DummyXorg x = new DummyXorg(data);
        X11Video video = new X11Video(x.display())) {
      assertThat(List.of(video.isAsleep(), video.isLocked())).containsOnly(false);
      x.run("xset", "s", "activate");
      assertThat(List.of(video.isAsleep(), video.isLocked())).containsExactly(false, true);
      x.run("xset", "s", "reset");
      assertThat(List.of(video.isAsleep(), video.isLocked())).containsOnly(false);
    }
  }

  @Test
  void aFailureAndTheFilesFollowTheMonitorInTheComputersFolderToo() {
    ComputerState computer = new ComputerState(data.resolve("computer"));
    computer.create();
    ComputerState.tie(data, computer);
    DisplayFolder before = calibrated("ENC2682-A204@DP-2");
    before.noteVisualTest(false);
    after(5);
    DisplayFolder moved = new DisplayFolder(data, "ENC2682-A204@DP-1");
    assertThat(moved.failedVisualTest()).isTrue();
    assertThat(moved.file(moved.calibration().orElseThrow(), "link.icc")).isPresent();
    assertThat(before.isEmpty()).isTrue();
  }

  @Test
  void nothingFollowsAFillerThatAnotherMonitorOfTheModelAlsoHas() {
    card.serial = "1";
    DisplayFolder other = calibrated("ENC2682-1@DP-2");
    after(5);
    assertThat(new DisplayFolder(data, "ENC2682-1@DP-1").calibration()).isEmpty();
    assertThat(other.calibration()).isPresent();
  }

  @Test
  void aTableThatTheMonitorWasTestedWithOrThatIsAnotherProgramsStays() {
    card.table = DIM;
    new DisplayFolder(data, "ENC2682-B917@DP-1").noteTested(DIM);
    after(5);
    assertThat(card.table).isEqualTo(DIM);

    calibrated("ENC2682-B917@DP-1");
    new DisplayFolder(data, "ENC2682-A204@DP-1").noteTested(DIM);
    after(600);
    assertThat(card.table).isEqualTo(DIM);
  }

  @Test
  void aTableThatWasOnTrialLeavesWithItsMonitor() {
    card.table = DIM;
    new DisplayFolder(data, "ENC2682-B917@DP-1").noteRollback(VideoLut.IDENTITY);
    after(5);
    assertThat(card.table).isEqualTo(VideoLut.IDENTITY);
  }

  private int after(int seconds) {
    now = now.plusSeconds(seconds);
    return arrivals.check(now).size();
  }

  private DisplayFolder calibrated(String key) {
    DisplayFolder folder = new DisplayFolder(data, key);
    folder.keep(
        BuildCalibrationResponse.newBuilder()
            .addAllTable(VideoLuts.drives(DIM))
            .addFiles(OutputFile.newBuilder().setName("link.icc"))
            .build(),
        "run",
        now);
    return folder;
  }

  /** A graphics card with monitor A204 on DP-1. */
  private static final class Card implements Video {
    VideoLut table = VideoLut.IDENTITY;
    boolean locked;
    String serial = "A204";

    @Override
    public List<Monitor> monitors() {
      ByteString edid = ByteString.copyFrom(Edids.of("RX350", 1, serial));
      return List.of(new Monitor("DP-1", edid, 0, 0, 800, 600, "1", 0));
    }

    @Override
    public VideoLut read(Monitor monitor) {
      return table;
    }

    @Override
    public void write(Monitor monitor, VideoLut next) {
      table = next;
    }

    @Override
    public boolean isLocked() {
      return locked;
    }
  }
}
