package org.isolume.gateway.dashboard.admin;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.ListProviderSessionsRequest;
import org.isolume.v1.RevokeProviderSessionRequest;

/** The sessions of the identity provider's users. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ADMINISTRATOR)
record SessionController(Services services) {
  private static final String PATH = "/admin/sessions";

  @Get(PATH)
  Page page(PageRequest request) {
    SiteChoice sites = new SiteChoice(services);
    Table table =
        Table.of(
            List.of("User", "Role", "Signed in", "Last confirmed", ""),
            services
                .access()
                .listProviderSessions(ListProviderSessionsRequest.getDefaultInstance())
                .getSessionsList(),
            session ->
                List.of(
                    new Label(session.getUser().getName(), session.getUser().getAddress()),
                    new Label(sites.roles(session.getUser())),
                    request.timeCell(session.getCreateTime()),
                    session.hasConfirmTime()
                        ? request.timeCell(session.getConfirmTime())
                        : new Label("Never", "The provider gave no refresh token"),
                    new Actions(
                        new Button(
                            "End the session",
                            PATH + "/" + Paths.encode(session.getId()) + "/end",
                            "End this session? Its user can sign in again unless they are disabled at the provider."))),
            "Nobody is signed in through an identity provider.");
    return AdminTab.SESSIONS.page(request).add(new Card("Signed in with your organisation", table));
  }

  @Post(PATH + "/{id}/end")
  HttpResponse<?> end(PageRequest request, @PathVariable String id) {
    request.ifRefused(() -> page(request));
    services
        .access()
        .revokeProviderSession(RevokeProviderSessionRequest.newBuilder().setId(id).build());
    return Responses.redirect(PATH);
  }
}
