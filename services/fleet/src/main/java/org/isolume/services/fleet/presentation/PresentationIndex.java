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
                .read(sql -> find(sql, uid(uid)))
                .orElseThrow(() -> RequestFields.notFound("presentation state", uid)));
  }

  @Override
  public void listPresentationStates(
      ListPresentationStatesRequest request,
      StreamObserver<ListPresentationStatesResponse> observer) {
    Calls.unary(observer, () -> database.read(sql -> list(sql, request)));
  }

  private static PresentationStateRecord record(Sql sql, RecordPresentationStateRequest request) {
    String uid = request.getHeader().getSopInstanceUid();
    Optional<PresentationStateRecord> standing = find(sql, uid).filter(PresentationIndex::stands);
    boolean required = request.getAction() == RouteAction.ROUTE_ACTION_REQUIRE;
    if (standing.isPresent() && !required) {
      return withCopy(sql, standing.get(), request.getAnnotatedSopInstanceUid());
    }
    PresentationStateRecord.Builder found = ViewingConditions.of(sql, request.getHeader());
    found
        .setAction(request.getAction())
        .setAnnotatedSopInstanceUid(request.getAnnotatedSopInstanceUid())
        .setRefused(required && found.getVerdict() != ViewingVerdict.VIEWING_VERDICT_COMPLIANT)
        .setRecordTime(Times.stamp(sql.now()));
    return standing.isPresent() ? found.build() : save(sql, found.build());
  }

  private static boolean stands(PresentationStateRecord record) {
    return !record.getRefused()
        && !(record.getWorkstationId().isEmpty() && record.getAnnotatedSopInstanceUid().isEmpty());
  }

  private static PresentationStateRecord withCopy(
      Sql sql, PresentationStateRecord record, String copyUid) {
    return copyUid.isEmpty() || !record.getAnnotatedSopInstanceUid().isEmpty()
        ? record
        : save(
            sql,
            record.toBuilder()
                .setAction(RouteAction.ROUTE_ACTION_ANNOTATE)
                .setAnnotatedSopInstanceUid(copyUid)
                .build());
  }

  private static Optional<PresentationStateRecord> find(Sql sql, String uid) {
    return sql.first(RECORD, SELECT + " where id = ?", uid)
        .or(() -> sql.first(RECORD, SELECT + " where annotated_uid = ?", uid));
  }

  private static PresentationStateRecord save(Sql sql, PresentationStateRecord record) {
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
    return record;
  }

  private static ListPresentationStatesResponse list(
      Sql sql, ListPresentationStatesRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    Where where =
        new Where()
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
    RequestFields.line("The station name", header.getStationName());
    RequestFields.text("The notes", String.join(" ", header.getNotesList()));
    return switch (request.getAction()) {
      case ROUTE_ACTION_ANNOTATE ->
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
