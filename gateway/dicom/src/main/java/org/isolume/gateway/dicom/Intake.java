package org.isolume.gateway.dicom;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Metrics;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.queue.Draft;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.SopClasses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The common path of every received instance: it is written to disk, checked, and committed to the
 * queues of its route.
 */
final class Intake {
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  /** An association keeps its thread, and so its buffer stays in the processor's cache. */
  private static final ThreadLocal<byte[]> BUFFERS =
      ThreadLocal.withInitial(() -> new byte[1 << 17]);

  private final Routing routing;
  private final QueueStore spool;
  private final PresentationStates states;
  private final StructureCheck check;
  private final long maxBytes;
  private final Map<Integer, Counter> received = new ConcurrentHashMap<>();

  /** The status of a received instance, with its identity. */
  record Outcome(InstanceHeader header, DimseStatus status, String study, String series) {
    Outcome(InstanceHeader header, DimseStatus status) {
      this(header, status, "", "");
    }
  }

  /** Thrown when the sender's connection fails, as opposed to the disk. */
  private static final class Interrupted extends IOException {
    private static final long serialVersionUID = 1;

    Interrupted(IOException cause) {
      super(cause.getMessage(), cause);
    }
  }

  Intake(Routing routing, QueueStore spool, PresentationStates states, long maxBytes) {
    this.routing = routing;
    this.spool = spool;
    this.states = states;
    this.maxBytes = maxBytes;
    check = new StructureCheck(maxBytes);
  }

  /**
   * Receives an instance. Success means that it is durable.
   *
   * @param study the only study that it may belong to, if there is one
   * @throws IOException if the sender broke off
   */
  Outcome take(Sender sender, InstanceHeader header, InputStream dataSet, Optional<String> study)
      throws IOException {
    Outcome outcome;
    try {
      outcome = keep(sender, header, dataSet, study);
    } catch (StructureCheck.TooLarge e) {
      outcome = refuse(header, DimseStatus.TOO_LARGE, String.valueOf(e.getMessage()));
    } catch (BadInputException e) {
      String reason = String.valueOf(e.getMessage()).replace("The data set cannot be read: ", "");
      outcome = refuse(header, DimseStatus.CANNOT_UNDERSTAND, reason);
    } catch (Interrupted e) {
      LOG.warn("{} broke off in the middle of an instance", sender);
      throw e;
    } catch (IOException e) {
      LOG.error("Cannot keep an instance: {}", e.getMessage());
      outcome =
          refuse(header, DimseStatus.OUT_OF_RESOURCES, "The gateway cannot write to its disk.");
    }
    DimseStatus status = outcome.status();
    received
        .computeIfAbsent(
            status.code(),
            code -> Metrics.counter("isolume.dicom.received", "status", Text.format("%04X", code)))
        .increment();
    if (status.done()) {
      LOG.debug("Took an instance from {}", sender);
    } else {
      LOG.warn("Refused an instance from {} with {}", sender, status);
    }
    return outcome;
  }

  private Outcome keep(Sender sender, InstanceHeader header, InputStream in, Optional<String> study)
      throws IOException {
    if (!routing.accepts(header.transferSyntax())) {
      return refuse(header, DimseStatus.SYNTAX_NOT_SUPPORTED, "The transfer syntax is not taken.");
    }
    try (Draft draft = spool.draft()) {
      receive(header.sentBy(routing.callsAsCaller() ? sender.callingAeTitle() : ""), in, draft);
      draft.startSync();
      boolean readable = SopClasses.isReadable(header.transferSyntax());
      DataSet dataSet = readable ? check.of(draft.path()) : new DataSet();
      InstanceHeader found = readable ? named(dataSet, header.transferSyntax()) : header;
      if (!InstanceHeader.isUid(found.sopInstance()) || !InstanceHeader.isUid(found.sopClass())) {
        return refuse(header, DimseStatus.DOES_NOT_MATCH, "It lacks a SOP Class or Instance UID.");
      }
      if (!found.equals(header.sentBy(""))) {
        return sender.stow()
            ? keepAs(sender, found, draft, study)
            : refuse(header, DimseStatus.DOES_NOT_MATCH, "Its UIDs are not those of the request.");
      }
      boolean state = SopClasses.isPresentationState(header.sopClass());
      if (!SopClasses.isStorage(header.sopClass()) || (state && !readable)) {
        return refuse(header, DimseStatus.CLASS_NOT_SUPPORTED, "The SOP class is not taken.");
      }
      if (study.isPresent() && !study.get().equals(dataSet.text("StudyInstanceUID"))) {
        return refuse(header, DimseStatus.DOES_NOT_MATCH, "It belongs to another study.");
      }
      DicomRoute route = routing.route(sender, DicomText.fit(dataSet.text("StationName"), 64));
      DimseStatus status = DimseStatus.SUCCESS;
      if (state) {
        status = states.take(sender, route, dataSet, draft);
      } else {
        spool.commit(draft, route.destinations());
        if (SopClasses.isReadersResult(header.sopClass()) && readable) {
          states.noteStudy(sender, dataSet);
        }
      }
      return new Outcome(
          header, status, dataSet.text("StudyInstanceUID"), dataSet.text("SeriesInstanceUID"));
    }
  }

  /** A file's header may be out of date, and the PACS goes by the data set. */
  private Outcome keepAs(Sender sender, InstanceHeader header, Draft draft, Optional<String> study)
      throws IOException {
    try (var in = new BufferedInputStream(Files.newInputStream(draft.path()))) {
      InstanceHeader.read(in);
      return keep(sender, header, in, study);
    }
  }

  private void receive(InstanceHeader header, InputStream in, Draft draft) throws IOException {
    byte[] prefix = header.toBytes();
    draft.write(prefix, prefix.length);
    byte[] buffer = BUFFERS.get();
    long total = 0;
    for (int count = fill(in, buffer); count > 0; count = fill(in, buffer)) {
      total += count;
      if (total > maxBytes) {
        throw new StructureCheck.TooLarge(maxBytes);
      }
      draft.write(buffer, count);
    }
  }

  private static int fill(InputStream in, byte[] buffer) throws Interrupted {
    try {
      return in.readNBytes(buffer, 0, buffer.length);
    } catch (IOException e) {
      throw new Interrupted(e);
    }
  }

  private static InstanceHeader named(DataSet dataSet, String syntax) {
    return new InstanceHeader(dataSet.text("SOPClassUID"), dataSet.text("SOPInstanceUID"), syntax);
  }

  private static Outcome refuse(InstanceHeader header, int code, String reason) {
    return new Outcome(header, new DimseStatus(code, reason));
  }
}
