package org.isolume.gateway.dicom;

import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicom.relay.RelayAudit;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseServices.Call;
import org.isolume.gateway.dicomio.DimseServices.Query;
import org.isolume.gateway.dicomio.DimseServices.QueryRoute;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.v1.Caller;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;

/** Decides whose C-FIND and C-MOVE go on to the PACS, and audits each. */
final class QueryRouting {
  private static final List<String> NOT_KEYS =
      List.of("QueryRetrieveLevel", "SpecificCharacterSet");

  private final List<AllowedCaller> callers;
  private final List<Glob> moveDestinations;
  private final QueryRoute.@Nullable To pacs;
  private final boolean asCaller;
  private final RelayAudit audit;

  QueryRouting(DicomSettings settings, RelayAudit audit) {
    DicomConfig.Relay relay = settings.config().getRelay();
    this.audit = audit;
    callers = relay.getQueryCallersList().stream().map(AllowedCaller::parse).toList();
    moveDestinations = relay.getMoveDestinationsList().stream().map(Glob::new).toList();
    pacs = callers.isEmpty() ? null : routeTo(settings, answering(settings, "C-FIND and C-MOVE"));
    asCaller = pacs != null && answering(settings, "C-FIND and C-MOVE").getAsCaller();
  }

  boolean isOn() {
    return pacs != null;
  }

  QueryRoute route(Query query) {
    Call call = query.call();
    Optional<String> to = query.moveDestination();
    QueryRoute route;
    if (pacs == null
        || callers.stream().noneMatch(each -> each.admits(call.callingAeTitle(), call.address()))) {
      route = refusal(DimseStatus.NOT_AUTHORIZED, "This caller may not query or retrieve.");
    } else if (to.isPresent() && !mayReceive(to.get())) {
      route =
          refusal(
              DimseStatus.MOVE_DESTINATION_UNKNOWN, "The gateway does not allow that destination.");
    } else {
      route = asCaller ? new QueryRoute.To(call.callingAeTitle(), pacs.peer(), pacs.tls()) : pacs;
    }
    DataSet identifier = query.identifier();
    List<String> keys =
        identifier.names().stream()
            .filter(name -> identifier.has(name) && !NOT_KEYS.contains(name))
            .toList();
    audit.record(
        Caller.newBuilder()
            .setName("ae:" + call.callingAeTitle())
            .setAddress(call.address().getHostAddress())
            .build(),
        to.isPresent() ? "C-MOVE" : "C-FIND",
        to.map(title -> "to=" + (isAeTitle(title) ? title : "?") + " ").orElse("")
            + RelayAudit.subject(identifier.texts("StudyInstanceUID"), keys),
        route instanceof QueryRoute.To ? Status.Code.OK : Status.Code.PERMISSION_DENIED);
    return route;
  }

  private boolean mayReceive(String title) {
    return isAeTitle(title)
        && (moveDestinations.isEmpty()
            || moveDestinations.stream().anyMatch(glob -> glob.matches(title)));
  }

  private static boolean isAeTitle(String title) {
    return title.matches("[ -~]{1,16}");
  }

  private static QueryRoute refusal(int code, String comment) {
    return new QueryRoute.Refusal(new DimseStatus(code, comment));
  }

  /** The destination that answers what is relayed. */
  static DicomConfig.Destination answering(DicomSettings settings, String relayed) {
    String name = settings.config().getRelay().getQueryDestination();
    return settings.config().getDestinationsList().stream()
        .filter(
            each ->
                !each.getAddress().contains("://")
                    && (name.isEmpty() || name.equals(each.getName())))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "Relaying "
                        + relayed
                        + " needs a destination with an AE title"
                        + (name.isEmpty()
                            ? ", as --pacs gives."
                            : " that is named " + Text.quote(name) + ".")));
  }

  static QueryRoute.To routeTo(DicomSettings settings, DicomConfig.Destination destination) {
    String calling = destination.getCallingAeTitle();
    return new QueryRoute.To(
        calling.isEmpty() ? settings.aeTitle() : calling,
        DimsePeer.parse(destination.getAddress()),
        destination.getTls() ? settings.tls() : null);
  }
}
