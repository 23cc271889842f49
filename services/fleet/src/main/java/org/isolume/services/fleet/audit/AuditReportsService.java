package org.isolume.services.fleet.audit;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Lists;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Callers;
import org.isolume.services.common.Calls;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Seals;
import org.isolume.services.fleet.chain.Verification;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AuditProgress;
import org.isolume.v1.AuditReport;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.AuditSignOff;
import org.isolume.v1.GetAuditProgressRequest;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.GetAuditReportResponse;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.ListAuditSignOffsRequest;
import org.isolume.v1.ListAuditSignOffsResponse;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.SignAuditReportRequest;
import org.isolume.v1.VerifyHistoryRequest;

/**
 * The AuditReports gRPC service. A sign-off is a record on the fleet's chain that holds the hash of
 * a report, which is stored under that hash.
 */
public final class AuditReportsService extends AuditReportsGrpc.AuditReportsImplBase {
  private static final int RECENT_DISPLAYS = 20_000;

  private final Database database;

  /** By content hash. A sign-off never uses them. */
  private final Cache<String, AuditReport> recent =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(RECENT_DISPLAYS)
          .<String, AuditReport>weigher((hash, report) -> 1 + report.getDisplaysCount())
          .expireAfterWrite(Duration.ofMinutes(10))
          .build();

  /** Of the reports that are being worked out, by site, first day and last day. */
  private final Map<List<String>, AuditProgress> progress = new ConcurrentHashMap<>();

  public AuditReportsService(Database database) {
    this.database = database;
  }

  @Override
  public void getAuditReport(
      GetAuditReportRequest request, StreamObserver<GetAuditReportResponse> reply) {
    Calls.unary(reply, () -> get(request));
  }

  @Override
  public void getAuditProgress(
      GetAuditProgressRequest request, StreamObserver<AuditProgress> reply) {
    List<String> key = List.of(request.getSiteId(), request.getFirstDay(), request.getLastDay());
    Calls.unary(reply, () -> progress.getOrDefault(key, AuditProgress.getDefaultInstance()));
  }

  @Override
  public void signAuditReport(SignAuditReportRequest request, StreamObserver<AuditSignOff> reply) {
    Calls.unary(reply, () -> sign(request));
  }

  @Override
  public void listAuditSignOffs(
      ListAuditSignOffsRequest request, StreamObserver<ListAuditSignOffsResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListAuditSignOffsResponse.newBuilder()
                .addAllSignOffs(database.read(sql -> signOffs(sql, request.getSiteId())))
                .build());
  }

  private GetAuditReportResponse get(GetAuditReportRequest request) {
    String siteId = request.getSiteId();
    AuditReport report =
        request.getContentHash().isEmpty()
            ? recentOrNew(request)
            : database.read(sql -> asSigned(sql, request));
    GetAuditReportResponse whole =
        GetAuditReportResponse.newBuilder()
            .setReport(report)
            .setContentHash(hash(report))
            .addAllSignOffs(
                database.read(sql -> signOffs(sql, siteId)).stream()
                    .filter(
                        each ->
                            each.getFirstDay().equals(report.getFirstDay())
                                && each.getLastDay().equals(report.getLastDay()))
                    .toList())
            .setAnchor(database.write(Seals::seal))
            .setMadeAt(Times.stamp(database.clock().millis()))
            .build();
    String name =
        Stream.of(
                "audit",
                report.getSiteName().replaceAll("[^\\p{L}\\p{N}]+", "-"),
                report.getFirstDay(),
                report.getLastDay())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("-"));
    GetAuditReportResponse.Builder reply = whole.toBuilder();
    for (ReportFormat format : new LinkedHashSet<>(request.getReportFormatsList())) {
      reply.addAllFiles(
          OutputFiles.reports(name, List.of(format), new AuditDocument(whole, format)::report));
    }
    if (request.getCsv()) {
      reply.addFiles(OutputFiles.text(name + ".csv", "text/csv", AuditCsv.of(whole)));
    }
    return reply.build();
  }

  private AuditSignOff sign(SignAuditReportRequest request) {
    String comment = RequestFields.text("The comment", request.getComment()).strip();
    if (request.getContentHash().isEmpty()) {
      throw new BadInputException("Give the content hash of the report that you have read.");
    }
    AuditReport report = workOut(request.getSiteId(), request.getFirstDay(), request.getLastDay());
    if (report.hasCutShortAt()) {
      throw RequestFields.cannot("A period can be signed off once its last day is over.");
    }
    if (!hash(report).equals(request.getContentHash())) {
      throw RequestFields.cannot(
          "The period's records have changed since you read the report. Read it again, then sign.");
    }
    if (!Verification.run(database, VerifyHistoryRequest.getDefaultInstance()).getIntact()) {
      throw RequestFields.cannot(
          "The history has been changed, so no report on it can be signed. Run 'isolume fleet verify'.");
    }
    return database.write(
        sql -> {
          HistoryChain.lock(sql, "");
          AuditSignOff.Builder signOff =
              AuditSignOff.newBuilder()
                  .setSiteId(report.getSiteId())
                  .setFirstDay(report.getFirstDay())
                  .setLastDay(report.getLastDay())
                  .setContentHash(
                      Contents.put(sql, Contents.Kind.AUDIT_REPORT, report.toByteArray()))
                  .setComment(comment);
          return signOffs(sql, report.getSiteId()).stream()
              .filter(
                  earlier ->
                      earlier.getContentHash().equals(signOff.getContentHash())
                          && earlier.getSignedBy().equals(Callers.current().getName())
                          && earlier.getComment().equals(comment))
              .findFirst()
              .orElseGet(
                  () ->
                      signOff(
                          HistoryChain.append(
                              sql,
                              HistoryChain.aboutFleet(sql, Kind.SIGN_OFF).setSignOff(signOff))));
        });
  }

  private AuditReport recentOrNew(GetAuditReportRequest request) {
    AuditReport report = recent.getIfPresent(request.getRecentHash());
    if (report == null
        || !report.getSiteId().equals(request.getSiteId())
        || !report.getFirstDay().equals(request.getFirstDay())
        || !report.getLastDay().equals(request.getLastDay())) {
      report = workOut(request.getSiteId(), request.getFirstDay(), request.getLastDay());
      recent.put(hash(report), report);
    }
    return report;
  }

  private AuditReport workOut(String siteId, String firstDay, String lastDay) {
    List<AuditReport> made = new ArrayList<>();
    List<String> key = List.of(siteId, firstDay, lastDay);
    try {
      database.snapshot(
          sql ->
              made.add(
                  SiteAudit.report(sql, siteId, firstDay, lastDay, now -> progress.put(key, now))));
    } finally {
      progress.remove(key);
    }
    return made.get(0);
  }

  private static AuditReport asSigned(Sql sql, GetAuditReportRequest request) {
    if (!request.getFirstDay().isEmpty() || !request.getLastDay().isEmpty()) {
      throw new BadInputException("Give a period or a signed report's hash, not both.");
    }
    if (signOffs(sql, request.getSiteId()).stream()
        .noneMatch(each -> each.getContentHash().equals(request.getContentHash()))) {
      throw RequestFields.notFound(
          "signed report of this site with the hash", request.getContentHash());
    }
    return Contents.get(sql, request.getContentHash(), AuditReport.parser());
  }

  private static List<AuditSignOff> signOffs(Sql sql, String siteId) {
    return Lists.reverse(HistoryChain.all(sql, "", Kind.SIGN_OFF)).stream()
        .map(AuditReportsService::signOff)
        .filter(each -> each.getSiteId().equals(siteId))
        .toList();
  }

  private static AuditSignOff signOff(HistoryRecord record) {
    return record.getSignOff().toBuilder()
        .setSignedBy(record.getRecordedBy())
        .setSignedAt(record.getRecordedAt())
        .setAnchor(record.getHash())
        .build();
  }

  private static String hash(AuditReport report) {
    return Hashes.hex(Hashes.of(report.toByteArray()));
  }
}
