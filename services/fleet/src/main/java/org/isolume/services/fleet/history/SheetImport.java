package org.isolume.services.fleet.history;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Places;
import org.isolume.services.fleet.inventory.SheetDisplays;
import org.isolume.services.fleet.inventory.SheetDisplays.Match;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ImportedRow.Need;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RunDetail;
import org.isolume.v1.Verdict;

/**
 * One import of a file. Each display is identified and judged before anything of it is stored, so a
 * preview is the same work without its last step, and a refused row leaves no empty display behind.
 */
final class SheetImport {
  private final Database database;
  private final ComplianceClient compliance;
  private final Imports imports;
  private final ImportSheetRequest request;
  private final SheetDisplays displays = new SheetDisplays();

  SheetImport(Database database, ComplianceClient compliance, ImportSheetRequest request) {
    this.database = database;
    this.compliance = compliance;
    this.request = request;
    imports = new Imports(database, compliance);
  }

  ImportOutcome run() {
    compliance.ensureUses();
    ImportOutcome.Builder outcome = ImportOutcome.newBuilder().setPreview(request.getPreview());
    if (request.hasCalibration()) {
      return outcome.addRows(row(request.getDisplayName(), this::addCalibration)).build();
    }
    ReadingsInput input = request.getInput();
    String picked = input.getFile().getDisplay().strip();
    List<FileDisplay> found;
    try {
      found = read(input);
    } catch (StatusRuntimeException e) {
      // The name may be the fleet's, for a file of one display that has another name or none.
      input = picking(input, "");
      found = picked.isEmpty() ? List.of() : read(input);
      if (found.size() != 1) {
        throw e;
      }
    }
    if (!request.getDisplayName().isEmpty()
        && found.stream().map(each -> details(each).getName()).distinct().count() > 1) {
      throw new BadInputException(
          "The name in the fleet is for one display, and the file has several. Pick one of them.");
    }
    for (FileDisplay display :
        found.stream().sorted(Comparator.comparing(each -> details(each).getDate())).toList()) {
      Calls.stopIfCancelled();
      RowIdentity identity = identity(display, found, picked);
      ReadingsInput own = found.size() == 1 ? input : inputOf(display, input);
      outcome.addRows(row(display.getName(), row -> addRun(display, identity, own, row)));
    }
    return outcome.build();
  }

  private RowIdentity identity(FileDisplay display, List<FileDisplay> all, String picked) {
    DisplayDetails details = details(display);
    boolean pickNames = all.size() == 1 || details.getName().isEmpty();
    String given = request.getDisplayName().strip();
    boolean serialShared =
        all.stream()
            .map(SheetImport::details)
            .filter(other -> other.getSerialNumber().equalsIgnoreCase(details.getSerialNumber()))
            .anyMatch(
                other ->
                    !other.getName().equalsIgnoreCase(details.getName())
                        || !other.getWorkstation().equalsIgnoreCase(details.getWorkstation()));
    return new RowIdentity(
        request, details, given.isEmpty() && pickNames ? picked : given, !serialShared);
  }

  private List<FileDisplay> read(ReadingsInput input) {
    return compliance.read(
        needsReflection(input) ? input.toBuilder().clearAmbient().build() : input);
  }

  /** One display's readings. The file is read again only if its reflection may be the fleet's. */
  private static ReadingsInput inputOf(FileDisplay display, ReadingsInput file) {
    return needsReflection(file)
        ? picking(file, display.getName())
        : ReadingsInput.newBuilder().setMeasurements(display.getMeasurements()).build();
  }

  private static boolean needsReflection(ReadingsInput input) {
    return input.getAmbient().hasIlluminanceLux() && !input.getAmbient().hasReflectionCoefficient();
  }

  private static ReadingsInput picking(ReadingsInput input, String display) {
    return input.hasFile()
        ? input.toBuilder().setFile(input.getFile().toBuilder().setDisplay(display)).build()
        : input;
  }

  /** A row that the work fills in, or that says why its input was refused. */
  private static ImportedRow row(String label, Consumer<ImportedRow.Builder> work) {
    ImportedRow.Builder row = ImportedRow.newBuilder().setLabel(label);
    try {
      work.accept(row);
      return row.build();
    } catch (RowRefusal e) {
      row.setProblem(String.valueOf(e.getMessage())).setNeed(e.need());
    } catch (BadInputException e) {
      row.setProblem(String.valueOf(e.getMessage()));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      row.setProblem(String.valueOf(e.getStatus().getDescription()));
    }
    return row.setStatus(ImportedRow.Status.REFUSED).build();
  }

  private void addRun(
      FileDisplay read, RowIdentity identity, ReadingsInput input, ImportedRow.Builder row) {
    if (!read.getProblem().isEmpty()) {
      throw new RowRefusal(Need.FORM, read.getProblem());
    }
    DisplayDetails details = details(read);
    Match match = database.read(sql -> identity.match(sql, displays));
    if (!isDated() && details.getDate().isEmpty()) {
      throw new RowRefusal(
          Need.DATE,
          details.getDateProblem().isEmpty()
              ? "The file does not say when the readings were made."
              : details.getDateProblem());
    }
    RecordRunRequest run = runRequest(input);
    Imports.Judged judged = imports.judge(run, match.display(), zone(match));
    CheckResponse result = judged.evaluated().result();
    if (result.getVerdict() == Verdict.INCOMPLETE && !judged.evaluated().isSettled()) {
      throw new RowRefusal(
          Need.FORM, String.join(" ", result.getMeasurements().getUnsettledList()));
    }
    Optional<RunDetail> earlier =
        match.isNew() ? Optional.empty() : imports.stored(run, judged, match.display());
    row.addAllNotes(database.read(sql -> notes(sql, match, identity)));
    Match kept = accept(match, identity, row);
    row.setStatus(earlier.isPresent() ? ImportedRow.Status.UNCHANGED : ImportedRow.Status.KEPT)
        .setDetail(
            request.getPreview()
                ? earlier.orElseGet(() -> foreseen(judged))
                : imports.store(run, judged, kept.display()));
  }

  private void addCalibration(ImportedRow.Builder row) {
    if (request.getDisplayName().isBlank() || !isDated()) {
      throw new RowRefusal(
          isDated() ? Need.NAME : Need.DATE, "Say whose calibration this is and when it was made.");
    }
    RowIdentity identity =
        new RowIdentity(
            request, DisplayDetails.getDefaultInstance(), request.getDisplayName().strip(), false);
    Match match = database.read(sql -> identity.match(sql, displays));
    Occurrence.stated(
        "The time of the calibration",
        request.hasMeasuredAt(),
        request.getMeasuredAt(),
        request.getMeasuredOn(),
        zone(match),
        database.clock().millis());
    RecordCalibrationRequest.Builder calibration =
        RecordCalibrationRequest.newBuilder()
            .setDisplayId(accept(match, identity, row).display().getId())
            .setCalibration(request.getCalibration())
            .setMadeOn(request.getMeasuredOn());
    if (request.hasMeasuredAt()) {
      calibration.setMadeAt(request.getMeasuredAt());
    }
    if (!request.getPreview()) {
      row.setCalibration(imports.calibration(calibration.build()));
    }
    row.setStatus(ImportedRow.Status.KEPT);
  }

  /** Adds the display if it is new, or in a preview pretends to, and names it in the row. */
  private Match accept(Match match, RowIdentity identity, ImportedRow.Builder row) {
    Match kept = match;
    if (match.isNew() && request.getPreview()) {
      displays.pretendToAdd(match);
    } else if (match.isNew()) {
      kept = database.write(sql -> displays.add(sql, match, identity.place()));
    }
    row.addAllAdditions(displays.additions(match)).setDisplay(kept.display());
    if (!kept.workstation().getName().isEmpty()) {
      row.setWorkstation(kept.workstation());
    }
    return kept;
  }

  /** Where the sheet and the fleet differ. An import changes no display that the fleet has. */
  private static List<String> notes(Sql sql, Match match, RowIdentity identity) {
    DisplayDetails details = identity.details();
    String use = match.display().getUse();
    boolean otherUse =
        !details.getUse().isBlank()
            && !UsePolicies.statedIn(sql, details.getUse()).equals(Optional.of(use));
    boolean otherPlace = !match.isNew() && SheetDisplays.differsInPlace(match, identity.place());
    return Stream.of(
            match.display().getName().endsWith(details.getName())
                ? ""
                : "The file calls the display " + Text.quote(details.getName()) + ".",
            otherUse
                ? Text.format(
                    "The file gives the use as %s. In the fleet it is %s.",
                    Text.quote(details.getUse()), use)
                : "",
            otherPlace ? "The file gives it another place. It stays where the fleet has it." : "")
        .filter(note -> !note.isEmpty())
        .toList();
  }

  private static RunDetail foreseen(Imports.Judged judged) {
    CheckResponse result = judged.evaluated().result();
    return RunDetail.newBuilder()
        .setResult(result)
        .setRun(
            judged
                .when()
                .ending(FleetRun.newBuilder())
                .setVerdict(result.getVerdict())
                .setSummary(result.getSummary()))
        .build();
  }

  private RecordRunRequest runRequest(ReadingsInput input) {
    RecordRunRequest.Builder run =
        RecordRunRequest.newBuilder()
            .setInput(input)
            .setDateRequired(true)
            .setMeasuredOn(request.getMeasuredOn());
    if (request.hasMeasuredAt()) {
      run.setMeasuredAt(request.getMeasuredAt());
    }
    if (request.hasMeter()) {
      run.setMeter(request.getMeter());
    }
    return run.build();
  }

  private boolean isDated() {
    return request.hasMeasuredAt() || !request.getMeasuredOn().isEmpty();
  }

  private ZoneId zone(Match match) {
    String siteId = match.workstation().getSiteId();
    return siteId.isEmpty()
        ? ZoneOffset.UTC
        : database.read(sql -> Places.zone(Places.site(sql, siteId)));
  }

  private static DisplayDetails details(FileDisplay display) {
    return display.getMeasurements().getDetails();
  }
}
