package org.isolume.daemon.service;

import io.grpc.Channel;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.MeterModel;
import org.isolume.daemon.meter.MeterSetup;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.daemon.run.Progress;
import org.isolume.daemon.screen.MonitorScreen;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.ScreenException;
import org.isolume.daemon.status.StatusTexts;
import org.isolume.daemon.store.DisplayFolder;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.daemon.visual.VisualTestRunner;
import org.isolume.rpc.internal.NextSteps;
import org.isolume.v1.Ambient;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LastLuminanceTest;
import org.isolume.v1.LiveReading;
import org.isolume.v1.LoadedCalibration;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.MonitorSettings;
import org.isolume.v1.PastRun;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunProgress;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.Verdict;
import org.isolume.v1.WorkstationEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Executes local and central tasks, and writes each event to the spool before it is reported. */
final class RunExecutor {
  private static final Logger LOG = LoggerFactory.getLogger(RunExecutor.class);
  private static final int MAX_REASON = 80;
  private static final String LINK = "link.icc";

  private final Settings settings;
  private final Hardware hardware;
  private final TaskState taskState;
  private final LutGuard guard;
  private final SettingsWatch monitors;
  private final RoomWatch room;
  private final Channel services;
  private final RunChoices choices;

  RunExecutor(
      Settings settings,
      Hardware hardware,
      TaskState taskState,
      LutGuard guard,
      SettingsWatch monitors,
      RoomWatch room,
      Channel services) {
    this(
        settings,
        hardware,
        taskState,
        guard,
        monitors,
        room,
        services,
        StartRunRequest.getDefaultInstance());
  }

  private RunExecutor(
      Settings settings,
      Hardware hardware,
      TaskState taskState,
      LutGuard guard,
      SettingsWatch monitors,
      RoomWatch room,
      Channel services,
      StartRunRequest request) {
    choices = RunChoices.of(settings, request);
    this.settings = settings;
    this.hardware = hardware;
    this.taskState = taskState;
    this.guard = guard;
    this.monitors = monitors;
    this.room = room;
    this.services = services;
  }

  /** Returns an executor that uses the meter and the room light that a request gives. */
  RunExecutor choosing(StartRunRequest request) {
    return new RunExecutor(settings, hardware, taskState, guard, monitors, room, services, request);
  }

  /** Describes a task for the user. */
  static String describe(DaemonTask task, AttachedDisplay display) {
    String reason = task.getReason().replaceAll("\\p{Cc}", " ");
    return StatusTexts.what(task)
        + " of "
        + display.getConnector()
        + (reason.isBlank()
            ? ""
            : " (" + reason.substring(0, Math.min(reason.length(), MAX_REASON)) + ")");
  }

  /** Rejects a task that cannot be done, before any warning is shown. */
  void require(DaemonTask task) {
    if (task.hasVisualTest()) {
      VisualTestRunner.require(task.getVisualTest().getTest());
    } else {
      meter();
    }
  }

  ScreenLease.Consent warn(DaemonTask task, ScreenLease lease) {
    MeterSetup meter = choices.meter();
    boolean needsPerson =
        task.hasVisualTest()
            || (settings.emulation() == null
                && meter != null
                && (meter.model() == MeterModel.MANUAL
                    || settings.measuring().options().uniformityPoints() > 0));
    String advice =
        task.hasVisualTest()
            ? "It needs you and the whole screen for a minute or two."
            : "It needs the whole screen for some minutes, with the meter on its middle.";
    return lease.warn(hardware, task.getDisplayKey(), advice, settings.warning(), needsPerson);
  }

  /** Runs a task. Any fault ends it as an aborted run, which is no verdict on the display. */
  void perform(DaemonTask task, ScreenLease lease, Consumer<WorkstationEvent> listener) {
    guard.check(task.getDisplayKey());
    Recording run = new Recording(task, lease, listener);
    try {
      monitors.check(task.getDisplayKey());
      if (task.hasVisualTest()) {
        run.look();
      } else {
        run.measure();
      }
    } catch (RunCancelledException e) {
      run.abort(
          lease.isShuttingDown() ? "The daemon was stopped during the run." : why(e),
          !lease.isShuttingDown());
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      LOG.debug("The run was aborted", e);
      run.abort(why(e), false);
    }
    guard.check(task.getDisplayKey());
    try {
      monitors.check(task.getDisplayKey());
    } catch (ScreenException e) {
      LOG.debug("The monitor has gone since the run", e);
    }
    listener.accept(Objects.requireNonNull(run.last));
  }

  /** Measures patches for the caller alone, with no events. */
  MeasurementSet measure(String key, List<Rgb> patches, ScreenLease lease) {
    try (Hardware.Bench bench = hardware.bench(key, meter())) {
      return calibrationRun(bench, CheckRequest.newBuilder(), lease, Progress.NONE)
          .measure(patches);
    }
  }

  static String why(Throwable problem) {
    if (problem instanceof StatusRuntimeException status) {
      return Objects.requireNonNullElse(status.getStatus().getDescription(), status.toString());
    }
    return problem.getClass().getName().startsWith("org.isolume.")
        ? String.valueOf(problem.getMessage())
        : problem.toString();
  }

  private MeterSetup meter() {
    MeterSetup meter = choices.meter();
    if (meter == null) {
      throw new BadInputException(
          "This workstation has no meter. Set meter and port in its daemon.conf, or choose one in Isolume's window.");
    }
    return meter;
  }

  private CalibrationRun calibrationRun(
      Hardware.Bench bench, CheckRequest.Builder template, ScreenLease lease, Progress progress) {
    template
        .getInputBuilder()
        .setAmbient(room.ambient())
        .mergeAmbient(choices.ambient())
        .setGeometry(choices.geometry());
    CalibrationRun run =
        new CalibrationRun(
            bench.screen(),
            bench.meter(),
            settings.emulation() != null,
            services,
            template.build(),
            progress,
            settings.measuring().options());
    lease.onCancel(run::cancel);
    lease.onCancel(bench.cancel());
    return run;
  }

  /** One run, and its events. */
  private final class Recording implements Progress {
    private final DaemonTask task;
    private final ScreenLease lease;
    private final Consumer<WorkstationEvent> listener;
    private final DisplayFolder folder;
    private @Nullable WorkstationEvent first;
    private @Nullable WorkstationEvent last;
    private String bypassAtStart = "";
    private int done;
    private int total;

    Recording(DaemonTask task, ScreenLease lease, Consumer<WorkstationEvent> listener) {
      this.task = task;
      this.lease = lease;
      this.listener = listener;
      folder = new DisplayFolder(settings.data(), task.getDisplayKey());
    }

    void look() {
      begin(MeterIdentity.getDefaultInstance());
      try (MonitorWindow window = hardware.window(task.getDisplayKey())) {
        lease.onCancel(window::cancel);
        last = taskState.finish(VisualTestRunner.give(task.getVisualTest().getTest(), window));
        folder.noteVisualTest(last.getVisualTest().getPassed());
      }
    }

    void measure() {
      bypassAtStart = hardware.bypass(task.getDisplayKey()).orElse("");
      try (Hardware.Bench bench = hardware.bench(task.getDisplayKey(), meter())) {
        if (bench.screen() instanceof MonitorScreen screen) {
          lease.setDialog(screen.dialog());
        }
        if (choices.placeMeter()) {
          lease.onCancel(bench.cancel());
          bench.screen().placeMeter(choices.placing());
        }
        begin(
            bench.meter().identity().toBuilder().setEmulated(settings.emulation() != null).build());
        CalibrationRun run = calibrationRun(bench, template(), lease, this);
        if (!task.hasCalibrate()) {
          CheckResponse result = verify(run);
          finish(RunFinished.newBuilder().setResult(result), bench, true);
          if (bench.loadsTables()) {
            folder.noteTested(bench.screen().table());
          }
        } else if (bench.loadsTables()) {
          calibrate(run, bench);
        } else {
          throw new ScreenException(
              hardware
                  .bypass(task.getDisplayKey())
                  .orElse(
                      "This desktop gives no access to the video LUT, so a calibration could not be loaded."));
        }
      }
    }

    /** Aborts the run. A fault during clean-up does not undo a result that is already recorded. */
    void abort(String reason, boolean cancelled) {
      LOG.warn("{}: {}", task.getDisplayKey(), reason);
      if (first == null) {
        begin(MeterIdentity.getDefaultInstance());
      }
      if (last == null) {
        last = taskState.abort(reason, cancelled);
      }
    }

    @Override
    public void update(String phase, int nowDone, int nowTotal) {
      done = nowDone;
      total = nowTotal;
    }

    @Override
    public void estimated(RunProgress progress) {
      lease.setProgress(progress);
    }

    @Override
    public void completed(String phase, PatchReading reading) {
      listener.accept(
          taskState.record(
              LiveReading.newBuilder()
                  .setStage(phase)
                  .setReading(reading)
                  .setDone(Math.min(done + 1, total))
                  .setTotal(total)));
      Settings.Emulation emulation = settings.emulation();
      if (emulation != null) {
        lease.sleep(emulation.readingTime());
      }
    }

    private CheckResponse verify(CalibrationRun run) {
      CalibrationTarget target = lastSettings().getTarget();
      if (target != CalibrationTarget.CALIBRATION_TARGET_CSDF) {
        return run.verify(target);
      }
      LoadedCalibration calibration = folder.calibration().orElseThrow();
      return run.verifyThrough(
          folder
              .file(calibration, LINK)
              .or(() -> rebuiltLink(calibration))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "The display's CSDF calibration has no "
                              + LINK
                              + " on this workstation. Calibrate it again.")));
    }

    /** A calibration that came back from central QA brings its readings, and no files. */
    private Optional<byte[]> rebuiltLink(LoadedCalibration calibration) {
      if (!calibration.hasMeasurements()) {
        return Optional.empty();
      }
      BuildCalibrationRequest.Builder again =
          BuildCalibrationRequest.newBuilder().setSettings(calibration.getSettings());
      again.getInputBuilder().setMeasurements(calibration.getMeasurements());
      folder.keepFiles(
          calibration,
          ProfileGrpc.newBlockingStub(services).buildCalibration(again.build()).getFilesList());
      return folder.file(calibration, LINK);
    }

    /**
     * Calibrates. The result is recorded before it is kept: after a crash between the two, central
     * QA sends it back.
     */
    private void calibrate(CalibrationRun run, Hardware.Bench bench) {
      CalibrationSettings wanted =
          task.getCalibrate().hasSettings() ? task.getCalibrate().getSettings() : lastSettings();
      // Only the person at the workstation can consent, and central QA's tasks have IDs.
      if ((task.getCalibrate().getSetBacklight() && task.getId().isEmpty())
          || (settings.control().backlight() && wanted.hasMaxLuminance())) {
        run.allowBacklight();
      }
      CalibrationRun.Result result = run.calibrate(wanted);
      boolean passed = result.after().getVerdict() == Verdict.PASS;
      WorkstationEvent finished =
          finish(
              RunFinished.newBuilder()
                  .setResult(result.after())
                  .setBefore(result.before())
                  .setCalibration(result.calibration().toBuilder().clearFiles())
                  .setCalibrationInUse(passed),
              bench,
              passed);
      if (passed) {
        folder.keep(
            result.calibration(), finished.getRunId(), StoredTimes.toInstant(finished.getTime()));
      }
    }

    private void begin(MeterIdentity meter) {
      Ambient.Builder light = settings.room().stated().toBuilder().mergeFrom(choices.ambient());
      room.illuminanceLux().ifPresent(light::setIlluminanceLux);
      first =
          taskState.begin(
              task,
              RunStarted.newBuilder()
                  .setPurpose(purpose())
                  .setMeter(meter)
                  .setAmbient(light)
                  .setGeometry(choices.geometry()));
      if (!task.hasVisualTest()) {
        listener.accept(first);
      }
    }

    /**
     * @param stands whether the result describes the display as the run leaves it
     */
    private WorkstationEvent finish(
        RunFinished.Builder result, Hardware.Bench bench, boolean stands) {
      MonitorSettings left = bench.settings().get();
      if (!left.equals(MonitorSettings.getDefaultInstance())) {
        result.setMonitorSettings(left);
      }
      String bypass = hardware.bypass(task.getDisplayKey()).orElse("");
      if (!bypass.equals(bypassAtStart)) {
        throw new ScreenException(
            ("Windows' handling of colour changed during the run. " + bypass).strip());
      }
      WorkstationEvent finished =
          monitors.ranWith(
              task.getDisplayKey(),
              left,
              () -> {
                WorkstationEvent event = taskState.finish(result.setPurpose(purpose()));
                last = event;
                if (stands) {
                  noteTest(event, bench.screen().table(), bypass);
                }
                return event;
              });
      LOG.info(
          "{}: {} {}",
          task.getDisplayKey(),
          result.getResult().getVerdict(),
          result.getResult().getSummary());
      folder.noteRun(
          PastRun.newBuilder()
              .setRunId(finished.getRunId())
              .setFinishedAt(finished.getTime())
              .setVerdict(result.getResult().getVerdict())
              .setSummary(result.getResult().getSummary())
              .build());
      return finished;
    }

    private void noteTest(WorkstationEvent finished, VideoLut table, String bypass) {
      RunFinished run = finished.getRunFinished();
      LastLuminanceTest.Builder test =
          LastLuminanceTest.newBuilder()
              .setRunId(finished.getRunId())
              .setFinishedAt(finished.getTime())
              .setVerdict(run.getResult().getVerdict())
              .setSummary(run.getResult().getSummary())
              .setMarginal(run.getResult().getMarginal())
              .addAllAdvice(NextSteps.of(run.getResult()))
              .setMeasurements(run.getResult().getMeasurements())
              .setRoomLight(run.getResult().getRoomLight())
              .setCalibrationRunId(
                  task.hasCalibrate()
                      ? finished.getRunId()
                      : folder.calibration().map(LoadedCalibration::getRunId).orElse(""))
              .addAllTable(VideoLuts.drives(table))
              .setBypass(bypass)
              .setUnwatched(hardware.unwatched().isPresent());
      hardware.displays().stream()
          .filter(display -> display.getKey().equals(task.getDisplayKey()))
          .forEach(display -> test.setWidth(display.getWidth()).setHeight(display.getHeight()));
      if (run.hasMonitorSettings()) {
        test.setMonitorSettings(run.getMonitorSettings());
      }
      folder.noteLastTest(test.build());
      // The display has been judged as it is, so an earlier brightness must not come back.
      folder.clearBrightnessRollback();
      folder.noteBrightnessUnknown(false);
    }

    private CheckRequest.Builder template() {
      KnownDisplay known = folder.known();
      CheckRequest.Builder template = CheckRequest.newBuilder().setDisplayName(known.getName());
      return Stream.of(
              task.getVerify().getPolicy(), task.getCalibrate().getPolicy(), known.getPolicy())
          .filter(policy -> !policy.getId().isEmpty())
          .findFirst()
          .map(template::setPolicy)
          .orElseGet(() -> template.setPolicyId(settings.measuring().policyId()));
    }

    private CalibrationSettings lastSettings() {
      return folder.calibration().orElse(LoadedCalibration.getDefaultInstance()).getSettings();
    }

    private RunPurpose purpose() {
      if (task.hasVisualTest()) {
        return RunPurpose.RUN_PURPOSE_UNSPECIFIED;
      }
      return task.hasCalibrate() ? RunPurpose.RUN_PURPOSE_CALIBRATE : RunPurpose.RUN_PURPOSE_VERIFY;
    }
  }
}
