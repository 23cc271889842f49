package org.isolume.gateway.dashboard;

import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.http.Response;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.FleetDisplay;

/** Adds a display that has no daemon, and edits any. */
record DisplaySettings(Services services) {
  private static final String ADD = "/add-display";

  void addTo(Routes routes) {
    routes.page(ADD, RequiredRole.PHYSICIST, this::addPage);
    routes.post(ADD, RequiredRole.PHYSICIST, this::add, this::addPage);
    DisplayTab.SETTINGS.serve(routes, this::editPage);
    routes.post(DisplayTab.SETTINGS.route(), RequiredRole.PHYSICIST, this::edit, this::editPage);
  }

  private Page addPage(PageRequest visit) {
    FleetDisplay blank =
        FleetDisplay.newBuilder()
            .setUse("diagnostic")
            .setWorkstationId(visit.query("workstation"))
            .build();
    return new Page(
            Section.FLEET,
            "Add a display",
            "For one that is measured by hand. An enrolled workstation's displays appear by themselves.")
        .under("Fleet", "/")
        .add(form(ADD, blank));
  }

  private Page editPage(PageRequest visit) {
    DisplayOverview overview = services.display(visit.id());
    return DisplayTab.SETTINGS
        .page(visit, overview)
        .add(form(visit.path(), overview.getState().getDisplay()));
  }

  private Card form(String action, FleetDisplay display) {
    return new Card(
        "",
        Inputs.post(
            action,
            "Save",
            Field.hidden("workstation", display.getWorkstationId()),
            Field.text("name", "Name").required().value(display.getName()),
            Field.select("use", "Use", new Choices(services).uses())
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

  private Response add(PageRequest visit) {
    return save(visit, FleetDisplay.newBuilder().setWorkstationId(visit.field("workstation")));
  }

  private Response edit(PageRequest visit) {
    return save(visit, services.display(visit.id()).getState().getDisplay().toBuilder());
  }

  private Response save(PageRequest visit, FleetDisplay.Builder display) {
    display
        .setName(visit.field("name"))
        .setUse(visit.field("use"))
        .setManufacturer(visit.field("manufacturer"))
        .setModel(visit.field("model"))
        .setSerialNumber(visit.field("serial"))
        .setNotes(visit.field("notes"))
        .setReportedFault(visit.field("fault"))
        .setRetired(visit.flag("retired"))
        .clearReflectionCoefficient();
    visit.number("reflection", "The reflection").ifPresent(display::setReflectionCoefficient);
    return Response.redirect(
        Paths.display(services.inventory().saveDisplay(display.build()).getId()));
  }
}
