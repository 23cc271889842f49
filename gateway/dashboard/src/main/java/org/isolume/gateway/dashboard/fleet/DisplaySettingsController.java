package org.isolume.gateway.dashboard.fleet;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** Adds a display that has no daemon, and edits any. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.PHYSICIST)
record DisplaySettingsController(Services services) {
  private static final String ADD = "/add-display";
  private static final List<String> FIELDS =
      List.of(
          "name",
          "use",
          "manufacturer",
          "model",
          "serial_number",
          "reflection_coefficient",
          "asset_tag",
          "warranty_until",
          "notes",
          "reported_fault",
          "retired");

  @Get(ADD)
  Page addPage(PageRequest request, @QueryValue(defaultValue = "") String workstation) {
    FleetDisplay blank =
        FleetDisplay.newBuilder().setUse("diagnostic").setWorkstationId(workstation).build();
    return new Page(
            request,
            Section.FLEET,
            "Add a display",
            "For one that is measured by hand. An enrolled workstation's displays appear by themselves.")
        .backTo("Fleet", "/")
        .add(form(ADD, blank));
  }

  @Get("/displays/{id}/settings")
  Page editPage(PageRequest request, @PathVariable String id) {
    DisplayOverview overview = services.display(id);
    return DisplayTab.SETTINGS
        .page(request, overview)
        .add(
            form(request.path(), overview.getState().getDisplay()),
            InventoryController.moveCard(request, services, List.of(id)));
  }

  private Card form(String action, FleetDisplay display) {
    return new Card(
        action.equals(ADD) ? "" : "Settings",
        HtmlForm.post(
            action,
            "Save",
            Field.hidden("workstation", display.getWorkstationId()),
            Field.version(display.getVersion()),
            Field.text("name", "Name").required().value(display.getName()),
            Field.select("use", "Use", new SelectOptions(services).uses())
                .hint("Chooses the policy by which its readings are judged")
                .value(display.getUse()),
            Field.text("manufacturer", "Manufacturer").value(display.getManufacturer()),
            Field.text("model", "Model").value(display.getModel()),
            Field.text("serial", "Serial number")
                .hint("Another serial number needs a new test")
                .value(display.getSerialNumber()),
            Field.number("reflection", "Screen's reflection (cd/m² per lux)")
                .hint("Lets room light in lux be judged")
                .value(
                    display.hasReflectionCoefficient()
                        ? String.valueOf(display.getReflectionCoefficient())
                        : ""),
            Field.text("asset", "Asset tag").value(display.getAssetTag()),
            Field.of("date", "warranty", "Warranty until").value(display.getWarrantyUntil()),
            Field.text("notes", "Notes").value(display.getNotes()),
            Field.text("fault", "Reported fault")
                .hint("The display has failed until this is empty again, and then needs a new test")
                .value(display.getReportedFault()),
            Field.flag("retired", "Status", "In use", "Retired", display.getRetired())
                .hint(
                    "A retired display keeps its history, and needs a new test when it returns")));
  }

  @Post(ADD)
  HttpResponse<?> add(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> addPage(request, ""));
    return save(form, FleetDisplay.newBuilder().setWorkstationId(form.text("workstation")));
  }

  @Post("/displays/{id}/settings")
  HttpResponse<?> edit(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> editPage(request, id));
    // The fleet keeps what others have changed since that version. Without one, it clears nothing.
    FleetDisplay.Builder display =
        FleetDisplay.newBuilder().setId(services.display(id).getState().getDisplay().getId());
    form.version()
        .ifPresent(
            version -> display.setVersion(version).getStatedFieldsBuilder().addAllPaths(FIELDS));
    return save(form, display);
  }

  private HttpResponse<?> save(FormValues form, FleetDisplay.Builder display) {
    display
        .setName(form.text("name"))
        .setUse(form.text("use"))
        .setManufacturer(form.text("manufacturer"))
        .setModel(form.text("model"))
        .setSerialNumber(form.text("serial"))
        .setAssetTag(form.text("asset"))
        .setWarrantyUntil(form.text("warranty"))
        .setNotes(form.text("notes"))
        .setReportedFault(form.text("fault"))
        .setRetired(form.flag("retired"))
        .clearReflectionCoefficient();
    form.number("reflection", "The reflection").ifPresent(display::setReflectionCoefficient);
    return Responses.redirect(
        Paths.display(services.inventory().saveDisplay(display.build()).getId()));
  }
}
