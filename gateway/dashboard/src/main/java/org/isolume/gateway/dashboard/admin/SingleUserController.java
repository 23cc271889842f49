package org.isolume.gateway.dashboard.admin;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Paragraph;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.http.BrowserSessions;
import org.isolume.gateway.http.Responses;
import org.isolume.gateway.http.SingleUser;

/** The way in and out of {@code isolume open}. A server has neither route. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Requires(beans = SingleUser.class)
record SingleUserController(SingleUser user, BrowserSessions sessions) {
  /** Stands in for the page that asks for a password. */
  static Page howToGetIn(PageRequest request) {
    return new Page(request, Section.NONE, "Start Isolume again", "")
        .add(
            new Card(
                "",
                new Paragraph(
                    "This Isolume has no password. Choose it in your computer's menu, or run 'isolume open', and it opens a new page for you.")));
  }

  @Get(value = SingleUser.PATH, headRoute = false)
  @Secured(RoleNames.ANYONE)
  HttpResponse<?> open(@QueryValue(defaultValue = "") String code) {
    return user.signIn(sessions, code, Responses.redirect("/check"));
  }

  @Post("/quit")
  @Secured(RoleNames.ADMINISTRATOR)
  Page quit(PageRequest request) {
    user.quit();
    return new Page(
        request,
        Section.NONE,
        "Isolume has stopped",
        "Your data is kept. You can close this page.");
  }
}
