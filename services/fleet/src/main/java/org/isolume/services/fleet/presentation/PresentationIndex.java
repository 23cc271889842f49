package org.isolume.services.fleet.presentation;

import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.GetPresentationStateRequest;
import org.isolume.v1.ListPresentationStatesRequest;
import org.isolume.v1.ListPresentationStatesResponse;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.PresentationStateServiceGrpc;
import org.isolume.v1.RecordPresentationStateRequest;
import org.isolume.v1.RouteAction;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;

/**
 * The PresentationStateService gRPC service: an index of presentation states, each with the display
 * states that were found when it was recorded.
 */
public final class PresentationIndex
    extends PresentationStateServiceGrpc.PresentationStateServiceImplBase {
  private static final Sql.Mapper<PresentationStateRecord> RECORD =
      Sql.body(PresentationStateRecord.parser());
  private static final String SELECT = "select body from presentation_state";
  private static final int MAX_UID_LENGTH = 64;

  private final Database database;

  public PresentationIndex(Database database) {
    this.database = database;
  }

  @Override
  public void recordPresentationState(
      RecordPresentationStateRequest request, StreamObserver<PresentationStateRecord> observer) {
    Calls.unary(observer, () -> database.write(sql -> record(sql, checked(request))));
  }

  @Override
  public void getPresentationState(
      GetPresentationStateRequest request, StreamObserver<PresentationStateRecord> observer) {
    String uid = request.getSopInstanceUid();
    Calls.unary(
        observer,
        () ->
            database
                .read(sql -> find(sql, uid(uid), ""))
                .orElseThrow(() -> RequestFields.notFound("presentation state", uid)));
  }

  @Override
  public void listPresentationStates(
      ListPresentationStatesRequest request,
      StreamObserver<ListPresentationStatesResponse> observer) {
    Calls.unary(observer, () -> database.read(sql -> list(sql, request)));
  }

  private static PresentationStateRecord record(Sql sql, RecordPresentationStateRequest request) {
    PresentationStateHeader.Builder header = request.getHeader().toBuilder();
    if (!header.hasReceiveTime()) {
      header.setReceiveTime(Times.stamp(sql.now()));
    }
    StudyReadRepository.addSaved(sql, header.build());
    Optional<PresentationStateRecord> standing =
        find(sql, header.getSopInstanceUid(), " for update");
    PresentationStateRecord fresh =
        ViewingConditions.of(sql, header.build()).toBuilder()
            .setRecordTime(Times.stamp(sql.now()))
            .build();
    PresentationStateRecord finding =
        standing.map(old -> Resending.revise(sql, old, fresh)).orElse(fresh);
    PresentationStateRecord worse = ViewingConditions.isWorse(fresh, finding) ? fresh : finding;
    boolean refused =
        requires(request.getAction())
            && worse.getVerdict() != ViewingVerdict.VIEWING_VERDICT_COMPLIANT;

    PresentationStateRecord.Builder record = finding.toBuilder();
    if (standing.map(PresentationStateRecord::getRefused).orElse(true)) {
      record.setAction(request.getAction()).setRefused(refused);
    }
    if (!refused
        && record.getAnnotatedSopInstanceUid().isEmpty()
        && !request.getAnnotatedSopInstanceUid().isEmpty()) {
      record
          .setAnnotatedSopInstanceUid(request.getAnnotatedSopInstanceUid())
          .setAction(
              requires(record.getAction())
                  ? RouteAction.ROUTE_ACTION_REQUIRE_AND_ANNOTATE
                  : RouteAction.ROUTE_ACTION_ANNOTATE);
    }
    PresentationStateRecord kept = record.build();
    if (standing.isEmpty()) {
      // Of two first sendings at once, one fails here and is run again as a resending.
      sql.update(
          "insert into presentation_state (id, annotated_uid, study_uid, workstation_id, verdict, received_at, body) values (?, '', '', '', 0, 0, ?)",
          header.getSopInstanceUid(),
          kept);
    }
    if (!standing.equals(Optional.of(kept))) {
      save(sql, kept);
    }
    return refused
        ? worse.toBuilder().setAction(request.getAction()).setRefused(true).build()
        : kept;
  }

  private static boolean requires(RouteAction action) {
    return action == RouteAction.ROUTE_ACTION_REQUIRE
        || action == RouteAction.ROUTE_ACTION_REQUIRE_AND_ANNOTATE;
  }

  private static Optional<PresentationStateRecord> find(Sql sql, String uid, String lock) {
    return sql.first(RECORD, SELECT + " where id = ?" + lock, uid)
        .or(() -> sql.first(RECORD, SELECT + " where annotated_uid = ?" + lock, uid));
  }

  private static void save(Sql sql, PresentationStateRecord record) {
    PresentationStateHeader header = record.getHeader();
    String uid = header.getSopInstanceUid();
    sql.put(
        "presentation_state",
        uid,
        "annotated_uid, study_uid, workstation_id, verdict, received_at, body",
        record.getAnnotatedSopInstanceUid(),
        header.getStudyInstanceUid(),
        record.getWorkstationId(),
        record.getVerdictValue(),
        Times.millis(header.getReceiveTime()),
        record);
    sql.update("delete from presentation_state_display where state_id = ?", uid);
    for (ViewingDisplay display : record.getDisplaysList()) {
      sql.update(
          "insert into presentation_state_display (display_id, state_id) values (?, ?)",
          display.getDisplayId(),
          uid);
    }
  }

  private static ListPresentationStatesResponse list(
      Sql sql, ListPresentationStatesRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    Where where =
        SiteRights.limitWorkstations(new Where(), "workstation_id")
            .equalIfGiven("workstation_id", request.getWorkstationId())
            .equalIfGiven("study_uid", request.getStudyInstanceUid())
            .andIf(request.getVerdictValue() != 0, "verdict = ?", request.getVerdictValue())
            .andIf(
                !request.getDisplayId().isEmpty(),
                "id in (select state_id from presentation_state_display where display_id = ?)",
                request.getDisplayId());
    List<PresentationStateRecord> rows =
        sql.list(
            RECORD,
            SELECT + where.clause() + " order by received_at desc, id" + page.clause(),
            where.values());
    return ListPresentationStatesResponse.newBuilder()
        .addAllPresentationStates(page.items(rows))
        .setNextPageToken(page.nextToken(rows))
        .build();
  }

  private static RecordPresentationStateRequest checked(RecordPresentationStateRequest request) {
    PresentationStateHeader header = request.getHeader();
    uid(header.getSopInstanceUid());
    for (String other :
        List.of(
            header.getSopClassUid(), header.getStudyInstanceUid(), header.getSeriesInstanceUid())) {
      if (other.length() > MAX_UID_LENGTH) {
        throw new BadInputException(Text.quote(other) + " is too long for a UID.");
      }
    }
    RequestFields.line("The AE title", header.getCallingAeTitle());
    RequestFields.line("The station AE title", header.getStationAeTitle());
    RequestFields.line("The station name", header.getStationName());
    RequestFields.line("The doubt about the sender", header.getSenderDoubt());
    RequestFields.text("The notes", String.join(" ", header.getNotesList()));
    return switch (request.getAction()) {
      case ROUTE_ACTION_ANNOTATE, ROUTE_ACTION_REQUIRE_AND_ANNOTATE ->
          request.toBuilder()
              .setAnnotatedSopInstanceUid(uid(request.getAnnotatedSopInstanceUid()))
              .build();
      case ROUTE_ACTION_REQUIRE -> request.toBuilder().clearAnnotatedSopInstanceUid().build();
      case ROUTE_ACTION_RECORD, ROUTE_ACTION_UNSPECIFIED ->
          request.toBuilder()
              .clearAnnotatedSopInstanceUid()
              .setAction(RouteAction.ROUTE_ACTION_RECORD)
              .build();
      case UNRECOGNIZED -> throw new BadInputException("The action is not one that is known.");
    };
  }

  private static String uid(String uid) {
    if (!uid.matches("[\\w.-]+") || uid.length() > MAX_UID_LENGTH) {
      throw new BadInputException(Text.quote(uid) + " is not a SOP Instance UID.");
    }
    return uid;
  }
}
