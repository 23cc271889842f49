package org.isolume.daemon.service;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.config.Settings;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.screen.Desktop;
import org.isolume.daemon.screen.DisplayLabel;
import org.isolume.daemon.screen.MonitorWindow;
import org.isolume.daemon.screen.PatchDialog;
import org.isolume.daemon.status.StatusTexts;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.daemon.visual.PatternView;
import org.isolume.v1.AnswerPromptRequest;
import org.isolume.v1.AnswerPromptResponse;
import org.isolume.v1.AnswerWarningRequest;
import org.isolume.v1.AnswerWarningResponse;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CancelRunRequest;
import org.isolume.v1.CancelRunResponse;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FindMetersRequest;
import org.isolume.v1.FindMetersResponse;
import org.isolume.v1.GetDaemonStatusRequest;
import org.isolume.v1.IdentifyDisplayRequest;
import org.isolume.v1.IdentifyDisplayResponse;
import org.isolume.v1.MeasurePatchesRequest;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadRoomLightRequest;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.ShowPatternRequest;
import org.isolume.v1.ShowPatternResponse;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.WorkstationEvent;

/**
 * The daemon's own gRPC service. A call that takes the screen blocks its thread until it is over.
 */
final class MeasurementService extends MeasurementGrpc.MeasurementImplBase {
  private static final int MAX_PATCHES = 10_000;

  private final Supplier<DaemonStatus> status;
  private final Hardware hardware;
  private final ScreenLock screenLock;
  private final RunExecutor runs;
  private final Settings settings;

  MeasurementService(
      Supplier<DaemonStatus> status,
      Hardware hardware,
      ScreenLock screenLock,
      RunExecutor runs,
      Settings settings) {
    this.status = status;
    this.hardware = hardware;
    this.screenLock = screenLock;
    this.runs = runs;
    this.settings = settings;
  }

  @Override
  public void getDaemonStatus(
      GetDaemonStatusRequest request, StreamObserver<DaemonStatus> replies) {
    answer(replies, () -> replies.onNext(status.get()));
  }

  @Override
  public void startRun(StartRunRequest request, StreamObserver<WorkstationEvent> replies) {
    // With a handler set, events for a caller that has gone are dropped instead of throwing.
    ((ServerCallStreamObserver<WorkstationEvent>) replies).setOnCancelHandler(() -> {});
    answer(
        replies,
        () -> {
          AttachedDisplay display = Desktop.choose(hardware.displays(), request.getDisplay());
          DaemonTask task = task(request, display);
          RunExecutor chosen = runs.choosing(request);
          chosen.require(task);
          try (ScreenLease lease = take(RunExecutor.describe(task, display))) {
            require(request.getWithoutWarning(), () -> chosen.warn(task, lease));
            chosen.perform(task, lease, replies::onNext);
          }
        });
  }

  @Override
  public void measurePatches(
      MeasurePatchesRequest request, StreamObserver<MeasurementSet> replies) {
    answer(
        replies,
        () -> {
          List<Rgb> patches = patches(request.getPatchesList());
          AttachedDisplay display = Desktop.choose(hardware.displays(), request.getDisplay());
          DaemonTask task = DaemonTask.newBuilder().setDisplayKey(display.getKey()).build();
          runs.require(task);
          try (ScreenLease lease = take("a measurement of " + display.getConnector())) {
            require(request.getWithoutWarning(), () -> runs.warn(task, lease));
            replies.onNext(runs.measure(display.getKey(), patches, lease));
          }
        });
  }

  @Override
  public void showPattern(ShowPatternRequest request, StreamObserver<ShowPatternResponse> replies) {
    answer(
        replies,
        () -> {
          PatternView pattern = PatternView.named(request.getPattern());
          AttachedDisplay display = Desktop.choose(hardware.displays(), request.getDisplay());
          try (ScreenLease lease =
              take("the pattern " + pattern.name() + " on " + display.getConnector())) {
            require(
                request.getWithoutWarning(),
                () ->
                    lease.warn(
                        hardware,
                        display.getKey(),
                        "It fills the screen until you press Escape.",
                        settings.warning(),
                        true));
            try (MonitorWindow window = hardware.window(display.getKey())) {
              lease.onCancel(window::cancel);
              pattern.showUntilEscape(window);
            }
          }
          replies.onNext(ShowPatternResponse.getDefaultInstance());
        });
  }

  @Override
  public void answerWarning(
      AnswerWarningRequest request, StreamObserver<AnswerWarningResponse> replies) {
    answer(
        replies,
        () -> {
          if (!screenLock.current().map(lease -> lease.answer(request.getStart())).orElse(false)) {
            throw notNow("There is no warning to answer.");
          }
          replies.onNext(AnswerWarningResponse.getDefaultInstance());
        });
  }

  @Override
  public void cancelRun(CancelRunRequest request, StreamObserver<CancelRunResponse> replies) {
    answer(
        replies,
        () -> {
          screenLock.current().orElseThrow(() -> notNow("Nothing is running.")).cancel();
          replies.onNext(CancelRunResponse.getDefaultInstance());
        });
  }

  @Override
  public void findMeters(FindMetersRequest request, StreamObserver<FindMetersResponse> replies) {
    answer(replies, () -> replies.onNext(RunChoices.offer(settings)));
  }

  @Override
  public void readRoomLight(
      ReadRoomLightRequest request, StreamObserver<RoomLightReading> replies) {
    answer(
        replies,
        () -> {
          RoomLightModel model = RoomLightModel.named(request.getModel());
          if (settings.emulation() != null) {
            throw notNow("An emulated workstation opens no real meter.");
          }
          try (ScreenLease lease = take("a reading of the room light");
              RoomLightMeter meter = model.open(request.getPort())) {
            replies.onNext(
                RoomLightReading.newBuilder()
                    .setIlluminanceLux(meter.illuminanceLux())
                    .setMeter(meter.identity())
                    .build());
          }
        });
  }

  @Override
  public void answerPrompt(
      AnswerPromptRequest request, StreamObserver<AnswerPromptResponse> replies) {
    answer(
        replies,
        () -> {
          Optional<PatchDialog> dialog = screenLock.current().flatMap(ScreenLease::dialog);
          if (dialog.isEmpty() || !dialog.get().answer(request.getId(), request.getAnswer())) {
            throw notNow("That question has been answered already.");
          }
          replies.onNext(AnswerPromptResponse.getDefaultInstance());
        });
  }

  @Override
  public void identifyDisplay(
      IdentifyDisplayRequest request, StreamObserver<IdentifyDisplayResponse> replies) {
    answer(
        replies,
        () -> {
          List<AttachedDisplay> displays = hardware.displays();
          AttachedDisplay display = Desktop.choose(displays, request.getDisplay());
          try (ScreenLease lease = take("the name of " + display.getConnector());
              MonitorWindow window = hardware.window(display.getKey())) {
            lease.onCancel(window::cancel);
            DisplayLabel.show(window, displays.indexOf(display) + 1, StatusTexts.name(display));
          }
          replies.onNext(IdentifyDisplayResponse.getDefaultInstance());
        });
  }

  private ScreenLease take(String activity) {
    ScreenLease lease =
        screenLock
            .tryAcquire("", activity)
            .orElseThrow(
                () ->
                    notNow(
                        "The screen is busy: "
                            + screenLock.current().map(ScreenLease::describe).orElse("try again")
                            + "."));
    Context.current().addListener(call -> lease.cancel(), Runnable::run);
    return lease;
  }

  private static DaemonTask task(StartRunRequest request, AttachedDisplay display) {
    DaemonTask.Builder task = DaemonTask.newBuilder().setDisplayKey(display.getKey());
    return switch (request.getKindCase()) {
      case VERIFY -> task.setVerify(request.getVerify()).build();
      case CALIBRATE -> task.setCalibrate(request.getCalibrate()).build();
      case VISUAL_TEST -> task.setVisualTest(request.getVisualTest()).build();
      case KIND_NOT_SET -> throw new BadInputException("Ask for verify, calibrate or visual_test.");
    };
  }

  private static List<Rgb> patches(List<DriveLevel> drives) {
    if (drives.isEmpty() || drives.size() > MAX_PATCHES) {
      throw new BadInputException(
          "Ask for 1 to " + MAX_PATCHES + " patches, not " + drives.size() + ".");
    }
    List<Rgb> patches = new ArrayList<>();
    for (DriveLevel drive : drives) {
      try {
        patches.add(VideoLuts.rgb(drive));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            "Patch " + (patches.size() + 1) + ": " + e.getMessage() + ".", e);
      }
    }
    return patches;
  }

  private static void require(boolean withoutWarning, Supplier<ScreenLease.Consent> warning) {
    ScreenLease.Consent consent = withoutWarning ? ScreenLease.Consent.GIVEN : warning.get();
    if (consent != ScreenLease.Consent.GIVEN) {
      throw Status.ABORTED
          .withDescription(
              consent == ScreenLease.Consent.PUT_OFF
                  ? "The person at the screen put it off."
                  : "Nobody answered at the screen.")
          .asRuntimeException();
    }
  }

  private static StatusRuntimeException notNow(String why) {
    return Status.FAILED_PRECONDITION.withDescription(why).asRuntimeException();
  }

  private static void answer(StreamObserver<?> replies, Runnable work) {
    try {
      work.run();
      replies.onCompleted();
    } catch (StatusRuntimeException e) {
      replies.onError(e);
    } catch (RuntimeException e) {
      Status code =
          e instanceof BadInputException
              ? Status.INVALID_ARGUMENT
              : e instanceof RunCancelledException ? Status.ABORTED : Status.INTERNAL;
      replies.onError(code.withDescription(RunExecutor.why(e)).asRuntimeException());
    }
  }
}
