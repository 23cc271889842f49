package org.isolume.gateway.dashboard.ui;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.AbstractStub;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.api.GuardedChannel;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.AlertsGrpc;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.DicomQueueServiceGrpc;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FollowUpsGrpc;
import org.isolume.v1.GetCalibrationFileRequest;
import org.isolume.v1.GetDisplayRequest;
import org.isolume.v1.GetRunRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListRoomsRequest;
import org.isolume.v1.ListSitesRequest;
import org.isolume.v1.ListUsePoliciesRequest;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PatternsGrpc;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.Room;
import org.isolume.v1.RunDetail;
import org.isolume.v1.SheetsGrpc;
import org.isolume.v1.Site;
import org.isolume.v1.StudiesReadGrpc;
import org.isolume.v1.SurveyGrpc;
import org.isolume.v1.TasksGrpc;
import org.isolume.v1.UsePolicy;

/** The gRPC stubs, which call as the current user. Each has a fresh deadline. */
@Singleton
public record Services(GuardedChannel channel) {
  private static final int DEADLINE_SECONDS = 60;

  public AccessGrpc.AccessBlockingStub access() {
    return timed(AccessGrpc.newBlockingStub(channel));
  }

  public AlertsGrpc.AlertsBlockingStub alerts() {
    return timed(AlertsGrpc.newBlockingStub(channel));
  }

  /** Without a deadline of its own, since a backup takes as long as its download. */
  public ArchiveGrpc.ArchiveBlockingStub archive() {
    return ArchiveGrpc.newBlockingStub(channel);
  }

  /** For calls that may take minutes, which get the channel's own deadline. */
  public Channel forLongCall(PageRequest request) {
    Requests.keepOpen(request.http());
    return channel;
  }

  public BenchGrpc.BenchBlockingStub bench() {
    return timed(BenchGrpc.newBlockingStub(channel));
  }

  public CheckLinksGrpc.CheckLinksBlockingStub checkLinks() {
    return timed(CheckLinksGrpc.newBlockingStub(channel));
  }

  public MeterTrustGrpc.MeterTrustBlockingStub meterTrust() {
    return timed(MeterTrustGrpc.newBlockingStub(channel));
  }

  public PatternsGrpc.PatternsBlockingStub patterns() {
    return timed(PatternsGrpc.newBlockingStub(channel));
  }

  public ProfileGrpc.ProfileBlockingStub profile() {
    return timed(ProfileGrpc.newBlockingStub(channel));
  }

  public ComplianceGrpc.ComplianceBlockingStub compliance() {
    return timed(ComplianceGrpc.newBlockingStub(channel));
  }

  public DicomQueueServiceGrpc.DicomQueueServiceBlockingStub dicomQueues() {
    return timed(DicomQueueServiceGrpc.newBlockingStub(channel));
  }

  public FleetGrpc.FleetBlockingStub fleet() {
    return timed(FleetGrpc.newBlockingStub(channel));
  }

  public FollowUpsGrpc.FollowUpsBlockingStub followUps() {
    return timed(FollowUpsGrpc.newBlockingStub(channel));
  }

  public HistoryGrpc.HistoryBlockingStub history() {
    return timed(HistoryGrpc.newBlockingStub(channel));
  }

  public InventoryGrpc.InventoryBlockingStub inventory() {
    return timed(InventoryGrpc.newBlockingStub(channel));
  }

  public PresentationStateServiceGrpc.PresentationStateServiceBlockingStub presentationStates() {
    return timed(PresentationStateServiceGrpc.newBlockingStub(channel));
  }

  public SheetsGrpc.SheetsBlockingStub sheets() {
    return timed(SheetsGrpc.newBlockingStub(channel));
  }

  public StudiesReadGrpc.StudiesReadBlockingStub studiesRead() {
    return timed(StudiesReadGrpc.newBlockingStub(channel));
  }

  public SurveyGrpc.SurveyBlockingStub survey() {
    return timed(SurveyGrpc.newBlockingStub(channel));
  }

  public TasksGrpc.TasksBlockingStub tasks() {
    return timed(TasksGrpc.newBlockingStub(channel));
  }

  public DisplayOverview display(String id) {
    return fleet().getDisplay(GetDisplayRequest.newBuilder().setDisplayId(id).build());
  }

  /**
   * Whether to offer a physicist's actions on a display that the user can see. Its site is looked
   * up only for a user with several roles. An empty ID stands for what belongs to the whole fleet.
   */
  public boolean mayChange(PageRequest request, String displayId) {
    if (displayId.isEmpty() || request.hasRole(RequiredRole.PHYSICIST, "")) {
      return request.hasRole(RequiredRole.PHYSICIST, "");
    }
    return request.hasRole(RequiredRole.PHYSICIST)
        && (request.caller().getGrantsCount() == 0 || request.mayChange(display(displayId)));
  }

  public String displayName(String id) {
    return display(id).getState().getDisplay().getName();
  }

  public RunDetail run(String id) {
    return history().getRun(GetRunRequest.newBuilder().setRunId(id).build());
  }

  /** A file of a calibration: of the one in use, if that ID is empty. */
  public OutputFile calibrationFile(String displayId, String calibrationId, String name) {
    return history()
        .getCalibrationFile(
            GetCalibrationFileRequest.newBuilder()
                .setDisplayId(displayId)
                .setCalibrationId(calibrationId)
                .setName(name)
                .build())
        .getFile();
  }

  /** The calibration in use, with the files that are named. */
  public BuildCalibrationResponse calibration(DisplayState state, String... files) {
    if (!state.hasCalibration()) {
      throw new HttpProblem(409, "This needs a calibration that was made with Isolume.");
    }
    Function<String, OutputFile> file =
        name -> calibrationFile(state.getDisplay().getId(), state.getCalibration().getId(), name);
    BuildCalibrationResponse.Builder calibration = BuildCalibrationResponse.newBuilder();
    try {
      JsonFormat.parser()
          .ignoringUnknownFields()
          .merge(file.apply("calibration.json").getContent().toStringUtf8(), calibration);
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
    return calibration.addAllFiles(Stream.of(files).map(file).toList()).build();
  }

  public List<Site> sites() {
    return inventory().listSites(ListSitesRequest.getDefaultInstance()).getSitesList();
  }

  public List<Room> rooms() {
    return inventory().listRooms(ListRoomsRequest.getDefaultInstance()).getRoomsList();
  }

  /** With an empty use, the newest version for each. */
  public List<UsePolicy> usePolicies(String use) {
    return inventory()
        .listUsePolicies(ListUsePoliciesRequest.newBuilder().setUse(use).build())
        .getPoliciesList();
  }

  /** Empty where the answer is NOT_FOUND, or the service is not part of this installation. */
  public static <T> Optional<T> ifFound(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (StatusRuntimeException e) {
      Status.Code code = e.getStatus().getCode();
      if (code == Status.Code.NOT_FOUND || code == Status.Code.UNIMPLEMENTED) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static <S extends AbstractStub<S>> S timed(S stub) {
    return stub.withDeadlineAfter(DEADLINE_SECONDS, TimeUnit.SECONDS);
  }
}
