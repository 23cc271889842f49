package org.isolume.gateway.dashboard.fleet;

import jakarta.inject.Singleton;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.ListStudiesReadRequest;
import org.isolume.v1.ListStudiesReadResponse;

/** The card of a display's page that lists the studies which may have been read on a fault. */
@Singleton
public record StudiesReadCard(Services services) {
  private static final int SHOWN = 5;

  /** Nothing if no study is in doubt, or the user may not see studies. */
  List<Component> of(PageRequest request, DisplayOverview overview) {
    if (!request.hasRole(
        RequiredRole.PHYSICIST_OR_CLINICIAN, overview.getWorkstation().getSiteId())) {
      return List.of();
    }
    String id = overview.getState().getDisplay().getId();
    ListStudiesReadRequest call =
        ListStudiesReadRequest.newBuilder()
            .setDisplayId(id)
            .setInDoubtOnly(true)
            .setPageSize(SHOWN)
            .build();
    return Services.ifFound(() -> services.studiesRead().listStudiesRead(call))
        .filter(found -> found.getStudyCount() > 0)
        .map(found -> card(request, id, found))
        .stream()
        .toList();
  }

  private static Component card(
      PageRequest request, String displayId, ListStudiesReadResponse found) {
    String file = Paths.display(displayId) + "/studies-read.csv";
    return new Card(
        "Studies that may have been read on a fault",
        new Paragraph(
            Text.format(
                "%,d %s read on this display while it was not known to be fit, or between a pass and a failure. Records are kept for %d days.",
                found.getStudyCount(),
                found.getStudyCount() == 1 ? "study was" : "studies were",
                found.getKeptDays())),
        Table.of(
            List.of("State then", "Read", "Study Instance UID", "Known from"),
            found.getStudiesList(),
            read ->
                List.of(
                    PresentationStateController.badge(read.getVerdict()),
                    request.timeCell(read.getReadTime()),
                    new Label(read.getStudyInstanceUid()),
                    new Label(
                        Labels.of(read.getSource()),
                        read.getDisplayCertain() ? "" : "Or on a display beside it")),
            ""),
        new Actions(
            new Link("Download these studies", file),
            new Link("Download all that were read here", file + "?all=true")));
  }
}
