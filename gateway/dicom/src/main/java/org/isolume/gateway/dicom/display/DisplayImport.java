package org.isolume.gateway.dicom.display;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.isolume.gateway.dicomio.DicomText.fit;

import com.google.protobuf.util.Timestamps;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.rpc.internal.OptionalCalls;
import org.isolume.v1.DisplayImportResult;
import org.isolume.v1.DisplayState;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetGrpc;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.GetDisplayStateRequest;
import org.isolume.v1.GetWorkstationRequest;
import org.isolume.v1.GetWorkstationStateRequest;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.UpdateDisplayRequest;

/**
 * Brings another system's displays and readings into the fleet, where its own policies judge them.
 * IDs follow from serial numbers, so doing it again adds only what is new.
 */
public final class DisplayImport {
  private static final String SOURCE = "dicom";
  private static final String ITS_OWN = "From its own QA software: ";
  private static final String STALE = "Its current configuration lacks the readings last imported.";
  private static final String GONE = "The system no longer lists it.";
  private static final Pattern IMPORTED = Pattern.compile(".+@.+:\\d+");
  private static final List<String> GOOD = List.of("NORMAL", "WARNING", "UNKNOWN", "");

  private final Channel channel;
  private final String use;
  private final ZoneId zone;

  /**
   * @param use of displays that are new to the fleet
   * @param zone of times that name none
   */
  public DisplayImport(Channel channel, String use, ZoneId zone) {
    this.channel = channel;
    this.use = use;
    this.zone = zone;
  }

  /** Takes what a peer answered to an N-GET. */
  public DisplayImportResult take(DimsePeer peer, DataSet system) {
    List<DataSet> subsystems = system.items("DisplaySubsystemSequence");
    if (subsystems.isEmpty()) {
      throw new BadInputException(peer + " describes no display.");
    }
    DisplayImportResult.Builder result = DisplayImportResult.newBuilder();
    FleetWorkstation workstation = workstation(peer, system, result);
    Set<String> serialNumbers = new HashSet<>();
    for (DataSet subsystem : subsystems) {
      String serial = subsystem.text("DeviceSerialNumber");
      int place = subsystem.integer("DisplaySubsystemID", 0);
      String id =
          id(
              workstation.getId(),
              serial,
              !serial.isEmpty() && serialNumbers.add(serial) ? 0 : place);
      ForeignResults results = new ForeignResults(system, subsystem, zone, peer.toString());
      FleetDisplay display = display(id, workstation, subsystem);
      List<String> problems = new ArrayList<>();
      FleetRun current = record(id, "luminance", results::luminance, problems);
      record(id, "uniformity", results::uniformity, problems);
      FleetRun last = FleetGrpc.newBlockingStub(channel).getDisplayState(stateOf(id)).getLastRun();
      boolean stale =
          IMPORTED.matcher(last.getSource()).matches() && !last.getId().equals(current.getId());
      String fault = fault(subsystem, results);
      report(display, fault.isEmpty() && stale ? STALE : fault, current);
      problems.forEach(problem -> result.addWarnings(display.getName() + ": " + problem));
      result.addDisplays(FleetGrpc.newBlockingStub(channel).getDisplayState(stateOf(id)));
    }
    reportGone(workstation, result);
    return result.setWorkstation(workstation).build();
  }

  /**
   * A monitor with another serial number is another display, and the old one must not stay
   * compliant.
   */
  private void reportGone(FleetWorkstation workstation, DisplayImportResult.Builder result) {
    List<String> listed =
        result.getDisplaysList().stream().map(state -> state.getDisplay().getId()).toList();
    FleetGrpc.newBlockingStub(channel)
        .getWorkstationState(
            GetWorkstationStateRequest.newBuilder().setWorkstationId(workstation.getId()).build())
        .getDisplaysList()
        .stream()
        .map(DisplayState::getDisplay)
        .filter(display -> display.getSource().equals(SOURCE) && !listed.contains(display.getId()))
        .forEach(
            gone -> {
              report(gone, GONE, FleetRun.getDefaultInstance());
              result.addWarnings(
                  gone.getName() + ": " + GONE + " Retire it if it is gone for good.");
            });
  }

  private FleetWorkstation workstation(
      DimsePeer peer, DataSet system, DisplayImportResult.Builder result) {
    String serial = system.text("DeviceSerialNumber");
    String station = fit(system.text("StationName"), 64);
    String id = id(system.text("Manufacturer"), serial, serial.isEmpty() ? peer : station);
    Optional<FleetWorkstation> known =
        find(GetWorkstationRequest.newBuilder().setWorkstationId(id));
    if (known.isPresent()) {
      return known.get();
    }
    FleetWorkstation.Builder workstation =
        FleetWorkstation.newBuilder().setId(id).setName(station.isEmpty() ? peer.host() : station);
    if (find(GetWorkstationRequest.newBuilder().setAeTitle(peer.aeTitle())).isEmpty()) {
      workstation.addAeTitles(peer.aeTitle());
    } else {
      result.addWarnings("Another workstation keeps the AE title " + peer.aeTitle() + ".");
    }
    if (station.isEmpty()
        || find(GetWorkstationRequest.newBuilder().setStationName(station)).isEmpty()) {
      workstation.setStationName(station);
    } else {
      result.addWarnings("Another workstation keeps the station name " + station + ".");
    }
    return InventoryGrpc.newBlockingStub(channel).saveWorkstation(workstation.build());
  }

  /** One that is known keeps the name and the use that it has been given since. */
  private FleetDisplay display(String id, FleetWorkstation workstation, DataSet subsystem) {
    String name = fit(subsystem.text("DisplaySubsystemName"), 64);
    FleetDisplay described =
        FleetDisplay.newBuilder()
            .setId(id)
            .setName(
                name.isEmpty() ? "Display " + subsystem.integer("DisplaySubsystemID", 0) : name)
            .setWorkstationId(workstation.getId())
            .setUse(use)
            .setManufacturer(fit(subsystem.text("Manufacturer"), 64))
            .setModel(fit(subsystem.text("ManufacturerModelName"), 64))
            .setSerialNumber(fit(subsystem.text("DeviceSerialNumber"), 64))
            .setSource(SOURCE)
            .build();
    return OptionalCalls.unlessMissing(
            () -> FleetGrpc.newBlockingStub(channel).getDisplayState(stateOf(id)).getDisplay())
        .map(known -> withModel(known, described.getModel()))
        .orElseGet(() -> InventoryGrpc.newBlockingStub(channel).saveDisplay(described));
  }

  /** Without a serial number, another model is all that shows a swap. */
  private FleetDisplay withModel(FleetDisplay known, String model) {
    return model.isEmpty() || model.equals(known.getModel())
        ? known
        : InventoryGrpc.newBlockingStub(channel)
            .saveDisplay(known.toBuilder().setModel(model).build());
  }

  /**
   * A fault that a person reported is theirs to clear. Its own is taken as cleared just before its
   * current result, which therefore counts only if it was measured after the fault was seen.
   */
  private void report(FleetDisplay display, String fault, FleetRun current) {
    String before = display.getReportedFault();
    String now = fault.isEmpty() ? "" : ITS_OWN + fault;
    if (!now.equals(before) && (before.isEmpty() || before.startsWith(ITS_OWN))) {
      UpdateDisplayRequest.Builder update =
          UpdateDisplayRequest.newBuilder()
              .setDisplayId(display.getId())
              .setIfVersion(display.getVersion());
      update.getDisplayBuilder().setReportedFault(now);
      update.getUpdateMaskBuilder().addPaths("reported_fault");
      if (now.isEmpty() && current.hasFinishedAt()) {
        update.setChangedAt(
            Timestamps.fromMillis(
                Timestamps.toMillis(
                        current.hasTimeRange()
                            ? current.getTimeRange().getEarliestAt()
                            : current.getFinishedAt())
                    - 1));
      }
      InventoryGrpc.newBlockingStub(channel).updateDisplay(update.build());
    }
  }

  /** Returns the run, which is empty if there is none. */
  private FleetRun record(
      String displayId,
      String kind,
      Supplier<Optional<RecordRunRequest.Builder>> run,
      List<String> problems) {
    String leftOut = "its " + kind + " result is left out. ";
    try {
      return run.get()
          .map(request -> request.setDisplayId(displayId).build())
          .map(request -> HistoryGrpc.newBlockingStub(channel).recordRun(request).getRun())
          .orElse(FleetRun.getDefaultInstance());
    } catch (BadInputException e) {
      problems.add(leftOut + e.getMessage());
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      problems.add(leftOut + e.getStatus().getDescription());
    }
    return FleetRun.getDefaultInstance();
  }

  /** What fails the display whatever its readings are; empty if nothing does. */
  private static String fault(DataSet subsystem, ForeignResults results) {
    String status = subsystem.text("SystemStatus");
    if (!GOOD.contains(status)) {
      return fit(status + ". " + subsystem.text("SystemStatusComment"), 128);
    }
    return results.failedVisualTest() ? "A visual test failed." : "";
  }

  private Optional<FleetWorkstation> find(GetWorkstationRequest.Builder request) {
    return OptionalCalls.unlessMissing(
        () -> InventoryGrpc.newBlockingStub(channel).getWorkstation(request.build()));
  }

  private static GetDisplayStateRequest stateOf(String displayId) {
    return GetDisplayStateRequest.newBuilder().setDisplayId(displayId).build();
  }

  private static String id(Object... parts) {
    return "dicom-" + UUID.nameUUIDFromBytes(List.of(parts).toString().getBytes(UTF_8));
  }
}
