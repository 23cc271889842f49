package org.isolume.services.fleet.presentation;

import com.google.common.collect.RangeSet;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.ResultPage;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.services.fleet.store.Where;
import org.isolume.v1.ListStudiesReadRequest;
import org.isolume.v1.ListStudiesReadResponse;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.RecordStudyReadRequest;
import org.isolume.v1.RecordStudyReadResponse;
import org.isolume.v1.StudiesReadGrpc;
import org.isolume.v1.StudyRead;
import org.isolume.v1.ViewingVerdict;

/** The StudiesRead gRPC service. */
public final class StudiesReadService extends StudiesReadGrpc.StudiesReadImplBase {
  private static final int MAX_DISPLAYS = 64;

  private final Database database;
  private final int keptDays;

  public StudiesReadService(Database database, int keptDays) {
    this.database = database;
    this.keptDays = keptDays;
  }

  @Override
  public void recordStudyRead(
      RecordStudyReadRequest request, StreamObserver<RecordStudyReadResponse> reply) {
    Calls.unary(reply, () -> recorded(database.write(sql -> record(sql, request))));
  }

  @Override
  public void recordSavedInstance(
      PresentationStateHeader header, StreamObserver<RecordStudyReadResponse> reply) {
    Calls.unary(
        reply, () -> recorded(database.write(sql -> StudyReadRepository.addSaved(sql, header))));
  }

  @Override
  public void listStudiesRead(
      ListStudiesReadRequest request, StreamObserver<ListStudiesReadResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> list(sql, request)));
  }

  /** Deletes the records that are past their time for keeping. */
  public void dropExpired() {
    database.write(sql -> sql.update("delete from study_read where read_at < ?", oldestKept(sql)));
  }

  private long oldestKept(Sql sql) {
    return sql.now() - keptDays * Times.DAY;
  }

  private static RecordStudyReadResponse recorded(int displays) {
    return RecordStudyReadResponse.newBuilder().setDisplays(displays).build();
  }

  private static int record(Sql sql, RecordStudyReadRequest request) {
    if (!StudyReadRepository.isUid(request.getStudyInstanceUid())) {
      throw new BadInputException("study_instance_uid must be a UID of at most 64 characters.");
    }
    List<String> displays = request.getDisplayIdsList().stream().distinct().toList();
    RequestFields.range("The number of displays", displays.size(), 1, MAX_DISPLAYS);
    long now = sql.now();
    StudyRead read =
        StudyRead.newBuilder()
            .setStudyInstanceUid(request.getStudyInstanceUid())
            .setReadTime(Times.stamp(now))
            .setSource(StudyRead.Source.VIEWER)
            .setDisplayCertain(displays.size() == 1)
            .build();
    for (String id : displays) {
      StudyReadRepository.add(sql, read, States.at(sql, now, id), request.getWarned());
    }
    return displays.size();
  }

  private ListStudiesReadResponse list(Sql sql, ListStudiesReadRequest request) {
    ResultPage page = ResultPage.of(request.getPageSize(), request.getPageToken());
    String displayId = Displays.get(sql, request.getDisplayId()).getId();
    RangeSet<Long> doubtful = DoubtfulPeriods.of(sql, displayId);
    Where where = new Where().and("display_id = ? and read_at >= ?", displayId, oldestKept(sql));
    if (request.getInDoubtOnly()) {
      where.and(
          "(verdict <> "
              + ViewingVerdict.VIEWING_VERDICT_COMPLIANT_VALUE
              + " or read_at between ? and ?".repeat(doubtful.asRanges().size())
              + ")",
          doubtful.asRanges().stream()
              .flatMap(period -> Stream.of(period.lowerEndpoint(), period.upperEndpoint()))
              .toArray());
    }
    List<StudyRead> rows =
        sql.list(
            Sql.body(StudyRead.parser()),
            "select body from study_read"
                + where.clause()
                + " order by read_at desc, id"
                + page.clause(),
            where.values());
    ListStudiesReadResponse.Builder list =
        ListStudiesReadResponse.newBuilder()
            .setNextPageToken(page.nextToken(rows))
            .setKeptDays(keptDays)
            .setStudyCount(
                (int)
                    sql.number(
                        "select count(distinct study_uid) from study_read" + where.clause(),
                        where.values()));
    for (StudyRead read : page.items(rows)) {
      list.addStudies(
          read.toBuilder()
              .setInDoubt(
                  read.getVerdict() != ViewingVerdict.VIEWING_VERDICT_COMPLIANT
                      || doubtful.contains(Times.millis(read.getReadTime()))));
    }
    return list.build();
  }
}
