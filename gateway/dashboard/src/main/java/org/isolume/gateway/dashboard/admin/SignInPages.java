package org.isolume.gateway.dashboard.admin;

import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Fact;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Routes;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Sessions;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;

/** Signing in and out, and changing one's own password. */
public record SignInPages(Services services, Sessions sessions) {
  public void addTo(Routes routes) {
    routes.page("/sign-in", RequiredRole.ANYONE, SignInPages::signInPage);
    routes.post("/sign-in", RequiredRole.ANYONE, this::signIn, SignInPages::signInPage);
    routes.post(
        "/sign-out",
        RequiredRole.VIEWER,
        request -> sessions.signOut(request.http(), Response.redirect("/sign-in")),
        SignInPages::account);
    routes.page("/account", RequiredRole.VIEWER, SignInPages::account);
    routes.post("/account", RequiredRole.VIEWER, this::changePassword, SignInPages::account);
  }

  private static Page signInPage(PageRequest request) {
    String subtitle =
        request.query("changed").isEmpty()
            ? "Calibration and QA for medical displays"
            : "Your password is changed. Sign in with the new one.";
    return new Page(Section.NONE, "Sign in", subtitle)
        .add(
            new Card(
                "",
                HtmlForm.post(
                    "/sign-in",
                    "Sign in",
                    Field.hidden("next", request.query("next", "/")),
                    Field.text("name", "Name")
                        .required()
                        .with("autofocus", "")
                        .with("autocapitalize", "none")
                        .with("autocomplete", "username"),
                    Field.password("password", "Password", "current-password").required())));
  }

  private Response signIn(PageRequest request) {
    return sessions.signIn(
        request.http(),
        request.field("name"),
        request.form().text("password"),
        Response.redirect(request.field("next")));
  }

  private static Page account(PageRequest request) {
    Caller caller = request.http().caller();
    return new Page(Section.NONE, caller.getName(), Labels.of(caller.getRole()))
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

  private Response changePassword(PageRequest request) {
    Form form = request.form();
    if (!form.text("new").equals(form.text("again"))) {
      throw new BadInputException("The two new passwords differ.");
    }
    services
        .access()
        .changePassword(
            ChangePasswordRequest.newBuilder()
                .setCurrentPassword(form.text("current"))
                .setNewPassword(form.text("new"))
                .build());
    return Response.redirect("/sign-in?changed=yes");
  }
}
