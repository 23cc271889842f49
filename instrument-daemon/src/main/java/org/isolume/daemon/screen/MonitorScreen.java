package org.isolume.daemon.screen;

import java.awt.Color;
import java.awt.GraphicsDevice;
import java.awt.Rectangle;
import java.awt.geom.Area;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Spot;
import org.isolume.daemon.ddc.Backlight;
import org.isolume.daemon.meter.Operator;
import org.isolume.daemon.run.Screen;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.RunProgress;
import org.isolume.v1.RunPrompt;
import org.jspecify.annotations.Nullable;

/**
 * A monitor filled with PS3.14's pattern: a square of a tenth of its area on a surround of a fifth
 * of white's luminance. Tables go into the monitor's video LUT. Where there is none to be had, they
 * are applied to this window's pixels alone, and the notes say so.
 */
public final class MonitorScreen implements Screen, Operator, AutoCloseable {
  /** TG18-LN's background, which gives about 20% of white. */
  private static final Rgb SURROUND = Rgb.gray(153 / 255.0);

  private static final Rgb OUTLINE = Rgb.gray(128 / 255.0);

  private final MonitorWindow window;
  private final @Nullable Panel panel;
  private final @Nullable Hardware hardware;
  private final String whyNoLut;
  private final Runnable release;
  private final PatchDialog dialog;
  private RunProgress progress = RunProgress.getDefaultInstance();
  private VideoLut inPixels = VideoLut.IDENTITY;
  private Rgb pixel = Rgb.WHITE;
  private @Nullable Spot field;
  private boolean loadedTable;
  private boolean seesOwnPixels;

  /**
   * The monitor behind the window.
   *
   * @param deep null unless its desktop has 10 bits a channel
   */
  record Panel(Video video, Monitor monitor, SettingsTrial settings, @Nullable DeepPatch deep) {}

  /**
   * Its video LUT.
   *
   * @param keeper takes a calibration that passed
   */
  record Hardware(Monitor monitor, LutTrial lut, Consumer<BuildCalibrationResponse> keeper) {}

  MonitorScreen(
      MonitorWindow window,
      @Nullable Panel panel,
      @Nullable Hardware hardware,
      String whyNoLut,
      Runnable release) {
    this.panel = panel;
    this.window = window;
    this.hardware = hardware;
    this.whyNoLut = whyNoLut;
    this.release = release;
    dialog = new PatchDialog(window);
  }

  /**
   * One that leaves the video LUT alone. Monitors count from 1; with several, one must be named.
   */
  static MonitorScreen pixelsOnly(@Nullable Integer number, String why) {
    List<GraphicsDevice> monitors = Devices.all();
    if (number == null ? monitors.size() > 1 : number < 1 || number > monitors.size()) {
      throw new BadInputException(
          "Choose the monitor with --screen, from 1 to " + monitors.size() + ".");
    }
    GraphicsDevice device = monitors.get(number == null ? 0 : number - 1);
    return new MonitorScreen(MonitorWindow.filling(device, () -> {}), null, null, why, () -> {});
  }

  @Override
  public void show(Rgb next) {
    pixel = next;
    field = null;
    redraw();
  }

  @Override
  public void showField(Rgb next, Spot spot) {
    pixel = next;
    field = spot;
    redraw();
  }

  @Override
  public String prompt(String text) {
    return ask(text);
  }

  @Override
  public String ask(String question) {
    return ask(RunPrompt.newBuilder().setText(question).build());
  }

  @Override
  public String ask(RunPrompt prompt) {
    redraw();
    String answer = dialog.ask(prompt, patch(), overlay(), progress);
    redraw();
    return answer;
  }

  @Override
  public void placeMeter(String instruction) {
    // The target has AWT's 8 bits, so it is drawn before any deep patch covers its place.
    pixel = Rgb.gray(0.75);
    field = null;
    window.draw(patch());
    window.watch(square(null, window.width(), window.height()));
    dialog.ask(
        RunPrompt.newBuilder().setKind(RunPrompt.Kind.PLACE_METER).setText(instruction).build(),
        patch(),
        overlay(),
        progress);
    redraw();
  }

  @Override
  public void showProgress(RunProgress next) {
    if (!next.getStage().isEmpty()
        && !next.toBuilder().clearSecondsLeft().build().equals(progress)) {
      progress = next.toBuilder().clearSecondsLeft().build();
      window.drawOver(patch(), progressPainter());
    }
  }

  /** Its prompts, which another window can answer too. */
  public PatchDialog dialog() {
    return dialog;
  }

  /** An overwritten video LUT counts too. Whatever can be put right is. */
  @Override
  public boolean disturbed() {
    boolean covered = isCovered();
    if (covered) {
      window.raise();
      showDeep();
    }
    boolean overwritten = hardware != null && hardware.lut().reloadIfOverwritten();
    boolean crossed = deep().map(DeepPatch::pointerCrossed).orElse(false);
    return window.pointerCrossed() || crossed || covered || overwritten;
  }

  @Override
  public void pause(Duration time) {
    Duration end = clock().plus(time);
    do {
      window
          .next(end.minus(clock()))
          .filter(input -> showsProgress())
          .ifPresent(input -> dialog.key(input, overlay()));
    } while (clock().compareTo(end) < 0);
  }

  @Override
  public VideoLut table() {
    return hardware == null ? inPixels : hardware.lut().table();
  }

  @Override
  public void load(VideoLut table) {
    loadedTable = !table.equals(VideoLut.IDENTITY);
    if (hardware == null) {
      inPixels = table;
    } else {
      hardware.lut().load(table);
    }
  }

  @Override
  public void keep(BuildCalibrationResponse calibration) {
    if (hardware != null) {
      hardware.keeper().accept(calibration);
      hardware.lut().settle(table());
    }
    trial().ifPresent(SettingsTrial::keep);
  }

  @Override
  public void restore(VideoLut previous) {
    loadedTable = false;
    trial().ifPresent(SettingsTrial::restore);
    if (hardware == null) {
      inPixels = previous;
    } else {
      hardware.lut().settle(previous);
    }
  }

  @Override
  public Optional<Backlight> backlight() {
    return trial().map(Brightness::new);
  }

  @Override
  public void requireSameSettings() {
    trial().ifPresent(SettingsTrial::requireSame);
  }

  /** The monitor's own settings as the run has left them; without values if it does not answer. */
  public MonitorSettings settings() {
    return trial().map(SettingsTrial::settings).orElse(MonitorSettings.getDefaultInstance());
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(lutNotes());
    deep()
        .ifPresent(
            unused ->
                notes.add(
                    "The desktop has 30 bits, and the patches were drawn with 10 a channel."));
    trial().map(SettingsTrial::note).ifPresent(notes::add);
    return notes;
  }

  private List<String> lutNotes() {
    Optional<String> unwatched = Optional.ofNullable(panel).flatMap(it -> it.video().unwatched());
    if (hardware != null && unwatched.isPresent()) {
      return List.of(
          (loadedTable ? "The table was handed to colord in a profile. " : "") + unwatched.get());
    }
    if (!loadedTable) {
      return List.of(
          hardware != null && VideoLuts.holds(table(), VideoLut.IDENTITY)
              ? "The video LUT was read back as linear."
              : ("The patches went through whatever video LUT the desktop had loaded. " + whyNoLut)
                  .strip());
    }
    if (hardware == null) {
      return List.of(
          ("The table was applied to the test patches only: THE DESKTOP IS NOT YET CALIBRATED. Load"
                  + " calibration.cal (ArgyllCMS's dispwin does), then run 'isolume verify'. "
                  + whyNoLut)
              .strip());
    }
    return List.of(
        "The table was loaded into the video LUT of "
            + hardware.monitor().connector()
            + " and read back. If it passes it stays, and 'isolume daemon' restores it at each login.",
        "A video LUT carries the GSDF alone. The CSDF needs the ICC profiles or the CLUT service.");
  }

  /** Whether tables reach the whole desktop. */
  public boolean hasVideoLut() {
    return hardware != null;
  }

  /** Cancels as Escape does, from any thread. */
  public void cancel() {
    window.cancel();
  }

  @Override
  public void close() {
    try {
      window.close();
    } finally {
      release.run();
    }
  }

  private PatchOverlay overlay() {
    return new PatchOverlay(
        square(field, window.width(), window.height()), window.width(), window.height());
  }

  /** A field for uniformity stays one flat gray. */
  private boolean showsProgress() {
    return field == null && !progress.getStage().isEmpty();
  }

  private Painter progressPainter() {
    PatchOverlay overlay = overlay();
    RunProgress shown = progress;
    Color surround = color(SURROUND);
    return showsProgress()
        ? (graphics, width, height) -> overlay.paintProgress(graphics, shown, surround)
        : (graphics, width, height) -> {};
  }

  private void redraw() {
    window.draw(patch().under(progressPainter()));
    showDeep();
    window.watch(square(field, window.width(), window.height()));
  }

  private void showDeep() {
    Rectangle area = square(field, window.width(), window.height());
    if (field != null) {
      area.grow(-1, -1);
    }
    deep().ifPresent(patch -> patch.show(area, inPixels.apply(pixel)));
  }

  private Optional<DeepPatch> deep() {
    return Optional.ofNullable(panel).map(Panel::deep);
  }

  private Optional<SettingsTrial> trial() {
    return Optional.ofNullable(panel).map(Panel::settings);
  }

  private Painter patch() {
    Spot spot = field;
    Color inside = color(pixel);
    Color outside = spot == null ? color(SURROUND) : inside;
    Color outline = color(OUTLINE);
    return (graphics, width, height) -> {
      Rectangle square = square(spot, width, height);
      Area around = new Area(new Rectangle(width, height));
      around.subtract(new Area(square));
      graphics.setColor(outside);
      graphics.fill(around);
      graphics.setColor(inside);
      graphics.fill(square);
      if (spot != null) {
        graphics.setColor(outline);
        graphics.drawRect(square.x, square.y, square.width - 1, square.height - 1);
      }
    };
  }

  /**
   * Whether the patch is covered. Always false on a desktop that has never returned this window's
   * own pixels.
   */
  private boolean isCovered() {
    if (panel == null) {
      return false;
    }
    Rectangle square = square(field, window.width(), window.height());
    Color drawn = color(pixel);
    Rgb expected =
        panel.deep() == null
            ? Rgb.ofLevels(drawn.getRed(), drawn.getGreen(), drawn.getBlue(), 8)
            : inPixels.apply(pixel).rounded(DeepPatch.BITS);
    int wrong = 0;
    for (int i = 0; i < 9; i++) {
      int x = square.x + square.width * (1 + i % 3) / 4;
      int y = square.y + square.height * (1 + i / 3) / 4;
      wrong += panel.video().pixel(panel.monitor(), x, y).orElse(expected).equals(expected) ? 0 : 1;
    }
    // Black proves nothing: it is what a desktop that hides its pixels gives.
    seesOwnPixels |= wrong < 9 && !expected.equals(Rgb.BLACK);
    return seesOwnPixels && wrong > 0;
  }

  private static Rectangle square(@Nullable Spot field, int width, int height) {
    Spot spot = field == null ? Spot.CENTER : field;
    int side = (int) Math.round(Math.sqrt(0.1 * width * height));
    return new Rectangle(
        (int) ((width - side) * spot.across()), (int) ((height - side) * spot.down()), side, side);
  }

  private Color color(Rgb value) {
    Rgb drive = inPixels.apply(value);
    return new Color((float) drive.red(), (float) drive.green(), (float) drive.blue());
  }

  private final class Brightness implements Backlight {
    private final SettingsTrial trial;
    private boolean guiding;

    Brightness(SettingsTrial trial) {
      this.trial = trial;
    }

    @Override
    public Backlight.Setting setting() {
      return trial.brightness();
    }

    @Override
    public int set(int value) {
      return trial.setBrightness(value);
    }

    @Override
    public boolean guide(String text, Duration time) {
      if (!guiding) {
        guiding = true;
        window.discardInput();
      }
      trial.handOver();
      window.draw(patch().under(Caption.band(text, false)));
      return window.next(time).filter(new Input.Typed('\n')::equals).isPresent();
    }
  }
}
