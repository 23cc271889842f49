package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.util.ArrayList;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ImportedRow.Status;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.SheetsGrpc;

/** The import of a sheet: its form, the preview and the outcome. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record ImportController(Services services) {
  @Get("/import")
  Page page(PageRequest request) {
    List<Field> fields = new ArrayList<>(ReadingsForm.whenMeasured());
    fields.add(Field.hidden("preview", "yes"));
    fields.add(Field.fold("What the sheet does not say, and how to read it"));
    fields.add(
        Field.flag(
            "add", "Displays that the fleet does not have", "Leave them out", "Add them", true));
    fields.add(Field.text("workstation", "Workstation").hint("If the sheet names none"));
    fields.add(Field.text("as", "Name in the fleet").hint("For a sheet of one display"));
    return new Page(
            request,
            Section.FLEET,
            "Import a sheet",
            "Each display is found by its serial number or name, and judged by the policy of its use. You see the outcome before anything is kept.")
        .add(new Card("", ReadingsForm.of("/import", "Preview", fields.toArray(Field[]::new))));
  }

  @Post("/import")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page results(PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> page(request));
    RecordRunRequest dated = ReadingsForm.dated(form, request.zone()).build();
    ImportSheetRequest.Builder call =
        ImportSheetRequest.newBuilder()
            .setInput(ReadingsForm.read(form, file, FleetDisplay.getDefaultInstance()))
            .setPreview(form.flag("preview"))
            .setKnownDisplaysOnly(!form.flag("add"))
            .setWorkstation(form.text("workstation"))
            .setDisplayName(form.text("as"))
            .setMeasuredOn(dated.getMeasuredOn());
    if (dated.hasMeasuredAt()) {
      call.setMeasuredAt(dated.getMeasuredAt());
    }
    return outcome(request, call.build());
  }

  /** Keeps what was previewed, or previews a sheet that comes back from the form's editor. */
  @Post("/import/carried")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  Page carried(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request));
    ImportSheetRequest.Builder call =
        form.carried("request", ImportSheetRequest.parser()).toBuilder();
    if (!call.hasInput()) {
      call.setInput(CarriedSheet.edited(form).getInput()).setPreview(true);
    }
    return outcome(request, call.build());
  }

  private Page outcome(PageRequest request, ImportSheetRequest call) {
    HtmlForm editor = CarriedSheet.button(CarriedSheet.Origin.IMPORT, call);
    request.ifRefused(() -> page(request).addActions(editor));
    ImportOutcome outcome =
        SheetsGrpc.newBlockingStub(services.forLongCall(request)).importSheet(call);
    ImportTable table = new ImportTable(request, outcome);
    long fresh = table.count(Status.KEPT);
    String counts = (fresh + table.count(Status.UNCHANGED)) + " of " + outcome.getRowsCount();
    Page page =
        call.getPreview()
            ? new Page(
                request,
                Section.FLEET,
                "Preview of the import",
                "Nothing is stored yet. " + counts + " can be kept. " + table.additions())
            : new Page(
                request, Section.FLEET, "Imported", "Kept " + counts + ". " + table.additions());
    if (call.getPreview()) {
      page.addActions(editor).add(new Paragraph(table.form()));
    }
    if (!call.getPreview()) {
      page.addActions(new Link("Go to the fleet", "/", true));
    } else if (fresh > 0) {
      page.addActions(
          HtmlForm.post(
              "/import/carried",
              "Keep " + Labels.count(fresh, "test"),
              Field.carrying("request", call.toBuilder().setPreview(false).build())));
    }
    return page.backTo("Import a sheet", "/import").add(table.listing());
  }
}
