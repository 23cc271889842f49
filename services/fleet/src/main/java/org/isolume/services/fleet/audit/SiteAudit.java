package org.isolume.services.fleet.audit;

import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.RecordOrder;
import org.isolume.services.fleet.inventory.Meters;
import org.isolume.services.fleet.inventory.Placements;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.state.StateTimeline;
import org.isolume.services.fleet.state.StateTimeline.Span;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Alert;
import org.isolume.v1.AuditProgress;
import org.isolume.v1.AuditReport;
import org.isolume.v1.AuditedDisplay;
import org.isolume.v1.AuditedEvent;
import org.isolume.v1.AuditedMeter;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetTask;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryRecord;

/**
 * Works out one report. Its bytes depend on the period's records alone, and not on when it is asked
 * for, so that a sign-off can be held to them.
 */
final class SiteAudit {
  private final Sql sql;
  private final String siteId;
  private final AuditPeriod period;
  private final Placements placements;
  private final StateTimeline timeline;
  private final Map<String, AuditedMeter.Builder> meters = new TreeMap<>();

  private final Map<String, NavigableSet<Long>> moves = new HashMap<>();

  private record Candidate(String id, String workstationId) {}

  private SiteAudit(Sql sql, String siteId, AuditPeriod period) {
    this.sql = sql;
    this.siteId = siteId;
    this.period = period;
    placements = new Placements(sql);
    timeline = new StateTimeline(sql, period.start(), period.end());
  }

  static AuditReport report(
      Sql sql, String siteId, String firstDay, String lastDay, Consumer<AuditProgress> progress) {
    ZoneId zone = siteId.isEmpty() ? ZoneOffset.UTC : Places.zone(Places.site(sql, siteId));
    return new SiteAudit(sql, siteId, AuditPeriod.of(firstDay, lastDay, zone, sql.now()))
        .report(progress);
  }

  private AuditReport report(Consumer<AuditProgress> progress) {
    AuditReport.Builder report =
        AuditReport.newBuilder()
            .setSiteId(siteId)
            .setSiteName(placements.site(siteId, period.end() - 1).getName())
            .setTimeZone(period.zone().equals(ZoneOffset.UTC) ? "UTC" : period.zone().getId())
            .setFirstDay(period.first().toString())
            .setLastDay(period.last().toString());
    if (!period.isOver()) {
      report.setCutShortAt(Times.stamp(period.end() - 1));
    }
    displays(progress).stream()
        .sorted(
            Comparator.comparing(AuditedDisplay::getName, String.CASE_INSENSITIVE_ORDER)
                .thenComparing(AuditedDisplay::getDisplayId))
        .forEach(report::addDisplays);
    meters.values().forEach(report::addMeters);
    return report.build();
  }

  /** Takes the displays of a workstation together, since each needs the others' records. */
  private List<AuditedDisplay> displays(Consumer<AuditProgress> progress) {
    List<Candidate> candidates =
        sql
            .list(
                row -> new Candidate(row.getString(1), row.getString(2)),
                "select id, coalesce(workstation_id, '') from display order by workstation_id, id")
            .stream()
            .filter(
                each ->
                    moves(each.id()).subSet(period.start(), period.end()).stream()
                        .anyMatch(moment -> isHere(each.id(), moment)))
            .toList();
    List<AuditedDisplay> displays = new ArrayList<>();
    for (int done = 0; done < candidates.size(); done++) {
      Calls.stopIfCancelled();
      progress.accept(AuditProgress.newBuilder().setDone(done).setTotal(candidates.size()).build());
      String workstationId = candidates.get(done).workstationId();
      if (workstationId.isEmpty()
          || done == 0
          || !workstationId.equals(candidates.get(done - 1).workstationId())) {
        timeline.evidence().forgetDisplays();
      }
      display(candidates.get(done).id()).ifPresent(displays::add);
    }
    return displays;
  }

  /** The period's start, and the moments at which a display's place changed. */
  private NavigableSet<Long> moves(String id) {
    return moves.computeIfAbsent(
        id,
        unread -> {
          NavigableSet<Long> moments = placements.changes(id);
          moments.add(period.start());
          return moments;
        });
  }

  private Optional<AuditedDisplay> display(String id) {
    timeline.evidence().readResults(id);
    List<HistoryRecord> records = timeline.evidence().records(id);
    List<Span> spans =
        timeline.of(id, moves(id)).stream().filter(span -> isHere(id, span.start())).toList();
    if (spans.isEmpty()) {
      return Optional.empty();
    }
    List<HistoryRecord> valid =
        records.stream().filter(record -> record.getVoidedBy() == 0).toList();
    List<HistoryRecord> counted = valid.stream().filter(record -> isInPeriod(id, record)).toList();
    countMeters(counted);

    Span last = spans.get(spans.size() - 1);
    FleetDisplay display = last.state().getDisplay();
    FleetWorkstation place = placements.at(id, last.end() - 1);
    int notFit = period.days(spans, span -> !span.state().getMayRead());
    return Optional.of(
        AuditedDisplay.newBuilder()
            .setDisplayId(id)
            .setName(display.getName())
            .setPlace(
                Stream.of(
                        siteId.isEmpty() ? place.getSiteName() : "",
                        place.getRoomName(),
                        place.getName())
                    .filter(name -> !name.isEmpty())
                    .collect(Collectors.joining(", ")))
            .setUse(display.getUse())
            .setSerialNumber(display.getSerialNumber())
            .setEmulated(display.getEmulated())
            .setDaysInUse(period.days(spans, span -> true))
            .setDaysNotFit(notFit)
            .setDaysSwitchedOff(notFit - period.days(spans, UnfitPeriods::needsAction))
            .setLastStatus(timeline.at(id, last.end() - 1).getStatus())
            .addAllTests(
                Stream.of(RequiredTest.values())
                    .map(test -> test.count(period, spans, counted))
                    .filter(
                        tests ->
                            tests.getDue() + tests.getDone() > 0
                                || tests.getAspect() == DisplayState.Aspect.LUMINANCE_RESPONSE)
                    .toList())
            .addAllUnfitPeriods(UnfitPeriods.of(period, spans, valid, requests(id)))
            .addAllVoided(
                records.stream()
                    .filter(
                        record ->
                            record.getVoidedBy() != 0
                                && !record.hasVoiding()
                                && isInPeriod(id, record))
                    .map(this::voided)
                    .toList())
            .build());
  }

  private boolean isHere(String displayId, long moment) {
    return siteId.isEmpty() || placements.at(displayId, moment).getSiteId().equals(siteId);
  }

  private boolean isInPeriod(String displayId, HistoryRecord record) {
    long time = HistoryChain.time(record);
    if (RecordOrder.isDated(record)) {
      LocalDate day = LocalDate.parse(RecordOrder.day(record));
      return !day.isBefore(period.first())
          && !day.isAfter(period.last())
          && isHere(displayId, time);
    }
    return time >= period.start() && time < period.end() && isHere(displayId, time);
  }

  private AuditedEvent voided(HistoryRecord record) {
    HistoryRecord voiding =
        HistoryChain.at(sql, record.getDisplayId(), record.getVoidedBy()).orElseThrow();
    AuditedEvent.Builder event = UnfitPeriods.event(record.toBuilder().clearVoidedBy().build());
    return event
        .setText(
            event.getText()
                + " Voided on "
                + RecordOrder.day(voiding)
                + ": "
                + voiding.getVoiding().getReason())
        .setBy(voiding.getRecordedBy())
        .build();
  }

  /**
   * Acknowledged alerts, under the time at which they opened, and the tasks that were asked for.
   */
  private List<AuditedEvent> requests(String displayId) {
    Object[] values = {displayId, period.start(), period.end() - 1};
    Stream<AuditedEvent.Builder> alerts =
        sql
            .list(
                Sql.body(Alert.parser()),
                "select body from alert where display_id = ? and opened_at between ? and ? order by opened_at, id",
                values)
            .stream()
            .filter(alert -> !alert.getAcknowledgedBy().isEmpty())
            .map(
                alert ->
                    AuditedEvent.newBuilder()
                        .setOccurredAt(alert.getOpenedAt())
                        .setText("An alert opened, and was acknowledged.")
                        .setBy(alert.getAcknowledgedBy()));
    Stream<AuditedEvent.Builder> tasks =
        sql
            .list(
                Sql.body(FleetTask.parser()),
                "select body from task where display_id = ? and created_at between ? and ? order by created_at, id",
                values)
            .stream()
            .map(
                task ->
                    AuditedEvent.newBuilder()
                        .setOccurredAt(task.getCreatedAt())
                        .setText(
                            "Its workstation was given the task: "
                                + task.getKind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                                + ".")
                        .setBy(task.getCreatedBy()));
    return Stream.concat(
            Stream.concat(alerts, tasks).map(AuditedEvent.Builder::build),
            FollowUpEvents.of(sql, displayId, period))
        .toList();
  }

  private void countMeters(List<HistoryRecord> records) {
    Set<String> seen = new HashSet<>();
    for (HistoryRecord record : records) {
      FleetRun run = record.getRun();
      if (!RequiredTest.isFirstVerdict(record) || !seen.add(run.getId())) {
        continue;
      }
      Optional<FleetMeter> known = timeline.evidence().meter(run.getMeter());
      AuditedMeter.Builder row = AuditedMeter.newBuilder();
      row.getMeterBuilder()
          .setModel(known.map(FleetMeter::getModel).orElse(run.getMeter().getModel()))
          .setSerialNumber(
              known.map(FleetMeter::getSerialNumber).orElse(run.getMeter().getSerialNumber()))
          .setEmulated(run.getMeter().getEmulated());
      known.flatMap(meter -> Meters.calibrationAt(meter, run)).ifPresent(row::setCalibration);
      String key =
          String.join(
              "\n",
              row.getMeter().getModel(),
              row.getMeter().getSerialNumber(),
              Times.minute(Times.millis(row.getCalibration().getCalibratedAt())),
              Boolean.toString(run.getMeter().getEmulated()));
      AuditedMeter.Builder total = meters.computeIfAbsent(key, unused -> row);
      total.setTests(total.getTests() + 1);
      if (row.hasCalibration()
          && Meters.caution(run, Times.millis(row.getCalibration().getDueAt())).isPresent()) {
        total.setTestsPastDue(total.getTestsPastDue() + 1);
      }
    }
  }
}
