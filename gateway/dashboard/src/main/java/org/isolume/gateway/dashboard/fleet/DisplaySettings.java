package org.isolume.gateway.dashboard.fleet;

import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** Adds a display that has no daemon, and edits any. */
public record DisplaySettings(Services services) {
  private static final String ADD = "/add-display";

  public void addTo(Routes routes) {
    routes.page(ADD, RequiredRole.PHYSICIST, this::addPage);
    routes.post(ADD, RequiredRole.PHYSICIST, this::add, this::addPage);
    DisplayTab.SETTINGS.serve(routes, this::editPage);
    routes.post(DisplayTab.SETTINGS.route(), RequiredRole.PHYSICIST, this::edit, this::editPage);
  }

  private Page addPage(PageRequest request) {
    FleetDisplay blank =
        FleetDisplay.newBuilder()
            .setUse("diagnostic")
            .setWorkstationId(request.query("workstation"))
            .build();
    return new Page(
            Section.FLEET,
            "Add a display",
            "For one that is measured by hand. An enrolled workstation's displays appear by themselves.")
        .backTo("Fleet", "/")
        .add(form(ADD, blank));
  }

  private Page editPage(PageRequest request) {
    DisplayOverview overview = services.display(request.id());
    return DisplayTab.SETTINGS
        .page(request, overview)
        .add(form(request.path(), overview.getState().getDisplay()));
  }

  private Card form(String action, FleetDisplay display) {
    return new Card(
        "",
        HtmlForm.post(
            action,
            "Save",
            Field.hidden("workstation", display.getWorkstationId()),
            Field.text("name", "Name").required().value(display.getName()),
            Field.select("use", "Use", new SelectOptions(services).uses())
                .hint("Chooses the policy")
                .value(display.getUse()),
            Field.text("manufacturer", "Manufacturer").value(display.getManufacturer()),
            Field.text("model", "Model").value(display.getModel()),
            Field.text("serial", "Serial number").value(display.getSerialNumber()),
            Field.number("reflection", "Screen's reflection (cd/m² per lux)")
                .hint("Lets room light in lux be judged")
                .value(
                    display.hasReflectionCoefficient()
                        ? String.valueOf(display.getReflectionCoefficient())
                        : ""),
            Field.text("notes", "Notes").value(display.getNotes()),
            Field.text("fault", "Reported fault")
                .hint("The display has failed until this is empty again")
                .value(display.getReportedFault()),
            Field.flag("retired", "Status", "In use", "Retired", display.getRetired())
                .hint("A retired display keeps its history")));
  }

  private Response add(PageRequest request) {
    return save(request, FleetDisplay.newBuilder().setWorkstationId(request.field("workstation")));
  }

  private Response edit(PageRequest request) {
    return save(request, services.display(request.id()).getState().getDisplay().toBuilder());
  }

  private Response save(PageRequest request, FleetDisplay.Builder display) {
    display
        .setName(request.field("name"))
        .setUse(request.field("use"))
        .setManufacturer(request.field("manufacturer"))
        .setModel(request.field("model"))
        .setSerialNumber(request.field("serial"))
        .setNotes(request.field("notes"))
        .setReportedFault(request.field("fault"))
        .setRetired(request.flag("retired"))
        .clearReflectionCoefficient();
    request.number("reflection", "The reflection").ifPresent(display::setReflectionCoefficient);
    return Response.redirect(
        Paths.display(services.inventory().saveDisplay(display.build()).getId()));
  }
}
