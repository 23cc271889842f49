package org.isolume.gateway.dashboard.admin;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.BrowserSessions;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;

/** Signing in and out, and changing one's own password. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record SignInController(Services services, BrowserSessions sessions) {
  @Get("/sign-in")
  @Secured(RoleNames.ANYONE)
  Page signInPage(
      PageRequest request,
      @QueryValue(defaultValue = "") String changed,
      @QueryValue(defaultValue = "/") String next) {
    String subtitle =
        changed.isEmpty()
            ? "Calibration and QA for medical displays"
            : "Your password is changed. Sign in with the new one.";
    return new Page(request, Section.NONE, "Sign in", subtitle)
        .add(
            new Card(
                "",
                HtmlForm.post(
                    "/sign-in",
                    "Sign in",
                    Field.hidden("next", next),
                    Field.text("name", "Name")
                        .required()
                        .with("autofocus", "")
                        .with("autocapitalize", "none")
                        .with("autocomplete", "username"),
                    Field.password("password", "Password", "current-password").required())));
  }

  @Post("/sign-out")
  HttpResponse<?> signOut(PageRequest request) {
    request.ifRefused(() -> account(request));
    return sessions.signOut(request.http(), Responses.redirect("/sign-in"));
  }

  @Post("/sign-in")
  @Secured(RoleNames.ANYONE)
  HttpResponse<?> signIn(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> signInPage(request, "", "/"));
    return sessions.signIn(
        request.http(),
        form.text("name"),
        form.raw("password"),
        Responses.redirect(form.text("next")));
  }

  @Get("/account")
  Page account(PageRequest request) {
    Caller caller = request.caller();
    return new Page(request, Section.NONE, caller.getName(), Labels.of(caller.getRole()))
        .add(
            new Card(
                "Change your password",
                HtmlForm.post(
                    "/account",
                    "Change password",
                    Field.password("current", "Present password", "current-password").required(),
                    Field.password("new", "New password", "new-password")
                        .required()
                        .hint("At least 12 characters"),
                    Field.password("again", "New password again", "new-password").required())),
            new Card(
                "Keys",
                new Facts(
                    new Fact("/", "Search"),
                    new Fact("j and k", "Next and previous row; Enter opens it"),
                    new Fact("t", "Light or dark theme"))));
  }

  @Post("/account")
  HttpResponse<?> changePassword(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> account(request));

    if (!form.raw("new").equals(form.raw("again"))) {
      throw new BadInputException("The two new passwords differ.");
    }
    services
        .access()
        .changePassword(
            ChangePasswordRequest.newBuilder()
                .setCurrentPassword(form.raw("current"))
                .setNewPassword(form.raw("new"))
                .build());
    return Responses.redirect("/sign-in?changed=yes");
  }
}
