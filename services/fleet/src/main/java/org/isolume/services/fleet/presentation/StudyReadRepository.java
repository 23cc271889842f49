package org.isolume.services.fleet.presentation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Joiner;
import java.util.List;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.state.States;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.DisplayState;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.StudyRead;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;

/** Stores which study was read on which display, and in what state that display was. */
final class StudyReadRepository {
  private static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";

  private StudyReadRepository() {}

  static boolean isUid(String text) {
    return text.matches("[\\w.-]{1,64}");
  }

  /**
   * Records an instance's study on every display that it may have been made on, and returns their
   * number. Where the signs of its origin disagree, each workstation counts.
   */
  static int addSaved(Sql sql, PresentationStateHeader header) {
    if (!isUid(header.getStudyInstanceUid())) {
      return 0;
    }
    long moment = Math.min(ViewingConditions.moment(header), sql.now());
    List<DisplayState> displays =
        Origin.of(sql, header).stream()
            .map(Origin::workstationId)
            .filter(id -> !id.isEmpty())
            .distinct()
            .flatMap(
                id ->
                    States.ofWorkstation(
                        sql,
                        GetWorkstationStateRequest.newBuilder()
                            .setWorkstationId(id)
                            .setAt(Times.stamp(moment))
                            .build())
                        .getDisplaysList()
                        .stream())
            .toList();
    StudyRead read =
        StudyRead.newBuilder()
            .setStudyInstanceUid(header.getStudyInstanceUid())
            .setReadTime(Times.stamp(moment))
            .setSource(source(header.getSopClassUid()))
            .setDisplayCertain(displays.size() == 1)
            .build();
    displays.forEach(display -> add(sql, read, display, false));
    return displays.size();
  }

  /**
   * Records a reading with a display's state. A repeat in the same hour, state and test moves the
   * first one's time forward.
   *
   * @param warned whether the viewer was showing a warning
   */
  static void add(Sql sql, StudyRead read, DisplayState state, boolean warned) {
    ViewingDisplay display = ViewingConditions.display(state);
    StudyRead.Builder kept =
        read.toBuilder().setVerdict(display.getVerdict()).setReason(display.getReason());
    if (warned && display.getVerdict() == ViewingVerdict.VIEWING_VERDICT_COMPLIANT) {
      kept.setVerdict(ViewingVerdict.VIEWING_VERDICT_UNKNOWN)
          .setReason("The viewer was showing a warning about its screen.");
    }
    long time = Times.millis(read.getReadTime());
    String sameness =
        Joiner.on('/')
            .join(
                display.getDisplayId(),
                read.getStudyInstanceUid(),
                read.getSource(),
                read.getDisplayCertain(),
                kept.getVerdict(),
                display.getResultId(),
                state.getLastUniformityRun().getId(),
                state.getLastVisualTest().getId(),
                time / Times.HOUR);
    String id = Hashes.hex(Hashes.of(sameness.getBytes(UTF_8)));
    if (sql.number("select read_at from study_read where id = ?", id) < time) {
      sql.put(
          "study_read",
          id,
          "display_id, study_uid, verdict, read_at, body",
          display.getDisplayId(),
          read.getStudyInstanceUid(),
          kept.getVerdictValue(),
          time,
          kept.build());
    }
  }

  private static StudyRead.Source source(String sopClass) {
    if (sopClass.equals(STORAGE + "88.59")) {
      return StudyRead.Source.KEY_OBJECT;
    }
    if (sopClass.startsWith(STORAGE + "88.")) {
      return StudyRead.Source.STRUCTURED_REPORT;
    }
    return sopClass.startsWith(STORAGE + "66.")
        ? StudyRead.Source.SEGMENTATION
        : StudyRead.Source.PRESENTATION_STATE;
  }
}
