package org.isolume.gateway.dicom;

import com.google.protobuf.util.Timestamps;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Optional;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.gateway.dicomio.SopClasses;
import org.isolume.v1.PresentationStateHeader;
import org.isolume.v1.PresentationStateHeaderOrBuilder;

/** Reads where and when a presentation state, or another result of reading, was made. */
final class StateHeaders {
  private StateHeaders() {}

  /**
   * Why the sender may only have passed a state on; empty if nothing suggests that.
   *
   * @param within how soon its maker is expected to send it; zero for no limit
   */
  static String senderDoubt(
      PresentationStateHeaderOrBuilder header, Sender sender, Duration within) {
    if (sender.retrieved()) {
      return "It was sent in answer to a C-MOVE.";
    }
    if (within.isZero()) {
      return "";
    }
    if (!header.hasCreateTime()) {
      return "Its age is not known.";
    }
    long ageMillis =
        Timestamps.toMillis(header.getReceiveTime()) - Timestamps.toMillis(header.getCreateTime());
    return Math.abs(ageMillis) > within.toMillis()
        ? Text.format("It did not arrive within %d min of its creation time.", within.toMinutes())
        : "";
  }

  static PresentationStateHeader.Builder of(
      DataSet state, Sender sender, Instant received, ZoneId assumed) {
    PresentationStateHeader.Builder header =
        PresentationStateHeader.newBuilder()
            .setSopInstanceUid(state.text("SOPInstanceUID"))
            .setSopClassUid(state.text("SOPClassUID"))
            .setStudyInstanceUid(DicomText.fit(state.text("StudyInstanceUID"), 64))
            .setSeriesInstanceUid(DicomText.fit(state.text("SeriesInstanceUID"), 64))
            .setCallingAeTitle(sender.callingAeTitle())
            .setFromRouter(sender.router())
            .setStationAeTitle(DicomText.fit(state.text("00080055"), 64))
            .setStationName(DicomText.fit(state.text("StationName"), 64))
            .setReceiveTime(Timestamps.fromMillis(received.toEpochMilli()));
    // Dots in dates and colons in times are ACR-NEMA's, and still turn up.
    String prefix =
        SopClasses.isReadersResult(state.text("SOPClassUID")) ? "Content" : "PresentationCreation";
    String date = state.text(prefix + "Date").replace(".", "");
    String time = state.text(prefix + "Time").replace(":", "");
    Optional<ZoneId> stated = DicomText.zone(state);
    ZoneId zone = stated.orElse(assumed);
    Optional<Instant> created =
        date.length() == 8 && !time.isEmpty()
            ? DicomText.instant(date + time, zone)
            : Optional.empty();
    if (created.isEmpty() || created.get().isBefore(Instant.EPOCH)) {
      return header.addNotes("It gives no valid creation time, so the time of receipt is used.");
    }
    header.setCreateTime(Timestamps.fromMillis(created.get().toEpochMilli()));
    if (stated.isEmpty()) {
      header.addNotes("It names no time zone, so " + zone + " is assumed.");
    }
    if (zone.getRules().getValidOffsets(LocalDateTime.ofInstant(created.get(), zone)).size() > 1) {
      header.addNotes("The clocks went back in that hour, and the earlier time is assumed.");
    }
    if (created.get().isAfter(received)) {
      header.addNotes("Its creation time is later than its receipt, which is used in its place.");
    }
    return header;
  }
}
