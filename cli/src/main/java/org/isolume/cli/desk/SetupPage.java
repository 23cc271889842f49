package org.isolume.cli.desk;

import java.util.List;
import java.util.Objects;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JPanel;
import javax.swing.JTextField;
import org.isolume.core.BadInputException;
import org.isolume.daemon.store.StorageException;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.FindMetersRequest;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VerifyTask;
import org.jspecify.annotations.Nullable;

/** The first step of a run: the meter, the room light and, for a calibration, its target. */
final class SetupPage extends DeskPage {
  private static final List<CalibrationTarget> TARGETS =
      List.of(
          CalibrationTarget.CALIBRATION_TARGET_UNSPECIFIED,
          CalibrationTarget.CALIBRATION_TARGET_GSDF,
          CalibrationTarget.CALIBRATION_TARGET_SRGB);

  private final ChosenDisplay display;
  private final boolean calibrating;
  private final JButton next = Widgets.suggested(Widgets.button("&Continue", this::start));
  private final JComboBox<CalibrationTarget> target = Widgets.choice(TARGETS, SetupPage::title);
  private final JTextField white = Widgets.input("", "The display's own");
  private final JCheckBox backlight = new JCheckBox("Set the monitor's brightness");
  private final JPanel whiteField = Widgets.field("White, in cd/m²", white, backlight);
  private @Nullable MeterForm meter;
  private @Nullable RoomLightForm room;

  SetupPage(Navigator desk, ChosenDisplay display, boolean calibrating) {
    super(desk, (calibrating ? "Calibrate " : "Verify ") + display.name());
    this.display = display;
    this.calibrating = calibrating;
    target.addActionListener(event -> showWhite());
    backlight.setOpaque(false);
    showWhite();
    setButtons(
        Widgets.button("&Back", desk::home),
        Widgets.button("&Look for meters again", this::search),
        next);
  }

  @Override
  void opened() {
    search();
  }

  private void search() {
    body.removeAll();
    body.add(Widgets.text("Looking for meters..."));
    next.setEnabled(false);
    showProblem("");
    desk.client()
        .call(
            daemon -> daemon.findMeters(FindMetersRequest.getDefaultInstance()),
            this::offer,
            this::showProblem);
  }

  private void offer(FindMetersResponse meters) {
    StartRunRequest last = desk.files().lastChoices();
    body.removeAll();
    meter = new MeterForm(meters, last.getMeter());
    body.add(meter.component());
    room = new RoomLightForm(this, meters, last.getAmbient());
    body.add(room.component());
    if (calibrating) {
      ColumnPanel card = Widgets.card();
      card.add(Widgets.field("Calibrate to", target));
      card.add(whiteField);
      body.add(card);
    }
    next.setEnabled(true);
    refresh();
    focusOn(next);
  }

  private void showWhite() {
    whiteField.setVisible(target.getSelectedIndex() > 0);
    refresh();
  }

  private void start() {
    try {
      StartRunRequest.Builder request =
          StartRunRequest.newBuilder()
              .setMeter(Objects.requireNonNull(meter).choice())
              .setAmbient(Objects.requireNonNull(room).ambient());
      desk.files().remember(request.build());
      if (calibrating) {
        request.setCalibrate(calibration());
      } else {
        request.setVerify(VerifyTask.getDefaultInstance());
      }
      desk.show(new RunPage(desk, display, request.setPlaceMeter(true).build()));
    } catch (BadInputException | StorageException e) {
      showProblem(String.valueOf(e.getMessage()));
    }
  }

  private CalibrateTask calibration() {
    CalibrateTask.Builder task = CalibrateTask.newBuilder();
    if (target.getSelectedIndex() > 0) {
      task.getSettingsBuilder().setTarget(TARGETS.get(target.getSelectedIndex()));
      if (!white.getText().isBlank() || backlight.isSelected()) {
        task.setSetBacklight(backlight.isSelected())
            .getSettingsBuilder()
            .setMaxLuminance(Widgets.number(white, "the white in cd/m²"));
      }
    }
    return task.build();
  }

  private static String title(CalibrationTarget target) {
    return switch (target) {
      case CALIBRATION_TARGET_GSDF -> "DICOM grays (GSDF), for radiology";
      case CALIBRATION_TARGET_SRGB -> "sRGB, for pathology";
      default -> "The same as last time, or what its policy asks for";
    };
  }
}
