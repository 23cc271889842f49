package org.isolume.gateway.dicom;

import io.grpc.Context;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.isolume.gateway.dicom.display.DisplaySystems;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimseServices;
import org.isolume.gateway.dicomio.DimseServices.Admission;
import org.isolume.gateway.dicomio.DimseServices.Call;
import org.isolume.gateway.dicomio.DimseServices.Query;
import org.isolume.gateway.dicomio.DimseServices.QueryRoute;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.rpc.RequestIds;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's DIMSE services: admission of callers, C-STORE, queries, commitment and N-GET. */
final class Associations implements DimseServices {
  private static final Logger LOG = LoggerFactory.getLogger(Associations.class);

  private final Routing routing;
  private final Intake intake;
  private final DisplaySystems displaySystems;
  private final QueryRouting queries;
  private final Optional<CommitmentRelay> commitments;

  Associations(
      Routing routing,
      Intake intake,
      DisplaySystems displaySystems,
      QueryRouting queries,
      Optional<CommitmentRelay> commitments) {
    this.commitments = commitments;
    this.queries = queries;
    this.routing = routing;
    this.intake = intake;
    this.displaySystems = displaySystems;
  }

  @Override
  public Admission admit(Call call) {
    if (!routing.admits(call.callingAeTitle(), call.address())) {
      return rejected(call, Admission.UNKNOWN_CALLER, "it is not an allowed caller");
    }
    if (routing.answersTo(call.calledAeTitle())
        || commitments
            .map(CommitmentRelay::titleAtPacs)
            .filter(call.calledAeTitle()::equalsIgnoreCase)
            .isPresent()) {
      return Admission.EVERYTHING;
    }
    try {
      return displaySystems.find(call.calledAeTitle()).isPresent()
          ? Admission.DISPLAY_SYSTEM
          : rejected(call, Admission.UNKNOWN_CALLED, "nothing here has that AE title");
    } catch (StatusRuntimeException e) {
      return rejected(call, Admission.TRY_LATER, "central QA cannot be asked for that AE title");
    }
  }

  @Override
  public boolean accepts(String transferSyntax) {
    return routing.accepts(transferSyntax);
  }

  @Override
  public boolean canConvert(String transferSyntax) {
    return PixelData.canDecode(new DicomFile(transferSyntax, new DataSet()));
  }

  @Override
  public boolean relaysCommitment() {
    return commitments.isPresent();
  }

  @Override
  public DimseStatus requestCommitment(Call call, DataSet request) {
    return commitments.orElseThrow().request(call, request);
  }

  @Override
  public DimseStatus reportCommitment(DataSet report) {
    return commitments.orElseThrow().report(report);
  }

  @Override
  public boolean relaysQueries() {
    return queries.isOn();
  }

  @Override
  public QueryRoute route(Query query) {
    return queries.route(query);
  }

  @Override
  public DimseStatus store(Call call, InstanceHeader header, boolean retrieved, InputStream dataSet)
      throws IOException {
    Sender sender =
        new Sender(
            false,
            call.callingAeTitle(),
            call.calledAeTitle(),
            routing.isRouter(call.callingAeTitle(), call.address()),
            retrieved);
    Context request = RequestIds.begin(null);
    Context before = request.attach();
    try {
      return intake.take(sender, header, dataSet, Optional.empty()).status();
    } catch (RuntimeException e) {
      LOG.error("Taking an instance failed", e);
      return new DimseStatus(DimseStatus.PROCESSING_FAILURE, "A fault in Isolume.");
    } finally {
      request.detach(before);
    }
  }

  @Override
  public Attributes displaySystem(Call call) {
    try {
      Optional<String> workstation =
          routing.answersTo(call.calledAeTitle())
              ? displaySystems.find(call.callingAeTitle()).or(displaySystems::onlyWorkstation)
              : displaySystems.find(call.calledAeTitle());
      if (workstation.isEmpty()) {
        return none(DimseStatus.NO_SUCH_INSTANCE, "Call the AE title of the workstation.");
      }
      Optional<DataSet> instance = displaySystems.describe(workstation.get());
      return instance.isPresent()
          ? new Attributes(DimseStatus.SUCCESS, instance.get())
          : none(DimseStatus.NO_SUCH_INSTANCE, "The workstation has no display.");
    } catch (StatusRuntimeException e) {
      LOG.warn("Cannot answer an N-GET: central QA gave {}", e.getStatus().getCode());
      return none(DimseStatus.PROCESSING_FAILURE, "Central QA cannot be reached.");
    }
  }

  private static Attributes none(int code, String reason) {
    return new Attributes(new DimseStatus(code, reason), null);
  }

  private static Admission rejected(Call call, Admission admission, String reason) {
    LOG.warn(
        "Rejected {}@{} calling {}: {}",
        call.callingAeTitle(),
        call.address().getHostAddress(),
        call.calledAeTitle(),
        reason);
    return admission;
  }
}
