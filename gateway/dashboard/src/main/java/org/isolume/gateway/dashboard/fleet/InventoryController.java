package org.isolume.gateway.dashboard.fleet;

import com.google.common.base.Splitter;
import com.google.protobuf.ByteString;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.report.CsvTable;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Notes;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.v1.ImportInventoryRequest;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow.Status;
import org.isolume.v1.Room;
import org.isolume.v1.SheetsGrpc;

/** The import of an inventory, and the moving of displays, which shares its preview. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record InventoryController(Services services) {
  static final String PATH = "/inventory";
  private static final String MOVE = PATH + "/move";
  private static final String KEEP = PATH + "/keep";

  @Get(PATH)
  Page page(PageRequest request) {
    return new Page(
            request,
            Section.FLEET,
            "Inventory",
            "Add or change many displays and their places. You see the outcome before anything is kept.")
        .backTo("Fleet", "/")
        .addActions(new Link("Add one display", "/add-display"), new Link("Export", "/fleet.csv"))
        .add(
            new Card(
                "",
                new Paragraph(
                    "Give a row to each display, under any of these headers: Site, Room, Workstation, Display, Use, Manufacturer, Model, Serial number, Asset tag, Warranty until and Notes. The export can be edited and brought back. An empty cell changes nothing."),
                HtmlForm.post(
                    PATH,
                    "Preview",
                    Field.of("file", "file", "A spreadsheet")
                        .hint("CSV, TSV, xlsx, xls or ods")
                        .required())));
  }

  @Post(PATH)
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page preview(PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> page(request));
    return preview(
        request,
        FormValues.upload(file)
            .orElseThrow(() -> new BadInputException("Choose a file."))
            .content());
  }

  /** The form that moves these displays. */
  static Card moveCard(PageRequest request, Services services, List<String> displayIds) {
    return new Card(
        "Move",
        HtmlForm.post(
            MOVE,
            "Preview the move",
            Field.hidden("displays", String.join(",", displayIds)),
            new SelectOptions(services)
                .room(request, RequiredRole.PHYSICIST, "That of the workstation"),
            Field.text("to-workstation", "Workstation")
                .hint("Leave it empty to move the whole workstation to that room")));
  }

  @Post(MOVE)
  Page move(PageRequest request, @Body FormValues form) {
    List<String> ids = Splitter.on(',').omitEmptyStrings().splitToList(form.text("displays"));
    request.ifRefused(
        () ->
            new Page(request, Section.FLEET, "Move " + Labels.count(ids.size(), "display"), "")
                .backTo("Fleet", "/")
                .add(moveCard(request, services, ids)));
    String workstation = form.text("to-workstation");
    Room room =
        services.rooms().stream()
            .filter(each -> each.getId().equals(form.text("room")))
            .findFirst()
            .orElse(Room.getDefaultInstance());
    if (ids.isEmpty() || (workstation + room.getId()).isEmpty()) {
      throw new BadInputException("Choose a room, or give a workstation.");
    }
    CsvTable rows = new CsvTable(List.of("ID", "Site", "Room", "Workstation"));
    ids.forEach(id -> rows.row(List.of(id, room.getSiteId(), room.getId(), workstation)));
    return preview(request, ByteString.copyFromUtf8(rows.toString()));
  }

  @Post(KEEP)
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  Page keep(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    return outcome(request, form.carried("request", ImportInventoryRequest.parser()));
  }

  private Page preview(PageRequest request, ByteString content) {
    return outcome(
        request, ImportInventoryRequest.newBuilder().setContent(content).setPreview(true).build());
  }

  private Page outcome(PageRequest request, ImportInventoryRequest call) {
    ImportOutcome outcome =
        SheetsGrpc.newBlockingStub(services.forLongCall(request)).importInventory(call);
    ImportTable table = new ImportTable(request, outcome);
    long kept = table.count(Status.KEPT);
    long same = table.count(Status.UNCHANGED);
    String summary =
        Text.format(
                call.getPreview()
                    ? "Nothing is stored yet. %,d of %s can be kept. "
                    : "Kept %,d of %s. ",
                kept,
                Labels.count(outcome.getRowsCount(), "row"))
            + (same == 0 ? "" : Text.format("The fleet has %,d already. ", same))
            + table.additions();
    Page page =
        new Page(
                request,
                Section.FLEET,
                call.getPreview() ? "Preview of the changes" : "Kept",
                summary)
            .backTo("Inventory", PATH);
    if (call.getPreview() && kept > 0) {
      page.addActions(
          HtmlForm.post(
              KEEP,
              "Keep " + Labels.count(kept, "row"),
              Field.carrying("request", call.toBuilder().setPreview(false).build())));
    } else {
      page.addActions(new Link("Go to the fleet", "/", true));
    }
    return page.add(new Notes(outcome.getNotesList())).add(InventoryTable.of(outcome));
  }
}
