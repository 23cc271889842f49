package org.isolume.integration.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.emulator.MeterEmulator;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.testing.Eventually;
import org.isolume.testing.PseudoTerminal;
import org.isolume.v1.RunPrompt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new user at the window, with no terminal. {@link DeskUser} says how to save each step's
 * picture. Wine can neither read a serial port nor keep a table, so there the meter's calibration
 * is of an emulated display, and the typed run is a verification.
 */
class DeskTest {
  @Test
  void clicksLeadFromTheTrayToACalibratedDisplayAndItsReport(@TempDir Path folder)
      throws IOException {
    Path port = folder.resolve("meter");
    try (DeskUser user = new DeskUser(folder, "meter", 1)) {
      MeterEmulator meter =
          MeterEmulator.watching(MeterModel.CA410, () -> light(user, IdealPanel.GAMMA_2_2));
      try (PseudoTerminal cable =
          new PseudoTerminal(port, meter::write, () -> meter.read(Duration.ZERO))) {
        if (DeskUser.ON_WINE) {
          user.isolume("desk", "emulate=gamma2.2");
          user.sees("Isolume is not running");
          user.picture("stopped");
          user.click("[Start it]");
        } else {
          user.isolume("daemon", "meter=ca410", "port=" + port, "warm-up-minutes=0.04");
          user.clickTray();
        }
        user.sees("NOT fit to read on", "Calibrate this display.");
        user.picture("displays");
        user.click("[Calibrate]");
        user.sees("A meter was found");
        user.picture("meter");
        user.click("[Continue]");
        if (!DeskUser.ON_WINE) {
          assertThat(user.promptAfter(0).orElseThrow().getKind())
              .isEqualTo(RunPrompt.Kind.PLACE_METER);
          user.picture("target");
          user.clickOnPatchWindow();
          awaitStage(user, "Warming up");
        }
        awaitStage(user, "Measuring");
        awaitStage(user, "Refining");
        awaitStage(user, "Verifying");
        assertThat(user.status().getProgress().getFraction()).isGreaterThan(0.4);
        user.sees("The calibration is in use.", "Before", "After", "{ContrastPlot}");
        assertThat(report(user)).contains("PASS", "CA-410", "Before the calibration: FAIL");
        if (!DeskUser.ON_WINE) {
          assertThat(user.x.videoLut(0)[1][128]).isBetween(80, 110);
        }
      }
    }
  }

  @Test
  void typingLeadsThereTooDespiteASlipAndAStepBack(@TempDir Path folder) throws IOException {
    Display panel = DeskUser.ON_WINE ? IdealPanel.GSDF : IdealPanel.GAMMA_2_2;
    try (DeskUser user = new DeskUser(folder, "typing", 1)) {
      user.isolume("daemon", "warm-up-minutes=0");
      user.clickTray();
      user.click(DeskUser.ON_WINE ? "[Verify]" : "[Calibrate]");
      user.sees("No meter was found", "You type what it shows");
      user.click("<Model>");
      user.x.xdotool("type", "RaySafe X2\t271828");
      user.click("<Room light>");
      user.click("- Measured on the screen");
      user.click("[Continue]");
      user.sees("Type the reflected room light in cd/m² as a number");
      user.x.xdotool("type", "0,05");
      user.picture("meter");
      user.click("[Continue]");
      int id = user.promptAfter(0).orElseThrow().getId();
      user.picture("target");
      user.clickOnPatchWindow();

      List<RunPrompt> asked = new ArrayList<>();
      for (Optional<RunPrompt> prompt = user.promptAfter(id);
          prompt.isPresent();
          prompt = user.promptAfter(prompt.get().getId())) {
        asked.add(prompt.get());
        if (asked.size() == 4) {
          user.picture("questioned");
          user.x.xdotool("key", "Up");
          continue;
        }
        user.x.xdotool("type", Text.number(light(user, panel).y() * (asked.size() == 3 ? 10 : 1)));
        if (asked.size() == 2) {
          user.picture("reading");
        }
        user.x.xdotool("key", "Return");
      }
      assertThat(asked.get(3).getDoubt()).contains("is brighter than");
      assertThat(asked.get(4).getPatch()).isEqualTo(asked.get(1).getPatch());
      assertThat(asked).hasSizeLessThan(60);
      user.sees("Passed");
      assertThat(report(user)).contains("PASS", "RaySafe X2", "271828", "0.05");
      if (!DeskUser.ON_WINE) {
        assertThat(user.x.videoLut(0)[1][128]).isBetween(80, 115);
      }
    }
  }

  @Test
  void theOtherPagesWorkAndACancelledRunChangesNothing(@TempDir Path folder) throws IOException {
    try (DeskUser user = new DeskUser(folder, "other", 1)) {
      user.isolume("desk");
      user.sees("Isolume is not running");
      user.picture("stopped");
      user.x.xdotool("key", "Return");
      user.click("[Identify]");
      Eventually.holds(
          () -> assertThat(user.x.picture(0).getRGB(5, 5) & 0xFFFFFF).isEqualTo(0x181818));
      user.picture("identify");
      awaitActivity(user, "");

      user.click("[Patterns]");
      user.picture("patterns");
      user.click("[TG18-OIQ]");
      escapeFrom(user, "the pattern TG18-OIQ");
      user.click("[Back]");

      user.click("[Daily check]");
      escapeFrom(user, "a visual test");
      user.sees("Cancelled");
      user.click("[Done]");

      user.click("[Calibrate]");
      user.click("[Continue]");
      user.promptAfter(0);
      escapeFrom(user, "a calibration");
      user.sees("Cancelled", "the calibration that it had before");
      assertThat(user.x.videoLut(0)[1][128]).isEqualTo(128);
      user.click("[Done]");

      user.click("[Check this computer]");
      user.sees("Video LUT of", "Meter: not tried");
      user.picture("doctor");
      assertThat(user.isolume("desk").onExit().join().exitValue()).as("a second start").isZero();
    }
  }

  @Test
  void withASecondDisplayTheReadingsCanBeTypedInTheWindow(@TempDir Path folder) throws IOException {
    try (DeskUser user = new DeskUser(folder, "second", 2)) {
      user.isolume("daemon");
      user.clickTray();
      user.click("[Verify]");
      user.click("[Continue]");
      user.click("[Next]");
      user.sees("The patch is gray 255");
      user.click("<Reading>");
      user.x.xdotool("type", "400\n");
      user.sees("The patch is gray 240");
      user.x.xdotool("type", "35\n");
      user.sees("35 cd/m² is far darker than the 400 of gray 255");
      user.x.xdotool("type", "350");
      user.picture("typing");
      assertThat(user.x.driveInMiddle(1)).containsOnly(240);
      user.click("[Back]");
      user.sees("The patch is gray 255");
      user.click("[Cancel]");
      user.sees("Cancelled");
    }
  }

  /** Opens the report from the result, goes back to the displays, and returns the report's text. */
  private static String report(DeskUser user) throws IOException {
    user.picture("result");
    user.click("[Show the report]");
    user.sees("{Paper}");
    user.picture("report");
    user.click("[Back]");
    user.click("[Done]");
    user.sees("Fit to read on", "[Last report]");
    try (Stream<Path> files = Files.walk(user.data.resolve("reports"));
        PDDocument report =
            Loader.loadPDF(files.filter(Files::isRegularFile).findFirst().orElseThrow().toFile())) {
      return new PDFTextStripper().getText(report).replaceAll("\\s+", " ");
    }
  }

  private static void escapeFrom(DeskUser user, String activity) {
    awaitActivity(user, activity);
    Eventually.holds(
        () ->
            assertThat(user.x.picture(0).getRGB(5, 5) & 0xFFFFFF)
                .as("the desktop's corner")
                .isNotZero());
    user.picture(activity.substring(activity.lastIndexOf(' ') + 1));
    Eventually.holds(
        () -> {
          if (!user.status().getActivity().isEmpty()) {
            user.x.xdotool("key", "Escape", "sleep", 1.5);
          }
          assertThat(user.status().getActivity()).isEmpty();
        });
  }

  private static void awaitActivity(DeskUser user, String activity) {
    Eventually.holds(
        () ->
            assertThat(user.status().getActivity())
                .matches(activity.isEmpty() ? "" : activity + ".*"));
  }

  private static void awaitStage(DeskUser user, String stage) {
    Eventually.holds(() -> assertThat(user.status().getProgress().getStage()).isEqualTo(stage));
    user.picture(stage.toLowerCase(Locale.ROOT).replace(' ', '-'));
  }

  private static Xyz light(DeskUser user, Display panel) {
    int[] drive = user.x.driveInMiddle(0);
    return panel.show(Rgb.ofLevels(drive[0], drive[1], drive[2], 8));
  }
}
